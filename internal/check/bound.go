package check

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
)

// checkBound checks that the dual proves the lower bound, with no tolerance.
func checkBound(ctx context.Context, p *Problem, settings Settings, r *Result) error {
	if len(r.Dual) != p.Clients {
		return &ClaimError{"dual", fmt.Sprintf("found %d numbers, expected one for each of %d clients", len(r.Dual), p.Clients)}
	}
	for client, level := range r.Dual {
		if !(math.Abs(level) <= math.MaxFloat64) {
			return &ClaimError{"dual", fmt.Sprintf("found %v for client %d, expected a finite number", level, client)}
		}
	}
	if !(r.LowerBound >= 0 && (r.LowerBound <= r.Cost || r.Extra > 0)) {
		return &ClaimError{"lower_bound", fmt.Sprintf("claimed %v, expected a number from 0 to the cost, %v", r.LowerBound, r.Cost)}
	}
	if r.TreeBound > 0 && r.LowerBound <= r.TreeBound {
		return nil
	}
	if r.LowerBound == 0 && !slices.ContainsFunc(r.Dual, func(level float64) bool { return level != 0 }) {
		return nil // no cost is negative, so a draft needs no pass
	}
	proven, err := ProvenBound(ctx, p, settings, r.Dual)
	if err != nil {
		return err
	}
	if r.LowerBound > proven {
		return &ClaimError{"lower_bound", fmt.Sprintf("claimed %v, but the dual proves only %v", r.LowerBound, proven)}
	}
	return nil
}

// ProvenBound returns the bound that a finite dual proves, in one pass over the costs.
func ProvenBound(ctx context.Context, p *Problem, settings Settings, dual []float64) (float64, error) {
	sums := bidSums
	if p.OnLoads() {
		sums = knapsackSums
	}
	bids, wholeCosts, err := sums(ctx, p, settings, dual)
	if err != nil {
		return 0, err
	}
	bound := evaluateBound(p, dual, bids)
	switch {
	case p.freeCenters():
		return bound / p.freeFactor(), nil
	case wholeCosts && allWhole(p.Weights) && allWhole(p.OpeningCosts):
		// Every answer costs a whole number.
		return math.Ceil(bound), nil
	}
	return bound, nil
}

// roundingAllowance is 16 roundings of float64. A bid sum is off by at most 6: a
// difference, a product and a compensated sum of terms of one sign. A weighted level is off by 1.
const roundingAllowance = 0x1p-49

// evaluateBound works out the bound's formula so that every rounding lowers it. It
// raises bids, in place, by their possible error.
func evaluateBound(p *Problem, dual, bids []float64) float64 {
	// A product with a weight may underflow, and is then off by less than the smallest number.
	underflow := 0.0
	if len(p.Weights) > 0 || p.OnLoads() {
		underflow = float64(p.Clients) * math.SmallestNonzeroFloat64
	}
	terms, levels := []float64{-underflow}, make([]float64, p.Clients)
	for client, level := range dual {
		levels[client] = float64(p.Weight(client) * level)
	}
	slices.Sort(levels)
	for at, level := range levels {
		if isOutlier := level > 0 && at >= p.Clients-p.Outliers; !isOutlier {
			terms = append(terms, level, -roundingAllowance*math.Abs(level))
		}
	}
	for candidate, bid := range bids {
		bid = max(bid, -0x1p1000) // a candidate that cannot open has −Inf, and any higher number is safe in its place
		bids[candidate] = bid + float64(roundingAllowance*math.Abs(bid)) + underflow
		if !(bids[candidate] <= math.MaxFloat64) {
			return 0
		}
	}
	for _, center := range mostProfitable(p, bids) {
		terms = append(terms, p.openingCost(center), -bids[center])
	}
	return p.forExactDistances(max(0, sumRoundedDown(terms)))
}

// forExactDistances turns a bound for the computed distances into one for the exact ones.
// No answer's cost is overstated by more than a value's error, or twice that once squared.
func (c *Costs) forExactDistances(bound float64) float64 {
	if c.RelativeError == 0 {
		return bound
	}
	return bound * (1 - 2*c.RelativeError - 0x1p-51)
}

// mostProfitable returns the allowed set of centres whose bid sums most exceed its
// opening costs. The formula is least for that set, and so holds for every other.
func mostProfitable(p *Problem, bids []float64) []int {
	fixed := p.DistinctFixed()
	var others []int
	for candidate, bid := range bids {
		_, isFixed := slices.BinarySearch(fixed, candidate)
		if !isFixed && (p.K > 0 || bid >= p.openingCost(candidate)) {
			others = append(others, candidate)
		}
	}
	if p.K > 0 {
		slices.SortFunc(others, func(x, y int) int { return cmp.Compare(bids[y], bids[x]) })
		others = others[:p.K-len(fixed)]
	}
	return append(fixed, others...)
}

func hasFraction(x float64) bool { return x != math.Floor(x) }

func allWhole(numbers []float64) bool { return !slices.ContainsFunc(numbers, hasFraction) }
