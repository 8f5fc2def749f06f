package solver

import (
	"cmp"
	"slices"
	"time"

	"github.com/dualfit/dualfit/core/kmeans"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/storage"
)

const (
	// draftTolerance is the default for Task.Tolerance.
	draftTolerance = 3e-4
	// mostProvenDraft is the most pairs at which a draft of free centres still gets a bound.
	mostProvenDraft = 1 << 20
)

// FreeBudget returns the work that an effort allows for free centres that start from an answer among the points.
func FreeBudget(e model.Effort) kmeans.Budget {
	switch e {
	case model.Draft, model.Fast:
		return kmeans.Budget{Descents: 2, Share: 1e-4}
	case model.Thorough:
		return kmeans.Budget{Tolerance: draftTolerance, Rounds: 20, Trials: 30, Descents: 20}
	}
	return kmeans.Budget{Tolerance: draftTolerance, Rounds: 4, Trials: 12, Descents: 6, Share: 1e-6}
}

// solveFree finds free centres with no limits. Every effort begins with a draft, which reads no pairs of points.
// The others then solve among the points, for a bound and for a second start, and keep the cheaper answer.
func solveFree(t model.Task) (answer model.Answer, build time.Duration, err error) {
	if err := storage.CheckBudget(&t); err != nil {
		return answer, 0, err
	}
	answer = searchFree(&t, t.Start, kmeans.Budget{Tolerance: cmp.Or(t.Tolerance, draftTolerance)})
	if !t.Machine.Team.Stopped() && (t.Effort != model.Draft || t.Cells() <= mostProvenDraft) {
		reportFree(&t, "draft", answer)
		if answer, build, err = proveFree(t, answer); err != nil {
			return answer, build, err
		}
	} else {
		answer.Dual = make([]float64, t.Input.Clients)
	}
	switch {
	case t.Machine.Team.Stopped():
		answer.Stop = model.Interrupted
	case answer.Within(model.ClosedGap):
		answer.Stop = model.Optimal
	case answer.Within(t.Gap):
		answer.Stop = model.GapMet
	default:
		answer.Stop = model.Spent
	}
	reportFree(&t, "centroids", answer)
	return answer, build, nil
}

func reportFree(t *model.Task, stage string, answer model.Answer) {
	if t.Progress != nil {
		t.Progress(stage, answer.Cost, answer.Bound)
	}
}

// proveFree gives a draft a bound, and perhaps better centres.
func proveFree(t model.Task, best model.Answer) (answer model.Answer, build time.Duration, err error) {
	amongPoints, factor := t, freeFactor(&t)
	if t.Progress != nil {
		amongPoints.Progress = func(stage string, cost, bound float64) {
			t.Progress(stage, min(cost, best.Cost), min(bound/factor, best.Cost))
		}
	}
	if answer, build, err = solvePlainly(amongPoints); err != nil {
		return answer, build, err
	}
	if !t.Machine.Team.Stopped() || answer.Cost < best.Cost {
		if other := searchFree(&t, answer.Centers, FreeBudget(t.Effort)); other.Cost <= best.Cost {
			best = other
		}
	}
	answer.Centers, answer.Centroids = nil, best.Centroids
	answer.Labels, answer.Cost = best.Labels, best.Cost
	answer.Bound = min(answer.Bound/factor, answer.Cost)
	if answer.Bound < 0x1p-1022 { // among subnormal numbers, dividing may round up
		answer.Bound = 0
	}
	return answer, build, nil
}

// searchFree returns centroids, labels and cost. The fixed centres come first, in ascending order.
func searchFree(t *model.Task, start []int32, budget kmeans.Budget) model.Answer {
	fixed := slices.Sorted(slices.Values(t.Fixed))
	others := slices.DeleteFunc(slices.Clone(start), func(i int32) bool {
		_, isFixed := slices.BinarySearch(fixed, i)
		return isFixed
	})
	cloud := kmeans.Cloud{Vectors: *points.Of(t.Input).Clients, Weights: t.Weights, Shape: freeShape(t)}
	goal := kmeans.Goal{K: t.K, Start: append(fixed, others...), Fixed: len(fixed), Seed: t.Seed}
	budget.Memory = t.Memory
	found := kmeans.Solve(t.Machine, cloud, goal, budget)
	return model.Answer{Centroids: found.Coordinates, Labels: found.Labels, Cost: found.Cost}
}

func freeShape(t *model.Task) kmeans.Shape {
	switch {
	case points.Of(t.Input).Finish == nil: // of the two metrics that centres can be free in, only cosine has one
		return kmeans.Flat
	case t.Squared():
		return kmeans.SphereSquared
	}
	return kmeans.Sphere
}

// freeFactor returns how many times more the best centres among the points can cost than the
// best free ones. docs/proof.md has the argument.
func freeFactor(t *model.Task) float64 {
	if freeShape(t) == kmeans.SphereSquared {
		return 8
	}
	return 2
}
