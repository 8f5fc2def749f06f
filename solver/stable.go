package solver

import (
	"math"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
)

// stable is Theorem 3: local search, and then trials of core.Repair, with local search
// again after each that saves anything.
func (s *search) stable(trials int) error {
	err := s.localSearch()
	for found := true; found && err == nil && trials > 0 && !math.IsInf(s.bestCost, 1); {
		if found, trials, err = s.repair(trials); found && err == nil {
			s.report("repair")
			err = s.swapAll(s.best)
		}
	}
	return err
}

// repair makes trials until one improves the best answer, and returns how many are left.
func (s *search) repair(trials int) (found bool, left int, err error) {
	if err := s.listAll(s.best, s.best); err != nil {
		return false, 0, err
	}
	set := &s.set
	repair := core.Repair{
		Lists: set.lists, Members: set.pool.Members, Radius: set.radius, Penalty: set.penalty, Goal: set.goal,
		Costs: s.costs, Squared: s.squared(), Epsilon: s.Epsilon, Random: s.random,
	}
	before := s.bestCost
	found, left = repair.Search(s.Machine.Team, set.pool.Places(s.best), trials, func(solution *core.Solution) bool {
		_, err = s.offerListed(solution)
		return err != nil || s.bestCost < before
	})
	if s.Machine.Team.Stopped() {
		err = team.ErrStopped
	}
	return found, left, err
}

// listAll makes a working set for some centres, with the reach of an answer: every
// candidate, or as many as fit, by chance.
func (s *search) listAll(centers, answer []int32) error {
	ranks, err := s.offerAny(answer)
	if err != nil {
		return err
	}
	s.set.fit(ranks)
	pool := s.newPool(centers)
	needed := len(pool.Members)
	pool.Fill(s.Input.Candidates/2, s.random)
	pool.Fill(s.Input.Candidates, s.random)
	return s.set.build(pool, needed, min(max(needed, s.K)+1, s.Input.Candidates))
}
