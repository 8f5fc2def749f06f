package model

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/layout"
)

// An Instance is a task with its costs laid out and scaled to float32. Searches work in its units.
type Instance struct {
	Task  *Task
	Costs layout.Costs
	Goal  core.Goal
	// Unit says that a total of 1 here is 2^Unit in the input's units.
	Unit int
	// ListBytes is what near lists may take.
	ListBytes float64
	// Shortfall estimates the share by which Costs understate the cost of a good answer.
	// It is 0 unless they come from products.
	Shortfall float64

	wholeKnown, whole bool
}

// NewInstance scales a task's weights and opening costs to match its costs.
func NewInstance(t *Task, costs layout.Costs, listBytes float64) *Instance {
	goal := core.Goal{Weight: layout.Filled[float32](t.Input.Clients, 1), Weighted: t.Weights != nil, K: t.K, Fixed: t.Fixed}
	unit := costs.Exponent()
	if goal.Weighted {
		_, shift := math.Frexp(slices.Max(t.Weights))
		for j, w := range t.Weights {
			goal.Weight[j] = 0
			if w > 0 {
				// A weight that is too high overstates bids, which keeps the bound true.
				goal.Weight[j] = float32(max(math.Ldexp(w, -shift), 0x1p-126))
			}
		}
		unit += shift
	}
	if t.K == 0 {
		goal.Opening = make([]float64, len(t.Opening))
		for i, opening := range t.Opening {
			// An opening cost that is too low keeps the bound true as well.
			goal.Opening[i] = min(math.Ldexp(opening, -unit), 0x1p500)
		}
	}
	return &Instance{Task: t, Costs: costs, Goal: goal, Unit: unit, ListBytes: listBytes}
}

// Whole reports whether every answer is known to cost an integer.
func (inst *Instance) Whole() bool {
	if !inst.wholeKnown {
		inst.whole, inst.wholeKnown = inst.findWhole(), true
	}
	return inst.whole
}

func (inst *Instance) findWhole() bool {
	const mostCellsToRead = 1 << 16
	t := inst.Task
	if t.FractionalWeights || slices.ContainsFunc(t.Weights, HasFraction) || slices.ContainsFunc(t.Opening, HasFraction) {
		return false
	}
	if inst.Costs.Whole() {
		return true
	}
	if t.Cells() > mostCellsToRead || t.mayHideFractions() {
		return false
	}
	for j := range t.Input.Clients {
		for i := range int32(t.Input.Candidates) {
			if cost := t.Cost(j, i); HasFraction(cost) || math.IsInf(cost, 1) {
				return false
			}
		}
	}
	return true
}

// HasFraction reports whether a number is not whole.
func HasFraction(x float64) bool { return x != math.Floor(x) }
