package solver

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/team"
	"github.com/dualfit/dualfit/layout"
)

// runGreedy is the paper's algorithm over the whole matrix. For K centres it searches
// for the price, repairs the count and ends with swap search.
func (s *search) runGreedy() (core.Outcome, error) {
	const mostRuns = 16
	if err := s.costs.Check(); err != nil {
		return core.Outcome{}, err
	}
	if s.K > 0 {
		if _, _, err := s.seed(); err != nil || math.IsInf(s.bestCost, 1) {
			return core.Outcome{}, err
		}
	}
	outcome := s.searchPrice(s.costs, s.Input.Candidates, s.goal, nil, s.firstPrice(), mostRuns)
	if s.K == 0 {
		s.best = outcome.Opened
		if _, err := s.offerAny(outcome.Opened); err != nil {
			return outcome, err
		}
	}
	if s.Machine.Team.Stopped() {
		return outcome, team.ErrStopped
	}
	s.report("greedy")
	if err := s.priceAlpha(outcome.Alpha); err != nil || s.K == 0 {
		return outcome, err
	}
	return outcome, s.swapAll(outcome.Opened)
}

// priceAlpha takes the bound from α. Lemma 8 makes α/Γ feasible; a larger share often proves more.
func (s *search) priceAlpha(alpha []float64) error {
	level := make([]float32, len(alpha))
	for share, first := 1/s.Greedy.Factor, s.proof.bound; share < 1; share *= 1.25 {
		for j := range level {
			level[j] = float32(min(share*alpha[j], ceiling))
		}
		before := s.proof.bound
		if _, err := s.price(level); err != nil || before > first && s.proof.bound == before {
			return err // the bound is concave in the share
		}
	}
	return nil
}

// wideGap is more than the linear program's own gap is in practice.
const wideGap = 0.05

// rescue takes answers and bounds from the greedy over the whole matrix, after a search
// that stalled at a wide gap. Many duplicates can stall the ascent, but not the greedy.
func (s *search) rescue() error {
	const mostRuns, mostRescuedCells = 10, 1e10
	if s.cells() > mostRescuedCells && s.within(s.Greedy.Factor-1) {
		return nil
	}
	goal := s.goal
	high := min(s.bestCost, ceiling) // no further centre saves more
	low := high / float64(s.Input.Candidates) / s.Greedy.Factor
	for run := 0; run < mostRuns && !s.within(wideGap) && (run == 0 || s.K > 0); run++ {
		price := math.Sqrt(low) * math.Sqrt(high)
		if s.K > 0 {
			goal.Opening = layout.Filled(s.Input.Candidates, price)
		}
		outcome := s.Greedy.Run(s.Machine.Team, s.costs, goal, nil)
		if s.Machine.Team.Stopped() {
			return team.ErrStopped
		}
		if _, err := s.offerAny(s.complete(outcome.Opened)); err != nil {
			return err
		}
		if err := s.priceAlpha(outcome.Alpha); err != nil {
			return err
		}
		if len(outcome.Opened) > s.K {
			low = price
		} else {
			high = price
		}
	}
	if s.within(wideGap) {
		return nil
	}
	return s.swapAll(s.best)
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
		s.report("swap")
		for seen := 0; seen < count && pool.Has(int32(next)); seen++ {
			next, idle = (next+1)%count, idle+1
		}
		if s.bestCost < before*(1-1e-7) || !slices.Equal(centers, s.best) && solution.Cost() > before {
			idle = 0
		}
		centers = s.best
	}
	return nil
}
