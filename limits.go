package dualfit

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/dualfit/dualfit/internal/check"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/solver"
	"github.com/dualfit/dualfit/solver/limits"
	"github.com/dualfit/dualfit/solver/model"
)

// firstLimit names a limit that needs package limits, or returns "".
func (o *Options) firstLimit() string {
	switch {
	case len(o.Capacities) > 0:
		return "a capacity"
	case len(o.MinLoads) > 0:
		return "a least load"
	case o.Outliers > 0:
		return "outliers"
	}
	return ""
}

// checkRealLimits checks capacities, least loads, demands, outliers and the greatest distance.
func checkRealLimits(p *Problem, o Options) error {
	clients, candidates := p.Dims()
	perCandidate := func(field string, amounts []float64) error {
		switch count := len(amounts); {
		case count > 1 && o.FreeCenters:
			return badField(field, "found one for each candidate with free centres, expected one number for all")
		case count > 1 && count != candidates:
			return badField(field, fmt.Sprintf("found %d, expected 1 or one for each of %d candidates", count, candidates))
		}
		return checkAmounts(field, amounts)
	}
	if err := errors.Join(perCandidate("capacity", o.Capacities), perCandidate("min-load", o.MinLoads), checkAmounts("demand", o.Demands), checkMaxDistance(o)); err != nil {
		return err
	}
	switch {
	case len(o.Demands) > 0 && len(o.Demands) != clients:
		return badField("demand", fmt.Sprintf("found %d, expected one for each of %d clients", len(o.Demands), clients))
	case o.Outliers < 0 || o.Outliers >= clients:
		return badField("outliers", fmt.Sprintf("found %d, expected 0 to %d, which is fewer than all clients", o.Outliers, clients-1))
	case o.FreeCenters && o.Outliers > 0:
		return badField("outliers", "outliers with free centres are not built; choose centres among the points")
	case o.FreeCenters && o.MaxDistance > 0:
		return badField("max-distance", "a greatest distance with free centres is not built; choose centres among the points")
	case o.firstLimit() != "" && o.Effort == Exact:
		return badField("effort", fmt.Sprintf("the effort exact with %s is not built; use thorough", o.firstLimit()))
	case o.firstLimit() != "" && o.Algorithm != Auto:
		return badField("algorithm", fmt.Sprintf("the algorithm %v with %s is not built; use the algorithm auto", o.Algorithm, o.firstLimit()))
	}
	if o.firstLimit() != "" || len(o.Demands) > 0 {
		total := 0.0
		for _, demand := range demands(o, clients) {
			total += demand
		}
		if total > 1e300 {
			return badField("demand", fmt.Sprintf("found a total of %v, expected at most 1e300", total))
		}
	}
	return nil
}

func checkMaxDistance(o Options) error {
	if !(o.MaxDistance >= 0 && o.MaxDistance <= math.MaxFloat64) {
		return badField("max-distance", fmt.Sprintf("found %v, expected a finite number above 0, or 0 for none", o.MaxDistance))
	}
	return nil
}

// demands returns what each client adds to a load.
func demands(o Options, clients int) []float64 {
	switch {
	case len(o.Demands) > 0:
		return o.Demands
	case len(o.Weights) > 0:
		return o.Weights
	}
	return layout.Filled(clients, 1.0)
}

// A taskSolver returns an answer and the time spent on laying out costs.
type taskSolver = func(model.Task) (model.Answer, time.Duration, error)

// underLimits returns what stands in for a solver under the options' limits, if they set any.
// A greatest distance is already part of the task's input, so only its errors need explaining.
func underLimits(plain taskSolver, o Options) taskSolver {
	if o.firstLimit() == "" && o.MaxDistance == 0 {
		return plain
	}
	return func(t model.Task) (answer model.Answer, build time.Duration, err error) {
		if o.firstLimit() == "" {
			answer, build, err = plain(t)
		} else {
			answer, build, err = solver.SolveWithin(t, solverLimits(o, t.Input))
		}
		return answer, build, explainLimits(&t, o, err)
	}
}

func solverLimits(o Options, in *layout.Input) limits.Limits {
	perCandidate := func(amounts []float64) []float64 {
		if len(amounts) == 0 {
			return nil
		}
		return slices.Repeat(amounts, in.Candidates/len(amounts))
	}
	return limits.Limits{Demand: demands(o, in.Clients), Least: perCandidate(o.MinLoads), Most: perCandidate(o.Capacities), Outliers: o.Outliers}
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
		if plainer, ok := errors.AsType[*limits.Error](limits.Unreachable(t, solverLimits(o, t.Input))); ok {
			none = plainer
		}
		if o.MaxDistance > 0 {
			none.Reason += fmt.Sprintf(" (the greatest distance is %v)", o.MaxDistance)
		}
	}
	if none.Proven {
		return &UnservedError{none.Client, none.Reason, ErrInfeasible}
	}
	return &UnservedError{none.Client, none.Reason, ErrNotFound}
}

// loadsOf returns nil unless the options speak of demands or set a limit.
func loadsOf(o Options, result *Result) []float64 {
	if o.firstLimit() == "" && o.MaxDistance == 0 && len(o.Demands) == 0 {
		return nil
	}
	return limits.Loads(demands(o, len(result.Labels)), result.Labels, max(len(result.Centers), len(result.Centroids)))
}

func checkerLimits(o Options) check.Limits {
	return check.Limits{Capacities: o.Capacities, MinLoads: o.MinLoads, Demands: o.Demands, Outliers: o.Outliers}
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
