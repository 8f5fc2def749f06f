package solver

import (
	"errors"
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
	first := t
	first.Gap = max(t.Gap, startGap)
	answer, build, err = Solve(first)
	if unserved, ok := errors.AsType[*UnservedError](err); ok && !unserved.Proven && !unserved.Stopped {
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

// coverExactly finds k centres that reach every client, with the fixed ones left out of the list,
// or proves that there are none. It solves the problem in which only unreachable pairs cost anything.
func coverExactly(t model.Task, unserved *UnservedError) ([]int32, error) {
	zeroOne := t
	zeroOne.Input = &layout.Input{Clients: t.Input.Clients, Candidates: t.Input.Candidates, Value: func(j, i int) float64 {
		if t.Weight(j) == 0 || t.Reaches(j, i) {
			return 0
		}
		return 1
	}}
	zeroOne.Cache = new(model.Cache)
	zeroOne.Rule = layout.NewRule(false, layout.RoundNone, false)
	zeroOne.Weights = nil
	zeroOne.Progress = nil
	zeroOne.Gap = 1e9 // any positive bound will do
	answer, _, err := SolveExactly(zeroOne, exact.Outputs{})
	if err != nil {
		return nil, err
	}
	if answer.Cost > 0 {
		return nil, &UnservedError{Client: unserved.Client, K: t.K, Proven: answer.Bound > 0, Stopped: answer.Stop == model.Interrupted}
	}
	return t.Complete(answer.Centers)[len(t.Fixed):], nil
}
