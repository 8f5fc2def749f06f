package search

import (
	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/proof"
	"github.com/dualfit/dualfit/solver/workset"
)

// Price sums every candidate's bids at some levels, and offers the bound that they give.
// It returns that bound, and the sums net of opening costs, which the next call overwrites. It makes
// a pass over the matrix unless the set's lists hold every bid.
func Price(inst *model.Instance, set *workset.Set, best *Best, level []float32) (net []float64, bound float64, err error) {
	return PriceBeside(inst, set, best, level, func() {})
}

// PriceBeside is Price, with a job to do during the pass, as for [layout.PriceBeside].
// The job must keep the set's lists, and it sees the best bound from before the pass.
func PriceBeside(inst *model.Instance, set *workset.Set, best *Best, level []float32, job func()) (net []float64, bound float64, err error) {
	workers := inst.Task.Machine.Team
	sums := layout.Temporary[float64](workers, inst.Task.Input.Candidates)
	if set.HoldsBids(level) {
		workers.Overlap(job, func() { set.Price(level, sums) })
	} else if err := layout.PriceBeside(inst.Costs, level, inst.Goal.Weight, sums, job); err != nil {
		return nil, 0, err
	}
	collector := &best.collector
	bound = inst.Goal.Total(level) - core.Collect(collector, &inst.Goal, sums)
	if bound > best.Dual.Bound {
		best.Dual = proof.Priced{Level: layout.TemporaryCopy(workers, level), Sums: sums, Bound: bound}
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
