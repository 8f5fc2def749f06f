package sum

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestAnyOrderAndGroupingGivesOneAccurateSum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 500 {
		lowest, spread := random.IntN(1700)-1100, 1+random.IntN(300)
		terms := make([]float64, 1+random.IntN(200))
		exact, size := new(big.Float).SetPrec(4000), 0.0
		var whole Sum
		for at := range terms {
			terms[at] = math.Ldexp(random.Float64()-float64(trial%2)/2, lowest+random.IntN(spread))
			whole.Add(terms[at])
			exact.Add(exact, big.NewFloat(terms[at]))
			size += math.Abs(terms[at])
		}
		if off, _ := exact.Sub(exact, big.NewFloat(whole.Value())).Float64(); math.Abs(off) > Error*size {
			t.Fatalf("trial %d: off by %g of %g", trial, off, size)
		}
		var parts [5]Sum
		for _, at := range random.Perm(len(terms)) {
			parts[random.IntN(len(parts))].Add(terms[at])
		}
		var merged Sum
		for _, part := range parts {
			merged.Merge(part)
		}
		if merged != whole {
			t.Fatalf("trial %d: %v in parts, %v in order", trial, merged, whole)
		}
	}
}

func TestMostTermsDoNotOverflow(t *testing.T) {
	for shift := range width {
		term := math.Ldexp(1<<53-1, shift)
		var s Sum
		s.Add(term)
		for count := int64(1); count < MostTerms; count *= 2 {
			s.Merge(s)
		}
		if want := term * MostTerms; math.Abs(s.Value()-want) > Error*want {
			t.Errorf("got %g, want %g", s.Value(), want)
		}
	}
}
