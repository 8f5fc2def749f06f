package dualfit

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/dualfit/dualfit/internal/check"
	"github.com/dualfit/dualfit/layout/points"
)

// ErrClaim means that [Verify] found a claim of a result that does not hold.
// The error is a [*ClaimError].
var ErrClaim = errors.New("a claim does not hold")

// A ClaimError says which claim of a result does not hold, and why.
type ClaimError struct {
	// Claim is spelled as in the result file: "centers", "centroids", "extra", "fixed",
	// "labels", "cost", "dual", "lower_bound", "gap", "factor_proven" or "stop".
	// Limits add "capacity", "min_load", "outliers" and "loads".
	// [VerifyTree] adds "proof" and "nodes".
	Claim string
	// Reason says what was claimed and what the input gives.
	Reason string
}

// Error gives the claim and the reason.
func (e *ClaimError) Error() string { return e.Claim + ": " + e.Reason }

// Unwrap returns [ErrClaim].
func (e *ClaimError) Unwrap() error { return ErrClaim }

// Verify checks a result against the problem and the options that it was solved
// with. It works in plain Go and uses nothing of the solver, not even its code for a
// [Metric]. Options.PassProgress hears how far it has come.
// It returns a [*ClaimError] for the first claim that does not hold, an
// [*InputError] for bad data or options, or the context's error if that ends first.
//
// With λ the result's Dual, w the weights and c the costs, let
// ρᵢ = Σⱼ wⱼ·max(0, λⱼ − cᵢⱼ). No K centres cost less than Σⱼ wⱼλⱼ minus the K
// largest ρᵢ. With opening costs f, no answer costs less than Σⱼ wⱼλⱼ minus
// Σᵢ max(0, ρᵢ − fᵢ). Fixed centres always count. Free centres get half of the
// bound. docs/proof.md has the proof. A bound above that needs [VerifyTree].
func Verify(ctx context.Context, problem *Problem, options Options, result *Result) error {
	return verify(ctx, problem, options, result, nil)
}

// verify checks a result, and its tree if proof is not nil.
func verify(ctx context.Context, problem *Problem, options Options, result *Result, proof io.Reader) error {
	if result == nil {
		return badField("result", "found nil, expected what Solve returned")
	}
	costs, err := plainCosts(ctx, problem, options)
	if err != nil {
		return err
	}
	if err := checkFreeCenters(problem, options); err != nil {
		return err
	}
	if err := checkGoal(options, costs.Candidates); err != nil {
		return err
	}
	if err := checkRealLimits(problem, options); err != nil {
		return err
	}
	costs.Distances = problem.checkerDistances(options)
	if options.MaxDistance > 0 {
		costs.Distances = costs.Within(options.MaxDistance, points.Of(&problem.input) != nil)
	}
	question := &check.Problem{
		Costs:        *costs,
		Limits:       checkerLimits(options),
		K:            options.K,
		OpeningCosts: options.OpeningCosts,
		Fixed:        options.Fixed,
		AllowExtra:   options.Algorithm == Bicriteria,
		Factor:       provenFactor(options),
	}
	if options.FreeCenters {
		question.ToCentroids = problem.distancesToCentroids
	}
	claims := &check.Result{
		Centers:      result.Centers,
		Centroids:    result.Centroids,
		Extra:        result.Extra,
		Labels:       result.Labels,
		Loads:        result.Loads,
		Cost:         result.Cost,
		Dual:         result.Dual,
		LowerBound:   result.LowerBound,
		Gap:          result.Gap,
		FactorProven: result.FactorProven,
		Optimal:      result.Stop == StopOptimal,
	}
	settings := checkSettings(options)
	settings.Progress = options.PassProgress
	if proof != nil {
		claims.TreeBound, err = checkTree(ctx, question, settings, result, proof)
		if err != nil {
			return err
		}
	}
	return fromCheckError(check.Verify(ctx, question, settings, claims))
}

// checkGoal checks the options that say which sets of centres are answers.
func checkGoal(o Options, candidates int) error {
	count := len(o.OpeningCosts)
	switch {
	case count == 0 && (o.K < 1 || o.K > candidates):
		return badField("k", fmt.Sprintf("found %d, expected 1 to %d", o.K, candidates))
	case count > 0 && o.K != 0:
		return badField("k", fmt.Sprintf("found %d, expected none with opening costs", o.K))
	case count > 1 && count != candidates:
		return badField("opening-cost", fmt.Sprintf("found %d, expected 1 or %d", count, candidates))
	}
	return checkAmounts("opening-cost", o.OpeningCosts)
}

// distancesToCentroids measures from the problem's Euclidean points to free centres.
func (p *Problem) distancesToCentroids(centroids [][]float64) (check.Distances, error) {
	candidates, err := copyRows("candidates", centroids)
	if err != nil {
		return check.Distances{}, err
	}
	toCentroids, err := fromVectors(points.Of(&p.input).Clients.Widened(), candidates, Euclidean)
	if err != nil {
		return check.Distances{}, err
	}
	return toCentroids.checkerDistances(Options{}), nil
}
