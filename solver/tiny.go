package solver

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
)

// isTiny reports whether the effort allows trying every answer. Branch and bound is faster than that.
func isTiny(t *model.Task) bool { return !t.Branches && isTinyAt(t, t.Effort) }

// hasFewAnswers reports whether a task is tiny once its copies are merged, and small enough for a tree, which lists them all.
func hasFewAnswers(t *model.Task) bool {
	const mostCells = 1 << 26
	return t.Cells() <= mostCells && isTinyAt(&arrangeForSpeed(t).task, model.Thorough)
}

func isTinyAt(t *model.Task, effort model.Effort) bool {
	free, answers := t.Input.Candidates-len(t.Fixed), 1.0
	if t.K == 0 {
		answers = math.Ldexp(1, min(free, 100))
	}
	// C(free+1, more) counts the partial answers too.
	for more := 1; more <= t.K-len(t.Fixed) && answers < 1e30; more++ {
		answers *= float64(free+2-more) / float64(more)
	}
	const mostCells = 1 << 20
	return t.Cells() <= mostCells && answers*float64(t.Input.Clients) <= t.PlanAt(effort).BruteForceSteps
}

// tryAll returns the optimum in float64, or nil if it is infinite or the solve is stopped.
func tryAll(t *model.Task) []int32 {
	n := t.Input.Clients
	var order []int32 // the fixed candidates first
	order = append(order, t.Fixed...)
	costs := make([][]float64, t.Input.Candidates)
	for i := range costs {
		costs[i] = make([]float64, n)
		for j := range n {
			if w := t.Weight(j); w > 0 {
				costs[i][j] = w * t.Cost(j, int32(i))
			}
		}
		if !slices.Contains(t.Fixed, int32(i)) {
			order = append(order, int32(i))
		}
	}
	var best, chosen []int32
	lowest, nearest := math.Inf(1), [][]float64{layout.Filled(n, math.Inf(1))}
	var extend func(from int, paid float64)
	extend = func(from int, paid float64) {
		depth, last := len(chosen), len(order)-max(1, t.K-len(chosen))
		if depth < len(t.Fixed) {
			last = from
		}
		if len(nearest) == depth+1 {
			nearest = append(nearest, make([]float64, n))
		}
		for at := from; at <= last && !t.Machine.Team.Stopped(); at++ {
			i, opening, total := order[at], paid, 0.0
			if t.K == 0 {
				opening += t.Opening[i]
			}
			for j, cost := range costs[i] {
				nearest[depth+1][j] = min(nearest[depth][j], cost)
				total += nearest[depth+1][j]
			}
			chosen = append(chosen[:depth], i)
			if depth+1 >= max(t.K, len(t.Fixed)) && total+opening < lowest {
				best, lowest = slices.Clone(chosen), total+opening
			}
			if depth+1 != t.K {
				extend(at+1, opening)
			}
		}
	}
	extend(0, 0)
	return best
}
