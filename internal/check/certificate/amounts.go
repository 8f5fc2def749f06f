package certificate

import (
	"math"
	"math/big"
	"slices"

	"github.com/dualfit/dualfit/internal/check"
)

// amounts are the demands, and for each candidate a range that holds every load that an answer may give it.
type amounts struct {
	demand      []float64
	least, most []float64
	// rounding is more than the share by which a sum of these numbers can be off.
	rounding float64
}

// newAmounts widens the limits by the tolerance. A client is never split, so where the demands are
// multiples of one unit, it then narrows them to multiples too.
func newAmounts(p *check.Problem) amounts {
	a := amounts{demand: make([]float64, p.Clients)}
	total := 0.0
	for client := range a.demand {
		if p.OnLoads() {
			a.demand[client] = p.Demand(client)
		}
		total += a.demand[client]
	}
	slack := p.LoadSlack() * 1.001 // the excess covers every rounding here
	unit, multiples := commonUnit(a.demand, total)
	if multiples != nil {
		a.demand = multiples
	} else {
		a.rounding = float64(p.Clients+p.Candidates) * 0x1p-52
	}
	for candidate := range p.Candidates {
		least, most := p.LoadRange(candidate)
		least, most = least/unit*(1-slack), most/unit*(1+slack)
		if multiples != nil {
			least, most = math.Ceil(least), math.Floor(most)
		}
		a.least, a.most = append(a.least, least), append(a.most, most)
	}
	return a
}

// commonUnit returns a unit and each demand as a whole multiple of it, to 1 part in 10¹⁴. It tries
// the demands as decimals, and as all equal. Failing that, it returns 1 and nil.
func commonUnit(demands []float64, total float64) (unit float64, multiples []float64) {
	const leastTotal = 1e-290 // below this, dividing by a unit could lose digits
	if total < leastTotal {
		return 1, nil
	}
	for places := 0; places <= 22 && multiples == nil; places++ {
		unit = math.Pow10(-places)
		multiples = multiplesOf(unit, demands, total)
	}
	if multiples == nil {
		unit = slices.Max(demands)
		multiples = multiplesOf(unit, demands, total)
	}
	if multiples == nil {
		return 1, nil
	}
	var divisor, next big.Int
	for _, multiple := range multiples {
		divisor.GCD(nil, nil, &divisor, next.SetInt64(int64(multiple)))
	}
	for at := range multiples {
		multiples[at] /= float64(divisor.Int64())
	}
	return unit * float64(divisor.Int64()), multiples
}

// multiplesOf returns nil unless each demand is a multiple of the unit, and their sums are exact.
func multiplesOf(unit float64, demands []float64, total float64) (multiples []float64) {
	if !(total/unit < 1<<52) {
		return nil
	}
	for _, demand := range demands {
		multiple := math.Round(demand / unit)
		if math.Abs(demand/unit-multiple) > 0x1p-48*multiple || demand > 0 && multiple == 0 {
			return nil
		}
		multiples = append(multiples, multiple)
	}
	return multiples
}

// exceeds reports whether one sum is above another, whatever their rounding.
func (a *amounts) exceeds(sum, other float64) bool { return sum*(1-a.rounding) > other*(1+a.rounding) }

func sum(numbers []float64) (total float64) {
	for _, x := range numbers {
		total += x
	}
	return total
}
