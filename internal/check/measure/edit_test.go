package measure

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/internal/testing/precise"
)

// mutated returns a copy of a text with some runs of characters put in, taken out or replaced.
func mutated(random *rand.Rand, text []rune, changes int) []rune {
	text = slices.Clone(text)
	for range changes {
		from := random.IntN(len(text) + 1)
		run := []int{1, 1, 1, 3, 90}[random.IntN(5)]
		inserted := make([]rune, random.IntN(run+1))
		for at := range inserted {
			inserted[at] = 'я' + random.Int32N(3)
		}
		text = slices.Replace(text, from, min(len(text), from+random.IntN(run+1)), inserted...)
	}
	return text
}

// A cap just above the distance leaves the narrowest tables that must still find it.
func TestEditBelowEveryCap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	ancestor := mutated(random, nil, 60)
	texts := []string{""}
	for _, length := range []int{1, 63, 64, 65, 128, 129, 200, 200, 260} {
		for _, changes := range []int{0, 3, 20} {
			texts = append(texts, string(mutated(random, ancestor[:length], changes)))
		}
	}
	d := Edit(texts, nil)
	for j, client := range texts {
		var candidates []int
		var caps, want []float64
		for i, candidate := range texts {
			distance := precise.Edit(client, candidate)
			if got := d.Value(j, i); got != distance {
				t.Fatalf("got %v from %q to %q, want %v", got, client, candidate, distance)
			}
			for _, limit := range []float64{0, distance / 2, distance, distance + 0.5, distance + 1, distance + 2, 2 * distance, math.Inf(1)} {
				candidates = append(candidates, i)
				caps = append(caps, limit)
				want = append(want, min(limit, distance))
			}
		}
		if d.Capped(j, candidates, caps); !slices.Equal(caps, want) {
			t.Fatalf("from %q got %v, want %v", client, caps, want)
		}
	}
}
