package auto

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/sparse"
	"github.com/dualfit/dualfit/solver/workset"
)

// reachEveryone replaces seeds that leave a client unserved by centres that do not, if it
// finds some. It updates the seeds' ranks.
func reachEveryone(inst *model.Instance, seeds *search.Seeds, set *workset.Set, best *search.Best, random *rand.Rand) error {
	listed, err := listEveryPair(inst, set, best, random)
	if err != nil || !listed {
		return err
	}
	if err := sparse.Reach(inst, set, best, random); err != nil {
		return err
	}
	seeds.Ranks, err = best.Evaluate(best.Centers)
	return err
}

// improveSparse ends a plan's work with the search of package sparse, if unreachable pairs bind.
func improveSparse(inst *model.Instance, plan model.Plan, set *workset.Set, best *search.Best, random *rand.Rand) error {
	if best.Within(plan.SparseGap) {
		return nil
	}
	ranks, err := best.Evaluate(best.Centers)
	if err != nil || !reachIsScarce(inst, ranks, len(best.Centers)) {
		return err
	}
	listed, err := listEveryPair(inst, set, best, random)
	if err != nil || !listed || math.IsInf(best.Cost, 1) {
		return err
	}
	return sparse.Improve(inst, set, best, random, plan.SparseGap, plan.SparseWork)
}

// reachIsScarce reports whether unreachable pairs leave some client fewer than three of the
// centres that gave the ranks.
func reachIsScarce(inst *model.Instance, ranks layout.Ranks, centers int) bool {
	if centers < 3 {
		return reachableShare(inst) < 1
	}
	for j, third := range ranks.Third {
		if third == layout.Infinity && inst.Goal.Weight[j] > 0 {
			return true
		}
	}
	return false
}

// reachableShare estimates the share of pairs that are reachable.
func reachableShare(inst *model.Instance) float64 {
	clients, candidates := inst.Costs.Dims()
	samples := int(min(1024, 4*inst.Task.Cells()))
	random := rand.New(rand.NewPCG(1, 4))
	reachable := 0
	for range samples {
		if inst.Task.Reaches(random.IntN(clients), random.IntN(candidates)) {
			reachable++
		}
	}
	return float64(reachable) / float64(samples)
}

// listEveryPair makes the set list every reachable pair, and reports whether they fit.
func listEveryPair(inst *model.Instance, set *workset.Set, best *search.Best, random *rand.Rand) (bool, error) {
	if reachableShare(inst)*inst.Task.Cells() > inst.ListBytes/layout.EntryBytes {
		return false, nil
	}
	pool := set.NewPool(best.Centers)
	pool.Fill(pool.Candidates(), random)
	set.NextRadius = layout.Filled[float32](len(inst.Goal.Weight), core.MaxLevel)
	set.Growth = max(set.Growth, 2)
	if err := rebuild(set, best, pool, len(best.Centers)); err != nil {
		return false, err
	}
	return pool.Complete() && slices.Min(set.Radius) >= core.MaxLevel, nil
}
