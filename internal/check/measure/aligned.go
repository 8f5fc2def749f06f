package measure

import (
	"math/bits"

	"github.com/dualfit/dualfit/internal/check"
)

// Aligned counts the places at which strings of one length have different code points. Nil candidates are the clients.
func Aligned(clients, candidates []string) check.Distances {
	var letters alphabet
	rows := letters.spell(clients)
	columns := letters.spell(candidates)
	// A word holds as many characters as fit, each in a field with a spare bit on top.
	width := 1 + bits.Len(uint(max(2, letters.size)-1))
	var tops uint64
	for top := width - 1; top < 64; top += width {
		tops |= 1 << top
	}
	belowTops := tops - tops>>(width-1)
	a := packFields(rows, width)
	b := a
	if candidates != nil {
		b = packFields(columns, width)
	}
	d := check.Distances{Clients: len(a), Candidates: len(b), Symmetric: candidates == nil}
	d.Whole = func() bool { return true }
	d.Value = func(client, candidate int) float64 {
		count, other := 0, b[candidate]
		for at, word := range a[client][:len(other)] {
			count += bits.OnesCount64(((word ^ other[at]) + belowTops) & tops) // a field that is not 0 carries into its top
		}
		return float64(count)
	}
	return d
}

func packFields(texts [][]uint32, width int) [][]uint64 {
	packed, fields := make([][]uint64, len(texts)), 64/width
	for at, text := range texts {
		packed[at] = make([]uint64, 0, len(text)/fields+1)
		for from := 0; from < len(text); from += fields {
			var word uint64
			for _, character := range text[from:min(from+fields, len(text))] {
				word = word<<width | uint64(character)
			}
			packed[at] = append(packed[at], word)
		}
	}
	return packed
}
