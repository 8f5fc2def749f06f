package dualfit

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/dualfit/dualfit/internal/question"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/solver"
	"github.com/dualfit/dualfit/solver/limits"
	"github.com/dualfit/dualfit/solver/model"
)

// A taskSolver returns an answer and the time spent on laying out costs.
type taskSolver = func(model.Task) (model.Answer, time.Duration, error)

// underLimits returns what stands in for a solver under the options' limits, if they set any.
// A greatest distance is already part of the task's input, so only its errors need explaining.
func underLimits(plain taskSolver, o Options) taskSolver {
	q := o.Question()
	if !q.HasLimits() {
		return plain
	}
	return func(t model.Task) (answer model.Answer, build time.Duration, err error) {
		if q.NearestServes() {
			answer, build, err = plain(t)
		} else {
			answer, build, err = solver.SolveWithin(t, solverLimits(q, t.Input))
		}
		return answer, build, explainLimits(&t, o, err)
	}
}

func solverLimits(q question.Question, in *layout.Input) limits.Limits {
	return limits.Limits{
		Demand: q.EachDemand(in.Clients), Outliers: q.Outliers,
		Least: question.ForEach(q.MinLoads, in.Candidates), Most: question.ForEach(q.Capacities, in.Candidates),
	}
}

// explainLimits says why there is no answer, and whether that is proven. Other errors pass unchanged.
func explainLimits(t *model.Task, o Options, err error) error {
	none, isNone := errors.AsType[*limits.Error](err)
	unserved, isUnserved := errors.AsType[*solver.UnservedError](err)
	switch {
	case errors.Is(err, limits.ErrOverflow):
		return solver.ErrOverflow
	case errors.Is(err, limits.ErrContradiction):
		return solver.ErrContradiction
	case isUnserved:
		none = &limits.Error{Proven: unserved.Proven, Client: unserved.Client, Reason: unserved.Error()}
	case !isNone:
		return err
	}
	if !none.Counted {
		if plainer, ok := errors.AsType[*limits.Error](limits.Unreachable(t, solverLimits(o.Question(), t.Input))); ok {
			none = plainer
		}
		if o.MaxDistance > 0 {
			none.Reason += fmt.Sprintf(" (the greatest distance is %v)", o.MaxDistance)
		}
	}
	if none.Proven {
		return &UnservedError{Client: none.Client, Reason: none.Reason, kind: ErrInfeasible}
	}
	return &UnservedError{Client: none.Client, Reason: none.Reason, kind: ErrNotFound}
}

// loadsOf returns nil unless the question speaks of demands or sets a limit.
func loadsOf(q question.Question, result *Result) []float64 {
	if !q.HasLoads() {
		return nil
	}
	return limits.Loads(q.EachDemand(len(result.Labels)), result.Labels, max(len(result.Centers), len(result.Centroids)))
}

// withinReach returns the input with every pair beyond Options.MaxDistance made unreachable, so
// that nothing above it need know of that limit. Points stay points, and prune all the better.
func withinReach(in *layout.Input, o Options) *layout.Input {
	given, reach := points.Of(in), o.MaxDistance
	if given != nil { // a pair that lies just at the limit must not be lost to rounding
		reach = float64(reach*(1+1e-11)) + 2*given.AbsoluteError
	}
	limit := reach
	if in.Squared || o.Squared {
		limit = largestWithRoot(reach)
	}
	cut := func(value float64) float64 {
		if value > limit {
			return math.Inf(1)
		}
		return value
	}
	if given == nil {
		value := func(client, candidate int) float64 { return cut(in.Value(client, candidate)) }
		return &layout.Input{Clients: in.Clients, Candidates: in.Candidates, Value: value, Squared: in.Squared, ByClient: in.ByClient}
	}
	near := *given
	near.SquareFactor, near.Whole = 0, false
	near.Finish = cut
	near.Unfinish = func(value float64) float64 { return min(value, limit*(1+1e-9)) }
	if given.Finish != nil {
		near.Finish = func(norm float64) float64 { return cut(given.Finish(norm)) }
		near.Unfinish = func(value float64) float64 { return given.Unfinish(min(value, limit*(1+1e-9))) }
	}
	if given.FinishMany != nil {
		near.FinishMany = func(norms []float64) {
			given.FinishMany(norms)
			for at, value := range norms {
				norms[at] = cut(value)
			}
		}
	}
	return near.Input(in.Squared)
}

// largestWithRoot returns the largest number whose square root, as float64 rounds it, is at most root.
func largestWithRoot(root float64) float64 {
	square := min(root*root, math.MaxFloat64)
	for math.Sqrt(square) > root {
		square = math.Nextafter(square, 0)
	}
	for next := math.Nextafter(square, math.Inf(1)); math.Sqrt(next) <= root; next = math.Nextafter(next, math.Inf(1)) {
		square = next
	}
	return square
}
