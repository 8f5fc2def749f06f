package dualfit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
)

// The options' values in the terms of the packages below. The options are checked first.
var (
	layoutRoundings = map[Rounding]layout.Rounding{
		RoundNone: layout.RoundNone, RoundDown: layout.RoundDown, RoundNearest: layout.RoundNearest, RoundUp: layout.RoundUp,
	}
	solverAlgorithms = map[Algorithm]model.Algorithm{
		Auto: model.Auto, Greedy: model.Greedy, LocalSearch: model.LocalSearch,
		Bicriteria: model.Bicriteria, Stable: model.Stable, Paper: model.Paper,
	}
	solverEfforts = map[Effort]model.Effort{Standard: model.Standard, Fast: model.Fast, Thorough: model.Thorough, Exact: model.Standard}
)

// newTask checks options against a problem.
func newTask(ctx context.Context, p *Problem, o Options) (t model.Task, err error) {
	if err := checkCosts(ctx, p, o); err != nil {
		return t, err
	}
	if err := errors.Join(checkLimits(o), checkAlgorithm(o), checkExact(o), checkFreeCenters(p, o), checkRealLimits(p, o)); err != nil {
		return t, err
	}
	t = model.Task{
		Input: &p.input, Cache: &p.cache, Greedy: core.ForSquares(), K: o.K,
		Rule:      layout.NewRule(p.input.Squared || o.Squared, layoutRoundings[o.Round], o.Objective == Means),
		Algorithm: solverAlgorithms[o.Algorithm], Epsilon: cmp.Or(o.Epsilon, 0.1), FreeCenters: o.FreeCenters,
		Effort: solverEfforts[o.Effort], Branches: o.Effort == Exact, Gap: o.Gap, Seed: o.Seed, Memory: o.Memory,
		SumTerms: p.sumTerms(),
	}
	if o.MaxDistance > 0 {
		t.Input, t.Cache = withinReach(t.Input, o), new(model.Cache)
	}
	if o.Objective == Median {
		t.Greedy = core.ForDistances()
	}
	_, candidates := p.Dims()
	t.Opening, err = openingPerCandidate(o, candidates)
	if err != nil {
		return t, err
	}
	if len(o.Weights) > 0 {
		t.Weights = o.Weights
	}
	err = setCenters(&t, o, candidates)
	return t, err
}

// openingPerCandidate returns nil if the options ask for K centres.
func openingPerCandidate(o Options, candidates int) ([]float64, error) {
	switch count := len(o.OpeningCosts); {
	case count == 0 && (o.K < 1 || o.K > candidates):
		return nil, badField("k", fmt.Sprintf("found %d, expected 1 to %d, the number of candidates", o.K, candidates))
	case count == 0:
		return nil, nil
	case o.K != 0:
		return nil, badField("k", "found both k and opening costs, expected one of them")
	case count == 1:
		return layout.Filled(candidates, o.OpeningCosts[0]), checkAmounts("opening-cost", o.OpeningCosts)
	case count != candidates:
		return nil, badField("opening-cost", fmt.Sprintf("found %d, expected 1 or one for each of %d candidates", count, candidates))
	}
	return o.OpeningCosts, checkAmounts("opening-cost", o.OpeningCosts)
}

// setCenters gives the task its fixed and starting centres, each once.
func setCenters(t *model.Task, o Options, candidates int) error {
	pool := core.NewPool(candidates)
	for at, i := range slices.Concat(o.Fixed, o.Start) {
		field := "start"
		if at < len(o.Fixed) {
			field = "fixed"
		}
		if i < 0 || i >= candidates {
			return badField(field, fmt.Sprintf("found %d, expected a candidate from 0 to %d", i, candidates-1))
		}
		pool.Add(int32(i))
		if field == "fixed" {
			t.Fixed = slices.Clip(pool.Members)
		}
	}
	t.Start = pool.Members[len(t.Fixed):]
	switch {
	case o.K > 0 && len(t.Fixed) > o.K:
		return badField("fixed", fmt.Sprintf("found %d fixed centres, expected at most k = %d", len(t.Fixed), o.K))
	case o.K > 0 && len(pool.Members) > o.K:
		return badField("start", fmt.Sprintf("found %d centres with the fixed ones, expected at most k = %d", len(pool.Members), o.K))
	}
	return nil
}
