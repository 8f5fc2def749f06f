package metric

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAnglesEqualTheArcSine(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	squares := []float64{0, 0x1p-1074, 1e-300, quarterChord, math.Nextafter(quarterChord, 3)}
	for at := range piecesPerUnit * quarterChord { // both sides of every joint
		joint := (float64(at) + 0.5) / piecesPerUnit
		squares = append(squares, joint, math.Nextafter(joint, 0))
	}
	for range 100_000 {
		squares = append(squares, quarterChord*random.Float64(), math.Ldexp(random.Float64(), -random.IntN(60)))
	}
	for _, square := range squares {
		got, want := anglePieces().angleOfChord(square), 2*math.Asin(math.Sqrt(square)/2)
		if !(math.Abs(got-want) <= 0x1p-50*want) {
			t.Fatalf("the chord √%v spans %v, not %v", square, want, got)
		}
	}
}

func TestManyArcsRoundAsSingleOnesDo(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	chords := []float64{0, quarterChord, 4, math.Nextafter(4, 5)}
	for range 20_000 {
		edge := 2 * math.Sin(float64(random.IntN(40_000))/4/earthRadius) // the chord of a whole or half kilometre
		chords = append(chords, 4*random.Float64(), edge*edge*(1+float64(random.IntN(41)-20)*0x1p-52))
	}
	arcs := slices.Clone(chords)
	ArcsFromChords(arcs)
	for at, got := range arcs {
		want, tolerance := ArcFromChord(chords[at]), ArcError/2
		if chords[at] > quarterChord { // both err low, by more than they differ
			tolerance = 1e-3
		} else if math.Floor(2*got) != math.Floor(2*want) || math.Ceil(2*got) != math.Ceil(2*want) {
			t.Fatalf("the arcs %v and %v round differently", got, want)
		}
		if !(math.Abs(got-want) <= tolerance) {
			t.Fatalf("the chord √%v has the arcs %v and %v", chords[at], got, want)
		}
		if exact := 2 * earthRadius * math.Atan2(math.Sqrt(chords[at]), math.Sqrt(max(0, 4-chords[at]))); got > exact+ArcError {
			t.Fatalf("the chord √%v has the arc %v, above %v", chords[at], got, exact)
		}
	}
}
