package solver

import (
	"errors"
	"math"
	"time"

	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/exact"
	"github.com/dualfit/dualfit/solver/model"
)

// SolveExactly is [Solve], followed by branch and bound. The tree speaks of the caller's own
// clients and candidates, so it is grown outside any arrangement of them.
func SolveExactly(t model.Task, outputs exact.Outputs) (answer model.Answer, build time.Duration, err error) {
	// The tree's root raises the bound further and faster once few candidates are left.
	const startGap = 0.001
	// What the first solve builds is kept until the end, so each has half of the budget.
	t.Memory = max(t.Memory/2, 1)
	first := t
	first.Gap = max(t.Gap, startGap)
	answer, build, err = Solve(first)
	if unserved, ok := errors.AsType[*UnservedError](err); ok && t.K > 0 && !unserved.Proven && !unserved.Stopped {
		first.Start, err = coverExactly(t, unserved)
		if err == nil {
			answer, build, err = Solve(first)
		}
	}
	if err != nil {
		return answer, build, err
	}
	answer, err = exact.Solve(&t, answer, outputs)
	return answer, build, err
}

// coverExactly returns starting centres that reach every client, or proves that no k do. It finds
// the fewest that do so: centres cost 1 to open, and serve for nothing whom they reach.
func coverExactly(t model.Task, unserved *UnservedError) ([]int32, error) {
	fewest := t
	fewest.Input = &layout.Input{Clients: t.Input.Clients, Candidates: t.Input.Candidates, Value: func(j, i int) float64 {
		if t.Weight(j) == 0 || t.Reaches(j, i) {
			return 0
		}
		return math.Inf(1)
	}}
	fewest.Cache = new(model.Cache)
	fewest.Rule = layout.NewRule(false, layout.RoundNone, false)
	fewest.K = 0
	fewest.Opening = layout.Filled(t.Input.Candidates, 1.0)
	fewest.Weights = nil
	fewest.Progress = nil
	fewest.Gap = 0
	fewest.SumTerms = 0
	answer, _, err := SolveExactly(fewest, exact.Outputs{})
	if err != nil {
		return nil, err
	}
	if len(answer.Centers) > t.K {
		return nil, &UnservedError{Client: unserved.Client, K: t.K, Proven: answer.Bound > float64(t.K), Stopped: answer.Stop == model.Interrupted}
	}
	return t.Complete(answer.Centers)[len(t.Fixed):], nil
}
