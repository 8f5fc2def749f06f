package proof

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
)

// allowance, as a share of the sums in the bound, covers float64's own rounding.
const allowance = 2e-13

// Bound returns the bound for a dual, less the allowance, given at least the true bid sums.
func Bound(t *model.Task, dual, sums []float64) float64 {
	goal := core.Goal{K: t.K, Fixed: t.Fixed}
	sums = append(slices.Clip(sums), pick.At(sums, t.Copies)...)
	if t.K == 0 {
		goal.Opening = slices.Concat(t.Opening, pick.At(t.Opening, t.Copies))
	}
	var collector core.Collector
	collector.Team = t.Machine.Team
	core.Collect(&collector, &goal, sums)
	var bound, size model.Sum
	for j, level := range dual {
		term := float64(t.Weight(j) * level)
		bound.Add(term)
		size.Add(term)
	}
	for _, i := range collector.Chosen {
		bound.Add(-sums[i])
		size.Add(sums[i])
		if t.K == 0 {
			bound.Add(goal.Opening[i])
			size.Add(goal.Opening[i])
		}
	}
	// Verify allows for underflow per client, before any were merged.
	const mostClients = layout.MostLines
	underflow := mostClients * float64(len(collector.Chosen)+1) * 0x1p-1070
	if value := bound.Value() - float64(allowance*size.Value()) - underflow; value > 0 && !math.IsInf(value, 1) {
		return value
	}
	return 0
}
