package solver

import (
	"github.com/dualfit/dualfit/core/kmeans"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/solver/model"
)

// FreeBudget returns the work that an effort allows for free centres.
func FreeBudget(e model.Effort) kmeans.Budget {
	switch e {
	case model.Fast:
		return kmeans.Budget{Descents: 2, Share: 1e-4}
	case model.Thorough:
		return kmeans.Budget{Rounds: 20, Trials: 30, Descents: 20}
	}
	return kmeans.Budget{Rounds: 4, Trials: 12, Descents: 6, Share: 1e-6}
}

// freeCenters moves from an answer among the points to centroids. The best centres among
// the points cost at most twice the best free ones, so half of the bound holds for those.
func freeCenters(t *model.Task, a model.Answer) model.Answer {
	p := points.Of(t.Input)
	found := kmeans.Solve(t.Machine, kmeans.Cloud{Vectors: *p.Clients, Weights: t.Weights}, kmeans.Goal{K: t.K, Start: a.Centers, Seed: t.Seed}, FreeBudget(t.Effort))
	a.Centers = nil
	a.Centroids, a.Labels, a.Cost = found.Coordinates, found.Labels, found.Cost
	a.Bound = min(a.Bound/2, a.Cost)
	if a.Bound < 0x1p-1022 { // among subnormal numbers, halving may round up
		a.Bound = 0
	}
	switch {
	case t.Machine.Team.Stopped():
		a.Stop = model.Interrupted
	case a.Within(model.ClosedGap):
		a.Stop = model.Optimal
	case a.Within(t.Gap):
		a.Stop = model.GapMet
	default:
		a.Stop = model.Spent
	}
	if t.Progress != nil {
		t.Progress("centroids", a.Cost, a.Bound)
	}
	return a
}
