package dualfit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/budget"
	"github.com/dualfit/dualfit/internal/question"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/storage"
)

// The options' values in the terms of the packages below. The options are checked first.
var (
	layoutRoundings = map[question.Rounding]layout.Rounding{
		question.RoundNone: layout.RoundNone, question.RoundDown: layout.RoundDown,
		question.RoundNearest: layout.RoundNearest, question.RoundUp: layout.RoundUp,
	}
	solverAlgorithms = map[Algorithm]model.Algorithm{
		Auto: model.Auto, Greedy: model.Greedy, LocalSearch: model.LocalSearch,
		Bicriteria: model.Bicriteria, Stable: model.Stable, Paper: model.Paper,
	}
	solverEfforts = map[Effort]model.Effort{
		Standard: model.Standard, Fast: model.Fast, Thorough: model.Thorough, Exact: model.Standard, Draft: model.Draft,
	}
)

// newTask checks options against a problem, and puts both in the solver's terms.
func newTask(ctx context.Context, p *Problem, o Options) (t model.Task, err error) {
	q, err := checkedQuestion(ctx, p, o)
	if err = cmp.Or(checkSearch(o), err); err != nil {
		return t, err
	}
	clients, candidates := p.Dims()
	t = model.Task{
		Input: &p.input, Cache: &p.cache, Greedy: core.ForSquares(),
		K: q.K, Opening: question.ForEach(q.OpeningCosts, candidates), FreeCenters: q.FreeCenters,
		Rule:      p.rule(q, q.Objective == question.Means),
		Algorithm: solverAlgorithms[o.Algorithm], Epsilon: cmp.Or(o.Epsilon, 0.1), Tolerance: o.Tolerance,
		Effort: solverEfforts[o.Effort], Branches: o.Effort == Exact, Proof: o.Proof, Gap: o.Gap, Seed: o.Seed, Memory: o.Memory,
		Forecast: o.Forecast,
	}
	if !q.NearestServes() {
		t.Limits = model.Limits{
			Demand: q.EachDemand(clients), Outliers: q.Outliers,
			Least: question.ForEach(q.MinLoads, candidates), Most: question.ForEach(q.Capacities, candidates),
		}
	}
	if q.Objective == question.Median {
		t.Greedy = core.ForDistances()
	}
	if len(q.Weights) > 0 {
		t.Weights = q.Weights
	}
	err = setCenters(&t, q.Fixed, o.Start, candidates)
	return t, err
}

// rule returns the way from the problem's values to a question's distances, or to their squares.
func (p *Problem) rule(q question.Question, squares bool) layout.Rule {
	return layout.NewRule(p.input.Squared || q.Squared, layoutRoundings[q.Round], squares).Within(q.MaxDistance, p.input.Error)
}

// checkSearch checks the options that say how hard to try, and on what.
func checkSearch(o Options) error {
	switch {
	case !(o.Gap >= 0):
		return badField("gap", fmt.Sprintf("found %v, expected 0 or more", o.Gap))
	case !(o.Tolerance >= 0 && o.Tolerance <= 1):
		return badField("tolerance", fmt.Sprintf("found %v, expected a share from 0 to 1", o.Tolerance))
	case o.Tolerance > 0 && (!o.FreeCenters || o.Question().LimitsLoads()):
		return badField("tolerance", "found it with centres among the candidates or with limits, expected free centres alone")
	case o.TimeLimit < 0:
		return badField("time-limit", fmt.Sprintf("found %v, expected 0 or more", o.TimeLimit))
	case o.Threads < 0:
		return badField("threads", fmt.Sprintf("found %d, expected 0 or more", o.Threads))
	case o.Memory < 0:
		return badField("memory", fmt.Sprintf("found %d, expected 0 or more", o.Memory))
	case o.Algorithm == Stable && !(o.Epsilon >= 0 && o.Epsilon <= math.MaxFloat64):
		return badField("epsilon", fmt.Sprintf("found %v, expected a finite number above 0", o.Epsilon))
	case o.Algorithm != Stable && !(o.Epsilon >= 0 && o.Epsilon < 1.0/6):
		return badField("epsilon", fmt.Sprintf("found %v, expected a number above 0 and below 1/6", o.Epsilon))
	case o.Effort != Exact && o.Proof != nil:
		return badField("proof", fmt.Sprintf("found the effort %v, expected exact: the other efforts have their proof in the result", o.Effort))
	}
	return cmp.Or(effortWords.check(o.Effort), kernelsWords.check(o.Kernels), algorithmWords.check(o.Algorithm))
}

// setCenters gives the task its fixed and starting centres, each once.
func setCenters(t *model.Task, fixed, start []int, candidates int) error {
	pool := core.NewPool(candidates)
	for _, center := range fixed {
		pool.Add(int32(center))
		t.Fixed = slices.Clip(pool.Members)
	}
	for _, center := range start {
		if center < 0 || center >= candidates {
			return badField("start", fmt.Sprintf("found %d, expected a candidate from 0 to %d", center, candidates-1))
		}
		pool.Add(int32(center))
	}
	t.Start = pool.Members[len(t.Fixed):]
	if t.K > 0 && len(pool.Members) > t.K {
		return badField("start", fmt.Sprintf("found %d centres with the fixed ones, expected at most k = %d", len(pool.Members), t.K))
	}
	return nil
}

// A tileKey is equal for the solves that use the same tiles.
type tileKey struct {
	input *layout.Input
	rule  layout.Rule
}

// ledger shares the free memory among all the solves of the process.
var ledger budget.Ledger[tileKey]

// claimMemory gives a task the default budget if it has none, and keeps other solves from
// counting on that memory until release is called. It waits while they leave too little.
func claimMemory(ctx context.Context, t *model.Task) (release func()) {
	key := tileKey{t.Input, t.Rule}
	switch {
	case t.Memory > 0:
		return ledger.Record(t.Memory, key, storage.Need(t))
	case isSmall(t.Input) && !t.Branches:
		t.Memory = 64 << 20 // ample, and asking the system would take a good part of the solve
		return func() {}
	}
	t.Memory, release = ledger.Claim(ctx.Done(), key, storage.Need(t))
	return release
}

func isSmall(in *layout.Input) bool {
	coordinates := points.Of(in)
	return max(in.Clients, in.Candidates) <= 1000 && (coordinates == nil || coordinates.Dims <= 100)
}
