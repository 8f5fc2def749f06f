// Package check confirms a result's claims: its centres, labels, cost and bound.
//
// It is a second opinion on the solver, so it imports nothing of it. It has its own
// types, threads and float64 arithmetic. It trusts the [Problem], which the caller
// must have validated, and nothing in the [Result]. Every comparison is written so
// that NaN fails it. docs/proof.md has the argument.
package check

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// A Problem is the question that a result claims to answer.
type Problem struct {
	Costs
	Limits
	// K is the number of centres, from 1 to Candidates, or 0 with opening costs.
	K int
	// OpeningCosts holds none, one for all candidates, or one for each.
	OpeningCosts []float64
	// Fixed candidates must be centres.
	Fixed []int
	// AllowExtra lets a result open more than K centres, as a bicriteria algorithm does.
	AllowExtra bool
	// Factor is the ratio of cost to bound that Result.FactorProven speaks of.
	Factor float64
	// ToCentroids is set only if centres are free to lie anywhere. It returns the
	// distances from the clients to the given points, or says why they are no points.
	ToCentroids func(centroids [][]float64) (Distances, error)
	// OnSphere says that those are cosine distances, and that free centres have length 1.
	OnSphere bool
}

func (p *Problem) freeCenters() bool { return p.ToCentroids != nil }

// DistinctFixed returns the fixed centres, ascending and each once.
func (p *Problem) DistinctFixed() []int { return slices.Compact(slices.Sorted(slices.Values(p.Fixed))) }

func (p *Problem) openingCost(candidate int) float64 {
	switch len(p.OpeningCosts) {
	case 0:
		return 0
	case 1:
		return p.OpeningCosts[0]
	}
	return p.OpeningCosts[candidate]
}

// A Result is what is claimed. The fields mean what those of dualfit.Result do.
type Result struct {
	Centers      []int
	Centroids    [][]float64
	Extra        int
	Labels       []int
	Loads        []float64
	Cost         float64
	Dual         []float64
	LowerBound   float64
	Gap          float64
	FactorProven bool
	// TreeBound is no claim: it is a bound that package tree has confirmed, or 0.
	TreeBound float64
	// Optimal claims that the bound meets the cost.
	Optimal bool
}

// Settings say how to run a check. They never change its verdict.
type Settings struct {
	// Threads limits the cores in use, if it is above 0.
	Threads int
	// Progress, if set, hears what share of the work is done, on the goroutine of the call.
	Progress func(done float64)
}

// part returns the settings for the work that takes the progress from one share to another.
func (s Settings) part(from, to float64) Settings {
	if whole := s.Progress; whole != nil {
		s.Progress = func(done float64) { whole(min(to, from+done*(to-from))) }
	}
	return s
}

// Verify returns a [*ClaimError] for the first claim that does not hold. It can also
// fail with a [*DistanceError], a [*PanicError] or the context's error.
func Verify(ctx context.Context, problem *Problem, settings Settings, result *Result) error {
	answerShare := float64(len(result.Centers)) / float64(len(result.Centers)+problem.Candidates)
	if err := checkAnswer(ctx, problem.forAnswers(), settings.part(0, answerShare), result); err != nil {
		return err
	}
	if err := checkLoads(problem, result); err != nil {
		return err
	}
	if err := checkBound(ctx, problem, settings.part(answerShare, 1), result); err != nil {
		return err
	}
	return checkSummary(problem, result)
}

// checkSummary checks the claims that follow from cost and bound.
func checkSummary(p *Problem, r *Result) error {
	gap := 0.0
	if r.Cost > r.LowerBound {
		gap = r.Cost/math.Abs(r.LowerBound) - 1 // Abs makes a bound of −0 give +Inf
	}
	switch {
	case r.Gap != gap && !withinTolerance(1+r.Gap, 1+gap):
		return &ClaimError{"gap", fmt.Sprintf("claimed %v, but cost and bound give %v", r.Gap, gap)}
	case r.FactorProven && 1+gap > p.Factor*(1+Tolerance):
		return &ClaimError{"factor_proven", fmt.Sprintf("the cost is %v times the bound, expected at most %.4g", 1+gap, p.Factor)}
	case r.Optimal && gap > Tolerance:
		return &ClaimError{"stop", fmt.Sprintf("claimed optimal, but the gap is %v", gap)}
	}
	return nil
}

// Tolerance is the relative precision of a cost, and of a load of fractional demands. A bound gets none.
const Tolerance = 1e-9

func withinTolerance(claimed, actual float64) bool { return withinRange(claimed, actual, actual) }

func withinRange(claimed, least, most float64) bool {
	return most <= math.MaxFloat64 && least-claimed <= Tolerance*least && claimed-most <= Tolerance*most
}
