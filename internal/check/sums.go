package check

import (
	"math"
	"math/big"
)

// A kahanSum is off by about three roundings, however many terms it has.
type kahanSum struct{ sum, excess float64 }

func (s *kahanSum) add(x float64) {
	term := float64(x) - s.excess // the conversion forbids fusing
	sum := s.sum + term
	s.excess = (sum - s.sum) - term
	s.sum = sum
}

// sumRoundedDown adds exactly and rounds once. If a term has overflowed, it returns 0.
func sumRoundedDown(terms []float64) float64 {
	const allBits = 2200 // float64 spans 2098 bits, and the rest holds carries
	sum := new(big.Float).SetPrec(allBits)
	term := new(big.Float)
	for _, x := range terms {
		if math.IsInf(x, 0) {
			return 0
		}
		sum.Add(sum, term.SetFloat64(x))
	}
	nearest, accuracy := sum.Float64()
	if accuracy == big.Above {
		return math.Nextafter(nearest, math.Inf(-1))
	}
	return nearest
}
