package solver

import (
	"math"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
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
		if _, _, err := s.price(level); err != nil || before > first && s.proof.bound == before {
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
	const mostRuns, mostRescuedCells = 10, 1e9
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
