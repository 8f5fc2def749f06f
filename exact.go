package dualfit

import (
	"context"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/dualfit/dualfit/internal/check"
	"github.com/dualfit/dualfit/internal/check/tree"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/solver"
	"github.com/dualfit/dualfit/solver/exact"
	"github.com/dualfit/dualfit/solver/model"
)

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

// checkTree returns the bound that a result's tree proves.
func checkTree(ctx context.Context, question *check.Problem, settings check.Settings, result *Result, proof io.Reader) (float64, error) {
	if question.ToCentroids != nil {
		return 0, &ClaimError{Claim: "proof", Reason: "a tree speaks of centres among the candidates, but these are free"}
	}
	if len(question.Capacities) > 0 || len(question.MinLoads) > 0 || question.Outliers > 0 {
		return 0, &ClaimError{Claim: "proof", Reason: "a tree knows no limits on loads and no outliers, but this result has some"}
	}
	summary, err := tree.Check(ctx, question, settings, proof)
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

// checkExact refuses what branch and bound cannot prove, and a proof that nothing would write.
func checkExact(o Options) error {
	switch {
	case o.Effort != Exact && o.Proof != nil:
		return badField("proof", fmt.Sprintf("found the effort %v, expected exact: the other efforts have their proof in the result", o.Effort))
	case o.Effort != Exact:
		return nil
	case o.FreeCenters:
		return badField("effort", "found exact with free centres, expected centres among the candidates")
	case o.Algorithm != Auto:
		return badField("effort", fmt.Sprintf("found exact with the algorithm %v, expected auto", o.Algorithm))
	}
	return nil
}

// sumTerms returns the most terms in one of the problem's own distances, or 0 if the caller gives them.
func (p *Problem) sumTerms() int {
	if coordinates := points.Of(&p.input); coordinates != nil {
		return coordinates.Dims
	}
	if sums, ok := p.input.Source.(interface{ Terms() int }); ok {
		return sums.Terms()
	}
	return 0
}

// exactSolver returns what stands in for solver.Solve at the effort [Exact].
func exactSolver(options Options, began time.Time) func(model.Task) (model.Answer, time.Duration, error) {
	outputs := exact.Outputs{Proof: options.Proof}
	if options.Progress != nil {
		outputs.Progress = func(cost, bound float64, nodes int64) {
			options.Progress(Progress{Stage: "branch", Cost: cost, LowerBound: bound, Gap: provenGap(cost, bound), Elapsed: time.Since(began), Nodes: nodes})
		}
	}
	return func(task model.Task) (model.Answer, time.Duration, error) { return solver.SolveExactly(task, outputs) }
}
