package dualfit

import (
	"errors"
	"fmt"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/budget"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver"
)

// newTask checks options against a problem.
func newTask(p *Problem, o Options) (t solver.Task, err error) {
	if p == nil || p.input.Value == nil {
		return t, badField("problem", "found none, expected one made by FromPoints, FromMatrix or their like")
	}
	if err := checkSettings(p, o); err != nil {
		return t, err
	}
	t = solver.Task{
		Input: &p.input, Cache: &p.cache, Greedy: core.ForSquares(), K: o.K,
		Rule:       layout.NewRule(p.input.Squared || o.Squared, layout.Rounding(o.Round), o.Objective == Means),
		OnlyGreedy: o.Algorithm == Greedy, Effort: solver.Effort(o.Effort), Gap: o.Gap, Seed: o.Seed, Memory: o.Memory,
	}
	if o.Objective == Median {
		t.Greedy = core.ForDistances()
	}
	clients, candidates := p.Dims()
	if t.Memory == 0 && max(clients, candidates) <= 1000 {
		t.Memory = 64 << 20 // ample, and asking the system would take a good part of the solve
	} else if t.Memory == 0 {
		t.Memory = budget.Default() + p.cache.TileBytes() // which are no longer free
	}
	if t.Opening, err = openingPerCandidate(o, candidates); err != nil {
		return t, err
	}
	if len(o.Weights) > 0 {
		if len(o.Weights) != clients {
			return t, badField("weights", fmt.Sprintf("found %d, expected one for each of %d clients", len(o.Weights), clients))
		}
		if err := checkAmounts("weights", o.Weights); err != nil {
			return t, err
		}
		t.Weights = o.Weights
	}
	err = setCenters(&t, o, candidates)
	return t, err
}

func checkSettings(p *Problem, o Options) error {
	switch {
	case o.Squared && p.input.Points != nil:
		return badField("squared", "found points, expected a matrix or a function that gives squared distances")
	case !(o.Gap >= 0):
		return badField("gap", fmt.Sprintf("found %v, expected 0 or more", o.Gap))
	case o.TimeLimit < 0:
		return badField("time-limit", fmt.Sprintf("found %v, expected 0 or more", o.TimeLimit))
	case o.Threads < 0:
		return badField("threads", fmt.Sprintf("found %d, expected 0 or more", o.Threads))
	case o.Memory < 0:
		return badField("memory", fmt.Sprintf("found %d, expected 0 or more", o.Memory))
	}
	return errors.Join(objectiveWords.check(o.Objective), roundingWords.check(o.Round),
		algorithmWords.check(o.Algorithm), effortWords.check(o.Effort), kernelsWords.check(o.Kernels))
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
func setCenters(t *solver.Task, o Options, candidates int) error {
	pool := core.NewPool(candidates)
	for at, i := range slices.Concat(o.Fixed, o.Start) {
		field := "start"
		if at < len(o.Fixed) {
			field = "fixed"
		}
		if i < 0 || i >= candidates {
			return badField(field, fmt.Sprintf("found %d, expected a candidate from 0 to %d", i, candidates-1))
		}
		if pool.Add(int32(i)); field == "fixed" {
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
