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

// GreedyForK searches for one opening cost at which the greedy opens the goal's K centres,
// from a first guess. Often none gives K itself, so it returns the nearest of up to runs runs.
// If the goal has its own opening costs, there is one run, at those.
func GreedyForK(t *model.Task, columns layout.Columns, candidates int, goal core.Goal, penalty []float32, opening float64, runs int) core.Outcome {
	if goal.K == 0 {
		return t.Greedy.Run(t.Machine.Team, columns, goal, penalty)
	}
	miss := func(o core.Outcome) int { return max(len(o.Opened)-goal.K, goal.K-len(o.Opened)) }
	var best core.Outcome
	low, high := 0.0, math.Inf(1)
	for run := range runs {
		goal.Opening = layout.Filled(candidates, opening)
		outcome := t.Greedy.Run(t.Machine.Team, columns, goal, penalty)
		opened := len(outcome.Opened)
		if run == 0 || miss(outcome) < miss(best) {
			best = outcome
		}
		if opened > goal.K {
			low = opening
		} else {
			high = opening
		}
		if opened == goal.K || high <= low*1.001 || t.Machine.Team.Stopped() {
			break
		}
		// The count falls about as opening^(−2/3). Square roots, unlike math.Pow, round alike on every processor.
		ratio := max(float64(opened), 0.5) / float64(goal.K)
		for range 1 + run/3 { // a count that does not budge needs longer strides
			opening *= ratio * math.Sqrt(ratio)
		}
		if low > 0 && !math.IsInf(high, 1) && (run >= 3 || opening <= low || opening >= high) {
			opening = math.Sqrt(low) * math.Sqrt(high)
		}
	}
	return best
}

// GuessOpeningCost guesses the opening cost at which the greedy opens K centres, from the cost of any K.
func GuessOpeningCost(t *model.Task, cost float64) float64 {
	return min(cost, core.MaxLevel) / float64(max(t.K, 1)) / (2 * t.Greedy.Factor)
}
