// Package proof turns levels that a search has priced in float32 into a dual and a bound
// that hold in exact arithmetic.
//
// It is an implementation detail of package dualfit and may change.
package proof

import (
	"math"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
)

// Priced is levels whose bids were summed for every candidate, in an instance's units.
type Priced struct {
	Level []float32
	Sums  []float64
	Bound float64 // before any allowance for rounding
}

// Proven is a dual and its bound, in the input's units.
type Proven struct {
	Dual  []float64
	Bound float64
	// Bids is at least each candidate's bid sum at Dual, in temporary memory. It is nil if nothing was priced.
	Bids []float64
}

// Prove returns a dual, and a bound that is true in exact arithmetic. It works harder near
// cost, which is that of an answer, in the input's units. It may lower priced's levels.
//
// A stored cost may be too high by a share CostError, which would hide part of a bid.
// Lowering each level by that share makes up for it: every true bid at the dual is
// then at most the bid that the kernels saw.
func Prove(inst *model.Instance, priced Priced, cost float64) Proven {
	t := inst.Task
	dual := make([]float64, t.Input.Clients)
	if priced.Level == nil {
		return Proven{Dual: dual}
	}
	trimCopies(inst, priced)
	for j, level := range priced.Level {
		dual[j] = dualOf(inst, float64(level)*(1-layout.CostError))
	}
	proven := conclude(t, dual, sumsAtMost(inst, priced, 0))
	bound := proven.Bound
	nearlyClosed := bound >= cost*(1-1e-4) && bound < cost
	// Repricing also wins back most of what costs from products fall short by.
	asked := 1 + t.Plan().Gap
	nearlyProven := cost > bound*asked && cost < bound*(asked+2*inst.Shortfall)
	if (nearlyClosed || nearlyProven) && !t.Machine.Team.Stopped() {
		if tight := reprice(inst, priced); tight.Bound > bound {
			proven = tight
		}
	}
	if up := math.Ceil(proven.Bound); up > proven.Bound && proven.Bound < cost && !t.FreeCenters && inst.Whole() {
		proven.Bound = up
	}
	return proven
}

// conclude lowers a dual, so that its bids at the exact distances are at most the given sums,
// which are for the computed ones.
func conclude(t *model.Task, dual, sums []float64) Proven {
	off, squared := t.CostError(), t.Squared()
	for j, level := range dual {
		dual[j] = max(0, float64(level*(1-off.Share()))-off.Beside(level, squared))
	}
	return Proven{dual, Bound(t, dual, sums), sums}
}

// dualOf returns a level in the input's units. Among the smallest float64 numbers, a level
// can round up and a cost down by more than any share of itself, so it is lowered for both.
func dualOf(inst *model.Instance, level float64) float64 {
	return max(0, min(math.Ldexp(level, inst.Costs.Exponent()), math.MaxFloat64)-0x1p-1072)
}

// trimCopies keeps the bound from paying again for each copy of a merged candidate.
// It lowers levels alone, so the other candidates' sums stay high enough.
func trimCopies(inst *model.Instance, priced Priced) {
	if len(inst.Task.Copies) == 0 {
		return
	}
	copied := core.NewPool(inst.Task.Input.Candidates)
	copied.Add(inst.Task.Copies...)
	var collector core.Collector
	core.Collect(&collector, &inst.Goal, priced.Sums)
	cutoff := collector.Cutoff(&inst.Goal)
	for _, i := range collector.Chosen {
		if copied.Has(i) && !inst.Task.Machine.Team.Stopped() {
			list := inst.Costs.Below(0, int(i), priced.Level, layout.Infinity)
			core.Trim(list, priced.Level, inst.Goal.Weight, cutoff+float64(inst.Goal.OpeningCost(i)*(1-2*layout.SumError)))
			priced.Sums[i] = core.BidSum(list, priced.Level, inst.Goal.Weight)
		}
	}
}

// sumsAtMost returns upper bounds on the true bid sums, each raised by slack, in the input's units.
func sumsAtMost(inst *model.Instance, priced Priced, slack float64) []float64 {
	// Each client's cost and bid can each lose the smallest float32 to underflow.
	slack += float64(len(priced.Level)) * 0x1p-147
	sums := layout.Temporary[float64](inst.Task.Machine.Team, len(priced.Sums))
	for i, sum := range priced.Sums {
		sums[i] = math.Ldexp(float64(sum*(1+layout.SumError))+slack, inst.Unit)
	}
	return sums
}

// reprice prices the candidates that decide the bound again in float64, at the levels
// as they were found. It pays where float32's allowance is much of the gap.
func reprice(inst *model.Instance, priced Priced) Proven {
	t, level := inst.Task, priced.Level
	dual := make([]float64, len(level))
	radius := make([]float32, len(level))
	for j, l := range level {
		dual[j] = dualOf(inst, float64(l))
		radius[j] = float32(l*(1+2*layout.CostError)) + 0x1p-126
	}
	sums := sumsAtMost(inst, priced, 2*layout.CostError*inst.Goal.Total(level))
	exact, goal := make([]bool, len(sums)), core.Goal{K: t.K, Opening: t.Opening, Fixed: t.Fixed}
	var collector core.Collector
	for range 8 {
		core.Collect(&collector, &goal, sums)
		t.Machine.Team.Run(len(collector.Chosen), func(worker, at int) {
			i := collector.Chosen[at]
			if exact[i] || t.Machine.Team.Stopped() {
				return
			}
			var bids model.Sum
			for _, j := range inst.Costs.Below(worker, int(i), radius, layout.Infinity).Clients {
				bids.Add(float64(t.Weight(int(j)) * max(0, dual[j]-t.Cost(int(j), i))))
			}
			sums[i], exact[i] = bids.Value(), true
		})
	}
	return conclude(t, dual, sums)
}
