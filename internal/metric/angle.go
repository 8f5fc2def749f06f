package metric

import (
	"math"
	"sync"
)

// A solve on the globe spends most of its time turning chords into angles. With math.Asin that takes
// two roots, two divisions and several branches. But an angle over its chord is a smooth function of the
// chord's square, and short pieces of its Taylor series give it to the last digit or two.

const (
	// The pieces are centred on the multiples of 1/piecesPerUnit, up to quarterChord.
	piecesPerUnit = 32
	pieceTerms    = 8
)

// An angleTable holds the terms of each piece.
type angleTable [piecesPerUnit*quarterChord + 1][pieceTerms]float64

// anglePieces builds the table on first use, since most programs never measure on the globe.
var anglePieces = sync.OnceValue(func() *angleTable {
	pieces := new(angleTable)
	// This is the series at 0 of 2·asin(√s/2)/√s. At quarterChord its terms halve.
	var series [80]float64
	series[0] = 1
	for n := 1; n < len(series); n++ {
		series[n] = series[n-1] * float64((2*n-1)*(2*n-1)) / float64(8*n*(2*n+1))
	}
	for at := range pieces {
		center, shifted := float64(at)/piecesPerUnit, series
		for term := range pieceTerms { // each round of Horner's rule gives one more term at the centre
			for n := len(shifted) - 2; n >= term; n-- {
				shifted[n] += float64(center * shifted[n+1])
			}
		}
		copy(pieces[at][:], shifted[:])
	}
	return pieces
})

// angleOfChord returns the angle that a chord spans, given its square, which is at most quarterChord.
// No product is fused with a sum, so every processor gives the same bits.
func (pieces *angleTable) angleOfChord(chordSquared float64) float64 {
	at := min(uint(int(float64(chordSquared*piecesPerUnit)+0.5)), uint(len(pieces)-1))
	c := &pieces[at]
	t := chordSquared - float64(int(at))/piecesPerUnit
	// Pairs of terms are summed side by side, which halves the time that each sum waits for the last.
	square := float64(t * t)
	high := c[4] + float64(t*c[5]) + float64(square*(c[6]+float64(t*c[7])))
	middle := c[2] + float64(t*c[3]) + float64(square*high)
	ratio := c[0] + (float64(t*c[1]) + float64(square*middle))
	return ratio * math.Sqrt(chordSquared)
}
