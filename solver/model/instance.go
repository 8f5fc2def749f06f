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
	// Tiles is what Costs reads, if the costs are stored.
	Tiles *layout.Matrix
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

// IsDear reports whether a value takes much longer to compute than a stored cost takes to read.
func IsDear(in *layout.Input) bool { return in.Work.Pair > 2*ReadWork }

// ReadWork is the time that reading one stored cost takes, out of order and in the units of layout.Work.
const ReadWork = 10

// Estimator returns the quickest way to one cost in the input's units, for a search that reads many
// out of order, and whether it reads tiles. Those hold costs as the kernels see them, so no claim may rest on them.
func (inst *Instance) Estimator() (estimate func(client int, candidate int32) float64, fromTiles bool) {
	const fewCells = 1 << 12 // the searches are exhaustive here, and tell apart what float32 cannot
	tiles, exponent := inst.Tiles, inst.Costs.Exponent()
	if tiles == nil || !IsDear(inst.Task.Input) || inst.Task.Cells() <= fewCells || max(exponent, -exponent) > 800 {
		return inst.Task.Cost, false
	}
	unit := math.Ldexp(1, exponent)
	return func(client int, candidate int32) float64 { return float64(tiles.At(client, int(candidate))) * unit }, true
}
