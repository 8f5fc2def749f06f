package dualfit

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/dualfit/dualfit/internal/check"
	"github.com/dualfit/dualfit/internal/check/certificate"
	"github.com/dualfit/dualfit/internal/check/tree"
	"github.com/dualfit/dualfit/internal/question"
)

// ErrClaim means that [Verify] found a claim of a result that does not hold.
// The error is a [*ClaimError].
var ErrClaim = errors.New("a claim does not hold")

// A ClaimError says which claim of a result does not hold, and why.
type ClaimError struct {
	// Claim is spelled as in the result file: "centers", "centroids", "extra", "fixed",
	// "labels", "cost", "dual", "lower_bound", "gap", "factor_proven" or "stop".
	// Limits add "capacity", "min_load", "outliers" and "loads".
	// [VerifyTree] adds "proof" and "nodes". A claim that no answer exists is "certificate".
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
// bound, or an eighth for [Cosine] with [Means]. docs/proof.md has the proof. A bound above
// that needs [VerifyTree].
//
// For the Result of an [UnservedError], it checks the certificate that no answer exists.
func Verify(ctx context.Context, problem *Problem, options Options, result *Result) error {
	return verify(ctx, problem, options, result, nil)
}

// VerifyTree is [Verify] for a result of the effort [Exact], whose bound may lie above what
// its Dual proves. The proof is what Solve wrote to Options.Proof. VerifyTree confirms that the
// tree's leaves cover every choice of centres, that each bound and each fixing holds, and that
// the tree belongs to this result. A fault in the tree is a [*ClaimError] of the claim "proof".
// docs/exact.md has the argument and the limits.
func VerifyTree(ctx context.Context, problem *Problem, options Options, result *Result, proof io.Reader) error {
	if proof == nil {
		return badField("proof", "found nil, expected what Solve wrote to Options.Proof")
	}
	return verify(ctx, problem, options, result, proof)
}

// verify checks a result, and its tree if proof is not nil.
func verify(ctx context.Context, problem *Problem, options Options, result *Result, proof io.Reader) error {
	if result == nil {
		return badField("result", "found nil, expected what Solve returned")
	}
	problem, err := problem.serving(options)
	if err != nil {
		return err
	}
	options.Effort = Standard // it has no bearing on any claim
	q, err := checkedQuestion(ctx, problem, options)
	if bad, ok := errors.AsType[*InputError](err); ok && bad.Field == "fixed" {
		return &ClaimError{Claim: "fixed", Reason: bad.Reason} // no result holds such centres
	} else if err != nil {
		return err
	}
	asked := problem.checkerProblem(options)
	settings := check.Settings{Threads: options.Threads, Progress: options.PassProgress}
	if result.Stop == StopInfeasible || result.Certificate != nil {
		return checkNoAnswer(ctx, asked, settings, result)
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
	if proof != nil {
		claims.TreeBound, err = checkTree(ctx, q, asked, settings, result, proof)
		if err != nil {
			return err
		}
	}
	return fromCheckError(check.Verify(ctx, asked, settings, claims))
}

// checkNoAnswer checks a result that says that no answer exists.
func checkNoAnswer(ctx context.Context, asked *check.Problem, settings check.Settings, r *Result) error {
	switch {
	case r.Stop != StopInfeasible:
		return &ClaimError{Claim: "certificate", Reason: "found one beside an answer, expected none"}
	case r.Certificate == nil:
		return &ClaimError{Claim: "certificate", Reason: "found none, expected the proof that no answer exists"}
	case len(r.Centers)+len(r.Centroids)+len(r.Labels) > 0 || r.Cost != 0 || r.LowerBound != 0:
		return &ClaimError{Claim: "stop", Reason: "claimed that no answer exists, but gives one"}
	}
	return fromCheckError(certificate.Check(ctx, asked, settings, certificate.Certificate(*r.Certificate)))
}

// checkTree returns the bound that a result's tree proves.
func checkTree(ctx context.Context, q question.Question, asked *check.Problem, settings check.Settings, result *Result, proof io.Reader) (float64, error) {
	if q.FreeCenters {
		return 0, &ClaimError{Claim: "proof", Reason: "a tree speaks of centres among the candidates, but these are free"}
	}
	if !q.NearestServes() {
		return 0, &ClaimError{Claim: "proof", Reason: "a tree knows no limits on loads and no outliers, but this result has some"}
	}
	summary, err := tree.Check(ctx, asked, settings, proof)
	switch {
	case err != nil:
		return 0, fromCheckError(err)
	case !(math.Abs(summary.Cost-result.Cost) <= 1e-9*result.Cost):
		return 0, &ClaimError{Claim: "proof", Reason: fmt.Sprintf("it was grown for an answer that costs %v, but this one costs %v", summary.Cost, result.Cost)}
	case summary.Nodes != result.Nodes:
		return 0, &ClaimError{Claim: "nodes", Reason: fmt.Sprintf("claimed %d, but the tree has %d", result.Nodes, summary.Nodes)}
	}
	return summary.Bound, nil
}
