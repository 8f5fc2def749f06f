// Package search holds the stages that several algorithms share: seeding, pricing, the
// greedy over the whole matrix and swap search over all candidates. Each takes what it
// works on as arguments, and offers what it finds to a Best.
//
// It is an implementation detail of package dualfit and may change.
package search

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/proof"
	"github.com/dualfit/dualfit/solver/workset"
)

// Best is the best answer and the best bound so far, in an instance's units. Stages offer
// to it as they go, so an interrupted search loses nothing.
type Best struct {
	Centers []int32 // nil before the first offer
	Cost    float64
	Dual    proof.Priced
	// Milestone is the record as a lower effort would have left it, or nil. Float32 may
	// rank the two wrongly, so the final answer compares them in float64.
	Milestone *Best
	// WasMisled says that the search took a matrix for symmetric that is only nearly so. Its costs were then slightly off.
	WasMisled bool

	inst      *model.Instance
	nearest   []float32      // scratch space for OfferListed
	collector core.Collector // and for Price
}

// NewBest returns a record with no answer and a bound of 0.
func NewBest(inst *model.Instance) *Best {
	best := &Best{Cost: math.Inf(1), inst: inst}
	best.collector.Team = inst.Task.Machine.Team
	return best
}

// KeepMilestone sets Milestone to the record as it stands.
func (b *Best) KeepMilestone() {
	kept := *b
	b.Milestone = &kept
}

// Offer keeps centres if they are the cheapest so far.
func (b *Best) Offer(centers []int32, cost float64) {
	if cost < b.Cost || b.Centers == nil {
		b.Centers, b.Cost = slices.Clone(centers), cost
	}
}

// Evaluate reads the costs of centres and offers them. It returns their ranks.
func (b *Best) Evaluate(centers []int32) (layout.Ranks, error) {
	ranks := layout.NewRanks(len(b.inst.Goal.Weight))
	err := b.inst.Costs.Open(centers, ranks)
	if err == nil {
		b.Offer(centers, b.inst.Goal.Cost(centers, ranks.First))
	}
	return ranks, err
}

// OfferListed offers a solution on the working set, and returns its true cost. The
// clients who pay a penalty there get their true costs, and a next radius that covers them.
func (b *Best) OfferListed(set *workset.Set, solution *core.Solution) (float64, error) {
	centers := pick.At(set.Pool.Members, solution.Centers())
	if b.nearest == nil {
		b.nearest = layout.Scratch[float32](b.inst.Task.Machine.Team, len(set.Radius))
	}
	nearest := b.nearest
	var unlisted []int32
	for j := range nearest {
		var center int32
		center, nearest[j], _ = solution.Service(j)
		if center < 0 && b.inst.Goal.Weight[j] > 0 {
			unlisted = append(unlisted, int32(j))
		}
	}
	if len(unlisted) > 0 {
		if err := b.inst.Costs.Serve(unlisted, centers, nearest); err != nil {
			return 0, err
		}
	}
	for _, j := range unlisted {
		if nearest[j] == layout.Infinity {
			set.Widen(int(j), float32(min(16*max(float64(set.Radius[j]), b.Cost), core.MaxLevel)))
		} else {
			set.Widen(int(j), nearest[j])
		}
	}
	cost := b.inst.Goal.Cost(centers, nearest)
	if len(centers) > 0 {
		b.Offer(centers, cost)
	}
	return cost, nil
}

// Report tells the task's caller that a stage has ended, once there is a finite cost.
func (b *Best) Report(stage string) {
	if progress := b.inst.Task.Progress; progress != nil && !math.IsInf(b.Cost, 1) {
		progress(stage, math.Ldexp(b.Cost, b.inst.Unit), math.Ldexp(min(b.Dual.Bound, b.Cost), b.inst.Unit))
	}
}

// Within reports whether the answer is proven within a gap, with a margin for the
// allowances that the final bound will pay.
func (b *Best) Within(gap float64) bool {
	const margin = 1e-4
	bound := b.Dual.Bound
	if gap > 2*margin {
		// The final proof can win back most of a shortfall, so a narrow gap need not hold all of it.
		return b.Cost <= bound*(1+gap-margin-min(b.inst.Shortfall, gap/4))
	}
	if b.Cost <= bound*(1+max(gap/2, 1e-7)) {
		return true
	}
	// Where all costs are integers, the final bound is rounded up.
	return math.Ldexp(b.Cost-bound, b.inst.Unit) < 0.9 && b.inst.Whole()
}
