package search

import (
	"math"
	"math/rand/v2"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/workset"
)

// Greedy is the paper's algorithm over the whole matrix. For K centres it searches
// for the opening cost, repairs the count and ends with swap search.
func Greedy(inst *model.Instance, set *workset.Set, best *Best, random *rand.Rand) (core.Outcome, error) {
	t := inst.Task
	const mostRuns = 16
	if err := inst.Costs.Check(); err != nil {
		return core.Outcome{}, err
	}
	if t.K > 0 {
		if _, err := Seed(inst, best, random); err != nil || math.IsInf(best.Cost, 1) {
			return core.Outcome{}, err
		}
	}
	outcome := GreedyForK(t, inst.Costs, t.Input.Candidates, inst.Goal, nil, GuessOpeningCost(t, best.Cost), mostRuns)
	if t.K == 0 {
		best.Centers = outcome.Opened
		if _, err := best.Evaluate(outcome.Opened); err != nil {
			return outcome, err
		}
	}
	if t.Machine.Team.Stopped() {
		return outcome, team.ErrStopped
	}
	best.Report("greedy")
	if err := priceAlpha(inst, set, best, outcome.Alpha); err != nil || t.K == 0 {
		return outcome, err
	}
	return outcome, SwapAll(inst, set, best, outcome.Opened)
}

// WideGap is more than the linear program's own gap is in practice.
const WideGap = 0.05

// Rescue takes answers and bounds from the greedy over the whole matrix, after a search
// that stalled at a wide gap. Many duplicates can stall the ascent, but not the greedy.
func Rescue(inst *model.Instance, set *workset.Set, best *Best) error {
	t := inst.Task
	const mostRuns, mostRescuedCells = 10, 1e9
	if t.Cells() > mostRescuedCells && best.Within(t.Greedy.Factor-1) {
		return nil
	}
	goal := inst.Goal
	high := min(best.Cost, core.MaxLevel) // no further centre saves more
	low := high / float64(t.Input.Candidates) / t.Greedy.Factor
	for run := 0; run < mostRuns && !best.Within(WideGap) && (run == 0 || t.K > 0); run++ {
		opening := math.Sqrt(low) * math.Sqrt(high)
		if t.K > 0 {
			goal.Opening = layout.Filled(t.Input.Candidates, opening)
		}
		outcome := t.Greedy.Run(t.Machine.Team, inst.Costs, goal, nil)
		if t.Machine.Team.Stopped() {
			return team.ErrStopped
		}
		if _, err := best.Evaluate(t.Complete(outcome.Opened)); err != nil {
			return err
		}
		if err := priceAlpha(inst, set, best, outcome.Alpha); err != nil {
			return err
		}
		if len(outcome.Opened) > t.K {
			low = opening
		} else {
			high = opening
		}
	}
	if best.Within(WideGap) {
		return nil
	}
	return SwapAll(inst, set, best, best.Centers)
}
