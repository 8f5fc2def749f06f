package solver

import (
	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/layout/points"
)

// FreeBudget returns the work that an effort allows for free centres.
func (e Effort) FreeBudget() core.FreeBudget {
	switch e {
	case Fast:
		return core.FreeBudget{Descents: 2, Share: 1e-4}
	case Thorough:
		return core.FreeBudget{Rounds: 20, Trials: 30, Descents: 20}
	}
	return core.FreeBudget{Rounds: 4, Trials: 12, Descents: 6, Share: 1e-6}
}

// freeCenters moves from an answer among the points to centroids. The best centres among
// the points cost at most twice the best free ones, so half of the bound holds for those.
func (t *Task) freeCenters(a Answer) Answer {
	p := points.Of(t.Input)
	found := core.FreeCenters(t.Machine, core.Cloud{Coordinates: p.Clients, Dims: p.Dims, Weights: t.Weights}, a.Centers, t.Effort.FreeBudget(), t.Seed)
	a.Centers, a.Centroids, a.Labels, a.Cost = nil, found.Coordinates, found.Labels, found.Cost
	if a.Bound = min(a.Bound/2, a.Cost); a.Bound < 0x1p-1022 { // halving may round up down here
		a.Bound = 0
	}
	switch {
	case t.Machine.Team.Stopped():
		a.Stop = Interrupted
	case a.Cost <= a.Bound*(1+closed):
		a.Stop = Optimal
	case a.Cost <= a.Bound*(1+t.Gap):
		a.Stop = GapMet
	default:
		a.Stop = Spent
	}
	if t.Progress != nil {
		t.Progress("centroids", a.Cost, a.Bound)
	}
	return a
}
