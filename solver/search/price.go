package search

import (
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/proof"
	"github.com/dualfit/dualfit/solver/workset"
)

// Price sums every candidate's bids at some levels, and offers the bound that they give.
// It returns that bound, and the sums net of opening costs, which the next call overwrites. It makes
// a pass over the matrix unless the set's lists hold every bid.
func Price(inst *model.Instance, set *workset.Set, best *Best, level []float32) (net []float64, bound float64, err error) {
	sums := make([]float64, inst.Task.Input.Candidates)
	if !set.Price(inst.Task.Machine.Team, level, sums) {
		if err := inst.Costs.Price(level, inst.Goal.Weight, sums); err != nil {
			return nil, 0, err
		}
	}
	collector := &best.collector
	bound = inst.Goal.Total(level) - core.Collect(collector, &inst.Goal, sums)
	if bound > best.Dual.Bound {
		best.Dual = proof.Priced{Level: slices.Clone(level), Sums: sums, Bound: bound}
	}
	best.Report("price")
	return collector.Net, bound, nil
}

// priceAlpha takes the bound from α. Lemma 8 makes α/Γ feasible; a larger share often proves more.
func priceAlpha(inst *model.Instance, set *workset.Set, best *Best, alpha []float64) error {
	level := make([]float32, len(alpha))
	for share, first := 1/inst.Task.Greedy.Factor, best.Dual.Bound; share < 1; share *= 1.25 {
		for j := range level {
			level[j] = float32(min(share*alpha[j], core.MaxLevel))
		}
		before := best.Dual.Bound
		if _, _, err := Price(inst, set, best, level); err != nil || before > first && best.Dual.Bound == before {
			return err // the bound is concave in the share
		}
	}
	return nil
}
