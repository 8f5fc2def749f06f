package solver

import (
	"math"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/layout"
)

// searchPrice runs the greedy at up to runs prices, from a first guess, and returns the
// run whose number of centres is nearest to the goal's K. Often no price gives K itself.
// With opening costs there is one run, at those.
func (t *Task) searchPrice(columns layout.Columns, candidates int, goal core.Goal, penalty []float32, price float64, runs int) core.Outcome {
	if goal.K == 0 {
		return t.Greedy.Run(t.Machine.Team, columns, goal, penalty)
	}
	var best core.Outcome
	low, high := 0.0, math.Inf(1)
	for run := range runs {
		goal.Opening = layout.Filled(candidates, price)
		outcome := t.Greedy.Run(t.Machine.Team, columns, goal, penalty)
		opened := len(outcome.Opened)
		if run == 0 || abs(opened-goal.K) < abs(len(best.Opened)-goal.K) {
			best = outcome
		}
		if opened > goal.K {
			low = price
		} else {
			high = price
		}
		if opened == goal.K || high <= low*1.001 || t.Machine.Team.Stopped() {
			break
		}
		// The count falls about as price^(−2/3). Square roots round alike on every processor.
		ratio := max(float64(opened), 0.5) / float64(goal.K)
		for range 1 + run/3 { // a count that does not budge needs longer strides
			price *= ratio * math.Sqrt(ratio)
		}
		if low > 0 && !math.IsInf(high, 1) && (run >= 3 || price <= low || price >= high) {
			price = math.Sqrt(low) * math.Sqrt(high)
		}
	}
	return best
}

// firstPrice guesses the price that opens K centres from the cost of any K.
func (s *search) firstPrice() float64 {
	return min(s.bestCost, ceiling) / float64(max(s.K, 1)) / (2 * s.Greedy.Factor)
}
