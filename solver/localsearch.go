package solver

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
)

// localSearch finds a local optimum over all candidates, from the start or from seeds.
func (s *search) localSearch() error {
	if s.K == 1 && len(s.Fixed) == 0 {
		center, err := s.bestSingle()
		if err == nil {
			_, err = s.offerAny([]int32{center})
		}
		return err
	}
	if _, _, err := s.seed(); err != nil {
		return err
	}
	return s.swapAll(s.best)
}

// bestSingle returns the best answer of one centre.
func (s *search) bestSingle() (int32, error) {
	const size = 16
	savings, everyone := make([]float64, s.Input.Candidates), layout.Filled(s.Input.Clients, layout.Infinity)
	counting := 0
	for _, w := range s.goal.Weight {
		if w > 0 {
			counting++
		}
	}
	err := s.Machine.Team.Try(team.Parts(len(savings), size), func(worker, task int) error {
		from, to := team.Part(len(savings), size, task)
		for i := from; i < to; i++ {
			if s.Machine.Team.Stopped() {
				return team.ErrStopped
			}
			list, unreached := s.costs.Below(worker, i, everyone, layout.Infinity), counting
			for at, j := range list.Clients {
				if w := s.goal.Weight[j]; w > 0 {
					savings[i], unreached = savings[i]-float64(float64(w)*float64(list.Costs[at])), unreached-1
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

// swapAll repairs centres to K, if set, and improves them by swaps with every candidate,
// a working set at a time, until a whole turn saves nothing.
func (s *search) swapAll(centers []int32) error {
	var solution core.Solution
	count := s.Input.Candidates
	for next, idle := 0, 0; idle < count; {
		ranks, err := s.offerAny(s.best)
		if err != nil {
			return err
		}
		s.set.fit(ranks)
		// No move that saves leaves one client with the whole cost. Looking further would
		// only drown small savings in the rounding of large losses.
		for j, w := range s.goal.Weight {
			if w > 0 {
				s.set.reach[j] = float32(min(float64(s.set.reach[j]), s.bestCost/float64(w)))
			}
		}
		pool := s.newPool(s.best, centers)
		needed := len(pool.Members)
		for at := 0; at < count && len(pool.Members) < needed+s.poolSize(); at++ {
			pool.Add(int32((next + at) % count))
		}
		if err := s.set.build(pool, needed, min(needed+1, count)); err != nil {
			return err
		}
		slots, before := layout.Sequence(len(pool.Members)), s.bestCost
		solution.Bind(s.set.lists, s.set.goal, s.set.penalty)
		solution.Set(pool.Places(slices.Concat(s.Fixed, centers)))
		if s.K > 0 {
			solution.Fit(s.K, slots)
		}
		solution.Improve(s.Machine, slots, 100)
		if _, err := s.offerListed(&solution); err != nil {
			return err
		}
		if s.bestCost == before && solution.Cost() < before {
			// Lists are exact for one move from their centres, and may have misled the later ones.
			solution.Set(pool.Places(s.best))
			solution.MoveOnce(slots)
			if _, err := s.offerListed(&solution); err != nil {
				return err
			}
		}
		if s.report("swap"); s.Machine.Team.Stopped() {
			return team.ErrStopped
		}
		for seen := 0; seen < count && pool.Has(int32(next)); seen++ {
			next, idle = (next+1)%count, idle+1
		}
		if s.bestCost < before || !slices.Equal(centers, s.best) && solution.Cost() > before {
			idle = 0
		}
		centers = s.best
	}
	return nil
}
