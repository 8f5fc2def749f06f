package search

import (
	"math"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
)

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
