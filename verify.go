package dualfit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dualfit/dualfit/layout/points"
)

// ErrClaim means that [Verify] found a claim of a result that does not hold.
// The error is a [*ClaimError].
var ErrClaim = errors.New("a claim does not hold")

// A ClaimError says which claim of a result does not hold, and why.
type ClaimError struct {
	// Claim is spelled as in the result file: "centers", "centroids", "extra", "labels",
	// "cost", "dual", "lower_bound", "gap", "factor_proven" or "stop".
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
// It returns a [*ClaimError] for the first claim that does not hold, an
// [*InputError] for bad data or options, or the context's error if that ends first.
//
// With λ the result's Dual, w the weights and c the costs, let
// ρᵢ = Σⱼ wⱼ·max(0, λⱼ − cᵢⱼ). No K centres cost less than Σⱼ wⱼλⱼ minus the K
// largest ρᵢ. With opening costs f, no answer costs less than Σⱼ wⱼλⱼ minus
// Σᵢ max(0, ρᵢ − fᵢ). Fixed centres always count. Free centres get half of the
// bound. docs/proof.md has the proof.
func Verify(ctx context.Context, problem *Problem, options Options, result *Result) error {
	if result == nil {
		return badField("result", "found nil, expected what Solve returned")
	}
	costs, err := newPlainCosts(ctx, problem, options)
	if err != nil {
		return err
	}
	if err := checkFreeCenters(problem, options); err != nil {
		return err
	}
	a := &audit{costs, result}
	checks := []func() error{a.goal, a.centers, a.labelsAndCost, a.bound, a.summary}
	if options.FreeCenters {
		checks = []func() error{a.goal, func() error { return a.centroids(problem) }, a.bound, a.summary}
	}
	for _, check := range checks {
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
		return badField("opening-cost", fmt.Sprintf("found %d, expected 1 or %d", len(prices), a.candidates))
	}
	return checkAmounts("opening-cost", prices)
}

func (a *audit) openingCost(candidate int) float64 {
	if prices := a.options.OpeningCosts; len(prices) > 0 {
		return prices[candidate%len(prices)]
	}
	return 0
}

func (a *audit) centers() error {
	centers := a.result.Centers
	k, extra := a.options.K, a.result.Extra
	if extra < 0 || extra > 0 && (a.options.Algorithm != Bicriteria || k == 0) {
		return &ClaimError{"extra", fmt.Sprintf("found %d, expected 0, or more from the algorithm bicriteria", extra)}
	}
	if k > 0 && len(centers)-extra != k {
		return &ClaimError{"centers", fmt.Sprintf("found %d, expected k = %d and %d extra", len(centers), k, extra)}
	}
	if a.result.Centroids != nil {
		return &ClaimError{"centroids", "found some, expected none, as centres are not free"}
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

// centroids checks free centres as the candidates of a problem of their own.
func (a *audit) centroids(problem *Problem) error {
	r, p := *a.result, points.Of(&problem.input)
	if len(r.Centroids) != a.options.K || len(r.Centers) > 0 || r.Extra != 0 {
		return &ClaimError{"centroids", fmt.Sprintf("found %d and %d other centres, expected k = %d alone", len(r.Centroids), len(r.Centers), a.options.K)}
	}
	free, err := FromPointsAndCandidates(slices.Collect(slices.Chunk(p.Clients, p.Dims)), r.Centroids, Euclidean)
	if err != nil {
		return &ClaimError{"centroids", err.Error()}
	}
	costs, err := newPlainCosts(a.ctx, free, a.options)
	if err != nil {
		return err
	}
	for at := range r.Centroids {
		r.Centers = append(r.Centers, at)
	}
	return (&audit{costs, &r}).labelsAndCost()
}

func (a *audit) labelsAndCost() error {
	r := a.result
	if len(r.Labels) != a.clients {
		return &ClaimError{"labels", fmt.Sprintf("found %d, expected one for each of %d clients", len(r.Labels), a.clients)}
	}
	paid := make([]float64, a.clients)
	err := a.inBlocks(a.clients, func(from, to int) (err error) {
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

// summary checks what follows from cost and bound.
func (a *audit) summary() error {
	r := a.result
	gap := 0.0
	if r.Cost > r.LowerBound {
		gap = r.Cost/math.Abs(r.LowerBound) - 1
	}
	factor := provenFactor(a.options)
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
