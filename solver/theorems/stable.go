package theorems

import (
	"math"
	"math/rand/v2"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/core/paper"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/workset"
)

// stable is Theorem 3: local search, and then trials of paper.Repair, with local search
// again after each that saves anything.
func stable(inst *model.Instance, set *workset.Set, best *search.Best, random *rand.Rand, trials int) error {
	err := search.LocalOptimum(inst, set, best, random)
	for found := true; found && err == nil && trials > 0 && !math.IsInf(best.Cost, 1); {
		found, trials, err = repair(inst, set, best, random, trials)
		if found && err == nil {
			best.Report("repair")
			err = search.SwapAll(inst, set, best, best.Centers)
		}
	}
	return err
}

// repair makes trials until one improves the best answer, and returns how many are left.
func repair(inst *model.Instance, set *workset.Set, best *search.Best, random *rand.Rand, trials int) (found bool, left int, err error) {
	if err := listAll(set, best, random, inst.Goal.K, best.Centers, best.Centers); err != nil {
		return false, 0, err
	}
	t := inst.Task
	exchanges := paper.Repair{
		Lists: set.Lists, Members: set.Pool.Members, Radius: set.Radius, Penalty: set.Penalty, Goal: set.Goal,
		Costs: inst.Costs, Squared: t.Squared(), Epsilon: t.Epsilon, Random: random,
	}
	before := best.Cost
	found, left = exchanges.Search(t.Machine.Team, set.Pool.Places(best.Centers), trials, func(solution *core.Solution) bool {
		_, err = best.OfferListed(set, solution)
		return err != nil || best.Cost < before
	})
	if t.Machine.Team.Stopped() {
		err = team.ErrStopped
	}
	return found, left, err
}

// listAll makes a working set for some centres, with the radii of an answer: every
// candidate, or as many as fit, by chance.
func listAll(set *workset.Set, best *search.Best, random *rand.Rand, k int, centers, answer []int32) error {
	ranks, err := best.Evaluate(answer)
	if err != nil {
		return err
	}
	set.Fit(ranks)
	pool := set.NewPool(centers)
	needed := len(pool.Members)
	pool.Fill(pool.Candidates()/2, random)
	pool.Fill(pool.Candidates(), random)
	return set.Build(pool, needed, min(max(needed, k)+1, pool.Candidates()))
}
