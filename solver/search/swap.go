package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/workset"
)

// LocalOptimum finds a local optimum over all candidates, from the start or from seeds.
func LocalOptimum(inst *model.Instance, set *workset.Set, best *Best, random *rand.Rand) error {
	t := inst.Task
	if t.K == 1 && len(t.Fixed) == 0 {
		center, err := BestSingle(inst)
		if err == nil {
			_, err = best.Evaluate([]int32{center})
		}
		return err
	}
	if _, err := Seed(inst, best, random); err != nil {
		return err
	}
	return SwapAll(inst, set, best, best.Centers)
}

// BestSingle returns the best answer of one centre.
func BestSingle(inst *model.Instance) (int32, error) {
	t := inst.Task
	const size = 16
	savings, everyone := make([]float64, t.Input.Candidates), layout.Filled(t.Input.Clients, layout.Infinity)
	counting := 0
	for _, w := range inst.Goal.Weight {
		if w > 0 {
			counting++
		}
	}
	err := t.Machine.Team.Try(team.Parts(len(savings), size), func(worker, task int) error {
		from, to := team.Part(len(savings), size, task)
		for i := from; i < to; i++ {
			if t.Machine.Team.Stopped() {
				return team.ErrStopped
			}
			list, unreached := inst.Costs.Below(worker, i, everyone, layout.Infinity), counting
			for at, j := range list.Clients {
				if w := inst.Goal.Weight[j]; w > 0 {
					savings[i] -= float64(float64(w) * float64(list.Costs[at]))
					unreached--
				}
			}
			if unreached > 0 {
				savings[i] = math.Inf(-1)
			}
		}
		return nil
	})
	return core.Highest(savings, 1)[0], err
}

// SwapAll repairs centres to K, if set, and improves them by swaps with every candidate,
// a working set at a time, until a whole turn saves nothing.
func SwapAll(inst *model.Instance, set *workset.Set, best *Best, centers []int32) error {
	t, solution := inst.Task, &set.Solution
	count := t.Input.Candidates
	for next, idle := 0, 0; idle < count; {
		ranks, err := best.Evaluate(best.Centers)
		if err != nil {
			return err
		}
		set.Fit(ranks)
		// A move that saves cannot make one client cost more than the whole answer does now.
		// A longer radius would only drown small savings in the rounding of large losses.
		for j, w := range inst.Goal.Weight {
			if w > 0 {
				set.NextRadius[j] = float32(min(float64(set.NextRadius[j]), best.Cost/float64(w)))
			}
		}
		pool := set.NewPool(best.Centers, centers)
		needed := len(pool.Members)
		for at := 0; at < count && len(pool.Members) < needed+set.UsualSize(len(best.Centers)); at++ {
			pool.Add(int32((next + at) % count))
		}
		if err := set.Build(pool, needed, min(needed+1, count)); err != nil {
			return err
		}
		places, before := layout.Sequence(len(pool.Members)), best.Cost
		solution.Set(pool.Places(slices.Concat(t.Fixed, centers)))
		if t.K > 0 {
			solution.Fit(t.K, places)
		}
		solution.Improve(t.Machine, places, 100)
		if _, err := best.OfferListed(set, solution); err != nil {
			return err
		}
		if best.Cost == before && solution.Cost() < before {
			// Lists are exact for one move from their centres, and may have misled the later ones.
			solution.Set(pool.Places(best.Centers))
			solution.MoveOnce(places)
			if _, err := best.OfferListed(set, solution); err != nil {
				return err
			}
		}
		best.Report("swap")
		if t.Machine.Team.Stopped() {
			return team.ErrStopped
		}
		for seen := 0; seen < count && pool.Has(int32(next)); seen++ {
			next = (next + 1) % count
			idle++
		}
		if best.Cost < before || !slices.Equal(centers, best.Centers) && solution.Cost() > before {
			idle = 0
		}
		centers = best.Centers
	}
	return nil
}
