package model

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
)

// HasFraction reports whether a number is not whole.
func HasFraction(x float64) bool { return x != math.Floor(x) }

// Whole reports whether every answer is known to cost an integer.
func (inst *Instance) Whole() bool {
	if !inst.wholeKnown {
		const mostCellsToRead = 1 << 16
		t := inst.Task
		inst.whole = t.hasWholeAmounts() && (inst.Costs.Whole() || t.Cells() <= mostCellsToRead && t.readsWhole(false))
		inst.wholeKnown = true
	}
	return inst.whole
}

// Whole reports whether every answer costs an integer. It may read every cost.
func (t *Task) Whole() bool {
	known := t.Rule.Rounds() || t.Rule.IsFlat() || t.Input.Source != nil && t.Input.Source.IsWhole(t.Rule)
	return t.hasWholeAmounts() && (known || t.readsWhole(true))
}

func (t *Task) hasWholeAmounts() bool {
	return !t.FractionalWeights && !slices.ContainsFunc(t.Weights, HasFraction) && !slices.ContainsFunc(t.Opening, HasFraction)
}

// readsWhole reads costs until it meets one that is no integer. If onlyPaid is set, it passes
// over those that no answer pays: of unreachable pairs, and of clients without weight.
func (t *Task) readsWhole(onlyPaid bool) bool {
	const side = 32
	if t.mayHideFractions() {
		return false
	}
	clients := slices.DeleteFunc(layout.Sequence(t.Input.Clients), func(j int32) bool { return onlyPaid && t.Weight(int(j)) == 0 })
	isNoInteger := func(cost float64) bool { return HasFraction(cost) || !onlyPaid && math.IsInf(cost, 1) }
	costs := make([]float64, side*side)
	for candidates := range slices.Chunk(layout.Sequence(t.Input.Candidates), side) {
		for some := range slices.Chunk(clients, side) {
			block := costs[:len(some)*len(candidates)]
			if onlyPaid && t.Machine.Team.Stopped() || t.Costs(some, candidates, block) != nil || slices.ContainsFunc(block, isNoInteger) {
				return false
			}
		}
	}
	return true
}

// mayHideFractions reports whether a cost that comes out whole may be so only by float64's
// rounding. A bound that was rounded up on the strength of such costs could be false.
func (t *Task) mayHideFractions() bool {
	p := points.Of(t.Input)
	switch {
	case t.Rule.Rounds() || t.Rule.IsFlat():
		return false
	case p == nil || p.Scalar:
		return t.Input.Error.HidesFractions
	}
	return t.Input.Error.Absolute > 0 || hasFractions(p.Clients) || hasFractions(p.Candidates)
}

func hasFractions(v *metric.Vectors) bool {
	return slices.ContainsFunc(v.Doubles, HasFraction) || slices.ContainsFunc(v.Singles, func(x float32) bool { return HasFraction(float64(x)) })
}
