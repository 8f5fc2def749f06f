package dualfit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync/atomic"
)

// ErrClaim means that [Verify] found a claim of a result that does not hold.
// The error is a [*ClaimError].
var ErrClaim = errors.New("a claim does not hold")

// A ClaimError says which claim of a result does not hold, and why.
type ClaimError struct {
	// Claim is spelled as in the result file: "centers", "labels", "cost",
	// "dual", "lower_bound", "gap", "factor_proven" or "stop".
	Claim string
	// Reason says what was claimed and what the input gives.
	Reason string
}

// Error gives the claim and the reason.
func (e *ClaimError) Error() string { return e.Claim + ": " + e.Reason }

// Unwrap returns [ErrClaim].
func (e *ClaimError) Unwrap() error { return ErrClaim }

// claimTolerance is the relative precision of a cost. A bound gets none.
const claimTolerance = 1e-9

// Verify checks a result against the problem and the options that it was solved
// with. It reads every distance in plain float64 and uses nothing of the solver.
// It returns a [*ClaimError] for the first claim that does not hold, or an
// [*InputError] for bad data or options.
//
// With λ the result's Dual, w the weights and c the costs, let
// ρᵢ = Σⱼ wⱼ·max(0, λⱼ − cᵢⱼ). No K centres cost less than Σⱼ wⱼλⱼ minus the K
// largest ρᵢ. With opening costs f, no answer costs less than Σⱼ wⱼλⱼ minus
// Σᵢ max(0, ρᵢ − fᵢ). Fixed centres always count. docs/proof.md has the proof.
func Verify(problem *Problem, options Options, result *Result) error {
	if result == nil {
		return badField("result", "found nil, expected what Solve returned")
	}
	costs, err := newPlainCosts(problem, options)
	if err != nil {
		return err
	}
	a := &audit{costs, result}
	for _, check := range []func() error{a.goal, a.centers, a.labelsAndCost, a.bound, a.summary} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

// An audit holds a result against its problem. Its tests are written so that NaN fails them.
type audit struct {
	plainCosts
	result *Result
}

// goal checks the options that say which sets of centres are answers.
func (a *audit) goal() error {
	k, prices := a.options.K, a.options.OpeningCosts
	switch {
	case len(prices) == 0 && (k < 1 || k > a.candidates):
		return badField("k", fmt.Sprintf("found %d, expected 1 to %d", k, a.candidates))
	case len(prices) > 0 && k != 0:
		return badField("k", fmt.Sprintf("found %d, expected none with opening costs", k))
	case len(prices) > 1 && len(prices) != a.candidates:
		return badField("opening costs", fmt.Sprintf("found %d, expected 1 or %d", len(prices), a.candidates))
	}
	return checkAmounts("opening costs", prices)
}

func (a *audit) openingCost(candidate int) float64 {
	if prices := a.options.OpeningCosts; len(prices) > 0 {
		return prices[candidate%len(prices)]
	}
	return 0
}

func (a *audit) centers() error {
	centers := a.result.Centers
	if k := a.options.K; k > 0 && len(centers) != k {
		return &ClaimError{"centers", fmt.Sprintf("found %d, expected k = %d", len(centers), k)}
	}
	if len(centers) == 0 {
		return &ClaimError{"centers", "found none, expected at least one"}
	}
	for at, center := range centers {
		if center < 0 || center >= a.candidates {
			return &ClaimError{"centers", fmt.Sprintf("found %d, expected a candidate from 0 to %d", center, a.candidates-1)}
		}
		if at > 0 && center <= centers[at-1] {
			return &ClaimError{"centers", fmt.Sprintf("found %d after %d, expected distinct candidates, ascending", center, centers[at-1])}
		}
	}
	for _, fixed := range a.options.Fixed {
		if _, found := slices.BinarySearch(centers, fixed); !found {
			return &ClaimError{"centers", fmt.Sprintf("the fixed centre %d is missing", fixed)}
		}
	}
	return nil
}

func (a *audit) labelsAndCost() error {
	r := a.result
	if len(r.Labels) != a.clients {
		return &ClaimError{"labels", fmt.Sprintf("found %d, expected one for each of %d clients", len(r.Labels), a.clients)}
	}
	paid := make([]float64, a.clients)
	err := a.inBlocks(context.Background(), a.clients, func(from, to int) (err error) {
		for j := from; j < to && err == nil; j++ {
			paid[j], err = a.payment(j)
		}
		return err
	})
	if err != nil {
		return err
	}
	var total kahanSum
	for _, amount := range paid {
		total.add(amount)
	}
	for _, center := range r.Centers {
		total.add(a.openingCost(center))
	}
	if !withinTolerance(r.Cost, total.sum) {
		return &ClaimError{"cost", fmt.Sprintf("claimed %v, but these centres cost %v", r.Cost, total.sum)}
	}
	return nil
}

// payment checks a client's label and returns its part of the cost.
func (a *audit) payment(client int) (float64, error) {
	centers, label := a.result.Centers, a.result.Labels[client]
	if label < 0 || label >= len(centers) {
		return 0, &ClaimError{"labels", fmt.Sprintf("client %d has label %d, expected 0 to %d", client, label, len(centers)-1)}
	}
	nearest, value, err := a.nearest(client, centers)
	if err != nil {
		return 0, err
	}
	least, own := a.cost(value), a.cost(a.value(client, centers[label]))
	switch {
	case !(own <= least*(1+claimTolerance)):
		return 0, &ClaimError{"labels", fmt.Sprintf("client %d is labelled with centre %d at cost %v, but centre %d serves it at %v",
			client, centers[label], own, centers[nearest], least)}
	case a.weight(client) == 0:
		return 0, nil
	case math.IsInf(least, 1):
		return 0, &ClaimError{"centers", fmt.Sprintf("none of them reaches client %d", client)}
	}
	return a.weight(client) * least, nil
}

func (a *audit) bound() error {
	r := a.result
	if len(r.Dual) != a.clients {
		return &ClaimError{"dual", fmt.Sprintf("found %d numbers, expected one for each of %d clients", len(r.Dual), a.clients)}
	}
	for j, level := range r.Dual {
		if !(math.Abs(level) <= math.MaxFloat64) {
			return &ClaimError{"dual", fmt.Sprintf("found %v for client %d, expected a finite number", level, j)}
		}
	}
	if !(r.LowerBound >= 0 && r.LowerBound <= r.Cost) {
		return &ClaimError{"lower_bound", fmt.Sprintf("claimed %v, expected a number from 0 to the cost, %v", r.LowerBound, r.Cost)}
	}
	bids, wholeCosts, err := a.bidSums()
	if err != nil {
		return err
	}
	proven := a.provenBy(bids)
	if wholeCosts && !slices.ContainsFunc(a.options.Weights, hasFraction) && !slices.ContainsFunc(a.options.OpeningCosts, hasFraction) {
		proven = math.Ceil(proven) // every answer costs a whole number
	}
	if r.LowerBound > proven {
		return &ClaimError{"lower_bound", fmt.Sprintf("claimed %v, but the dual proves only %v", r.LowerBound, proven)}
	}
	return nil
}

// bidSums returns ρ for each candidate, and whether every cost that can be paid is a whole number.
func (a *audit) bidSums() (bids []float64, whole bool, err error) {
	bids = make([]float64, a.candidates)
	var fractional atomic.Bool
	err = a.inBlocks(context.Background(), a.candidates, func(from, to int) error {
		sums := make([]kahanSum, to-from)
		for j, level := range a.result.Dual {
			weight := a.weight(j)
			for i := from; i < to; i++ {
				value := a.value(j, i)
				if !(value >= 0) {
					return notADistance(j, i, value)
				}
				cost := a.cost(value)
				if weight > 0 && !fractional.Load() && hasFraction(cost) {
					fractional.Store(true)
				}
				if cost < level {
					sums[i-from].add(weight * (level - cost))
				}
			}
		}
		for at, s := range sums {
			bids[from+at] = s.sum
		}
		return nil
	})
	return bids, !fractional.Load(), err
}

// boundAllowance is 16 roundings of float64. A bid sum is off by at most 6 (a
// difference, a product and a compensated sum of terms of one sign), and wλ by 1.
const boundAllowance = 0x1p-49

// provenBy evaluates the bound's formula so that every rounding lowers it.
func (a *audit) provenBy(bids []float64) float64 {
	var terms []float64
	for j, level := range a.result.Dual {
		term := float64(a.weight(j) * level)
		terms = append(terms, term, -boundAllowance*math.Abs(term))
	}
	// A product that underflows is off by less than the smallest number.
	underflow := 0.0
	if len(a.options.Weights) > 0 {
		underflow = float64(a.clients) * math.SmallestNonzeroFloat64
	}
	terms = append(terms, -underflow)
	for i := range bids {
		bids[i] = bids[i]*(1+boundAllowance) + underflow
		if !(bids[i] <= math.MaxFloat64) {
			return 0
		}
	}
	for _, i := range a.bestCase(bids) {
		terms = append(terms, a.openingCost(i), -bids[i])
	}
	return max(0, sumRoundedDown(terms))
}

// bestCase returns the allowed set of centres whose bid sums most exceed its opening costs.
func (a *audit) bestCase(bids []float64) []int {
	chosen := slices.Compact(slices.Sorted(slices.Values(a.options.Fixed)))
	var others []int
	for i, bid := range bids {
		if _, fixed := slices.BinarySearch(chosen, i); !fixed && bid >= a.openingCost(i) {
			others = append(others, i)
		}
	}
	if a.options.K > 0 {
		slices.SortFunc(others, func(x, y int) int { return cmp.Compare(bids[y], bids[x]) })
		others = others[:a.options.K-len(chosen)]
	}
	return append(chosen, others...)
}

// summary checks what follows from cost and bound.
func (a *audit) summary() error {
	r := a.result
	gap := 0.0
	if r.Cost > r.LowerBound {
		gap = r.Cost/math.Abs(r.LowerBound) - 1
	}
	factor := 3 + 2*math.Sqrt2
	if a.options.Objective == Median {
		factor = 2
	}
	switch {
	case r.Gap != gap && !withinTolerance(1+r.Gap, 1+gap):
		return &ClaimError{"gap", fmt.Sprintf("claimed %v, but cost and bound give %v", r.Gap, gap)}
	case r.FactorProven && 1+gap > factor*(1+claimTolerance):
		return &ClaimError{"factor_proven", fmt.Sprintf("the cost is %v times the bound, expected at most %.4g", 1+gap, factor)}
	case r.Stop == StopOptimal && gap > claimTolerance:
		return &ClaimError{"stop", fmt.Sprintf("claimed optimal, but the gap is %v", gap)}
	}
	return nil
}

func withinTolerance(claimed, actual float64) bool {
	return actual <= math.MaxFloat64 && math.Abs(claimed-actual) <= claimTolerance*actual
}

func hasFraction(x float64) bool { return x != math.Floor(x) }

// A kahanSum is off by about three roundings, however many terms it has.
type kahanSum struct{ sum, excess float64 }

func (s *kahanSum) add(x float64) {
	term := float64(x) - s.excess // the conversion forbids fusing
	sum := s.sum + term
	s.sum, s.excess = sum, (sum-s.sum)-term
}

// sumRoundedDown adds exactly and rounds once. Terms that overflowed give 0.
func sumRoundedDown(terms []float64) float64 {
	const allBits = 2200 // float64 spans 2098 bits; the rest is room for carries
	sum, term := new(big.Float).SetPrec(allBits), new(big.Float)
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
