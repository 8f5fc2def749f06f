package solver

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
)

// A search holds the best answer and the best proof of one attempt at a task.
type search struct {
	*Task
	costs  layout.Costs
	goal   core.Goal
	unit   int // a total in the goal's units is 2^unit in the input's
	random *rand.Rand
	set    workingSet

	best     []int32
	bestCost float64
	proof    proof

	wholeKnown, isWhole bool
}

func newSearch(t *Task, costs layout.Costs, spareBytes float64) *search {
	s := &search{Task: t, costs: costs, random: rand.New(rand.NewPCG(t.Seed, 1)), bestCost: math.Inf(1)}
	s.goal, s.unit = t.goal(costs.Exponent())
	s.set = newWorkingSet(costs, s.goal, t.Machine.Team.Size(), int(spareBytes/layout.EntryBytes))
	return s
}

func (s *search) run() (Answer, error) {
	var greedy core.Outcome
	var stop Stop
	var err error
	if s.Algorithm == Greedy {
		greedy, err = s.runGreedy()
	} else {
		stop, err = s.refine()
	}
	if err == nil {
		err = s.costs.Check()
	}
	if err != nil && err != team.ErrStopped {
		return Answer{}, err
	}
	if s.best == nil {
		s.best = s.Start
	}
	if s.best = s.complete(s.best); !s.costs.Confirm(s.best) {
		if s.set.pool = nil; err == nil { // the search was misled
			s.best, s.bestCost = nil, math.Inf(1)
			return s.run()
		}
	}
	answer, err2 := s.answerFor(s.best, &s.set)
	if err2 != nil {
		return answer, err2
	}
	if s.Algorithm == Auto && err == nil {
		answer = s.exactRivals(answer)
	}
	s.prove(&answer)
	for j, alpha := range greedy.Alpha {
		greedy.Alpha[j] = math.Ldexp(alpha, s.costs.Exponent())
	}
	answer.Alpha, answer.Opened, answer.Stop = greedy.Alpha, greedy.Opened, stop
	switch {
	case err != nil:
		answer.Stop = Interrupted
	case answer.Cost <= answer.Bound*(1+closed):
		answer.Stop = Optimal
	case s.Algorithm == Auto && answer.Cost <= answer.Bound*(1+s.plan().gap):
		answer.Stop = GapMet
	case stop == GapMet: // float32 cannot prove the last of it
		answer.Stop = Stalled
	}
	return answer, nil
}

// exactRivals compares the answer in float64 with the start, and with every answer of a tiny problem.
func (s *search) exactRivals(answer Answer) Answer {
	var rivals [][]int32
	if len(s.Start) > 0 {
		rivals = append(rivals, s.complete(s.Start))
	}
	if s.isTiny() {
		rivals = append(rivals, s.complete(s.tryAll()))
	}
	for _, centers := range rivals {
		if !s.costs.Confirm(centers) {
			s.set.pool = nil
		}
		if rival, err := s.answerFor(centers, &s.set); err == nil && rival.Cost < answer.Cost {
			answer = rival
		}
	}
	return answer
}

// offer keeps centres that are the best so far.
func (s *search) offer(centers []int32, cost float64) {
	if cost < s.bestCost || s.best == nil {
		s.best, s.bestCost = slices.Clone(centers), cost
	}
}

// offerAny is offer for centres of unknown cost. It returns their ranks.
func (s *search) offerAny(centers []int32) (layout.Ranks, error) {
	ranks := layout.NewRanks(s.Input.Clients)
	err := s.costs.Open(centers, ranks)
	if err == nil {
		s.offer(centers, s.goal.Cost(centers, ranks.First))
	}
	return ranks, err
}

// price returns each candidate's bid sum net of its price, and the bound that levels give.
func (s *search) price(level []float32) (net []float64, bound float64, err error) {
	sums := make([]float64, s.Input.Candidates)
	if !s.set.price(s.Machine.Team, level, sums) {
		if err := s.costs.Price(level, s.goal.Weight, sums); err != nil {
			return nil, 0, err
		}
	}
	var collector core.Collector
	if bound = s.goal.Total(level) - core.Collect(&collector, &s.goal, sums); bound > s.proof.bound {
		s.proof = proof{slices.Clone(level), sums, bound}
	}
	s.report("price")
	return collector.Net, bound, nil
}

func (s *search) report(stage string) {
	if s.Progress != nil && !math.IsInf(s.bestCost, 1) {
		s.Progress(stage, math.Ldexp(s.bestCost, s.unit), math.Ldexp(min(s.proof.bound, s.bestCost), s.unit))
	}
}

// within reports whether the best answer is proven within a gap, with a margin for
// the allowances that the final bound will pay.
func (s *search) within(gap float64) bool {
	const margin = 1e-4
	bound := s.proof.bound
	if gap > 2*margin {
		return s.bestCost <= bound*(1+gap-margin)
	}
	return s.bestCost <= bound*(1+max(gap/2, 1e-7)) || math.Ldexp(s.bestCost-bound, s.unit) < 0.9 && s.whole()
}
