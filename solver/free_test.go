package solver_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// freeCosts are the costs under which centres may be free.
var freeCosts = []struct {
	metric    dualfit.Metric
	objective dualfit.Objective
}{{dualfit.Euclidean, dualfit.Means}, {dualfit.Cosine, dualfit.Median}, {dualfit.Cosine, dualfit.Means}}

func TestFreeCentersAgainstBruteForce(t *testing.T) {
	t.Parallel()
	for seed := range uint64(sample.Size(18, 240, 1500)) {
		random, cost := rand.New(rand.NewPCG(seed, 4)), freeCosts[seed%3]
		points := trial.Tabulate(7, 2+random.IntN(2), func(_, _ int) float64 { return float64(random.IntN(12)) - 3.5 })
		c := trial.Case{Problem: trial.Must(dualfit.FromPoints(points, cost.metric))}
		c.Rows = trial.Distances(c.Problem)
		c.Options = dualfit.Options{K: 1 + random.IntN(3), Objective: cost.objective, FreeCenters: true}
		c.Options.Weights = drawAmounts(len(points), func() float64 { return float64(random.IntN(4)) })
		if seed%2 == 1 {
			c.Options.Fixed = random.Perm(len(points))[:1+random.IntN(c.Options.K)]
		}
		r, best := trial.SolveAndVerify(t, c.Problem, c.Options), c.FreeOptimum(points, cost.metric)
		allowed := best + 1e-9
		if cost == freeCosts[2] { // its centres have no formula, and no single point moves for its sake
			allowed = 1.25*best + 1e-9
		}
		if r.LowerBound > best+1e-9 || r.Cost < best-1e-9 || r.Cost > allowed || r.Centers != nil {
			t.Errorf("seed %d: bound %v, cost %v and centres %v, for the optimum %v", seed, r.LowerBound, r.Cost, r.Centers, best)
		}
	}
}

// Two near directions have the largest ratio between a centre on one and a centre between them.
func TestTheBoundForFreeCentersIsTightOnTheSphere(t *testing.T) {
	problem := trial.Must(dualfit.FromPoints([][]float64{{100, 1}, {100, -1}}, dualfit.Cosine))
	for _, objective := range []dualfit.Objective{dualfit.Means, dualfit.Median} {
		options := dualfit.Options{K: 1, Objective: objective, FreeCenters: true}
		r := trial.SolveAndVerify(t, problem, options)
		if r.Gap > 1e-3 || r.Gap < 1e-5 {
			t.Errorf("%v: gap %v", objective, r.Gap)
		}
		r.LowerBound, r.Gap = r.Cost, 0
		trial.WantError(t, dualfit.Verify(t.Context(), problem, options, r), dualfit.ErrClaim, "lower_bound")
	}
}

func TestVerifyRefusesMovedOrStretchedCentroids(t *testing.T) {
	points := [][]float64{{1, 0}, {1, 0}, {3, 4}, {0, 1}, {-1, 5}}
	for _, cost := range freeCosts {
		problem := trial.Must(dualfit.FromPoints(points, cost.metric))
		options := dualfit.Options{K: 3, Fixed: []int{1, 0}, Objective: cost.objective, FreeCenters: true}
		r := trial.SolveAndVerify(t, problem, options)
		if !slices.Equal(r.Centroids[0], points[0]) || !slices.Equal(r.Centroids[1], points[1]) {
			t.Fatalf("%v: the fixed centres are not first in %v", cost, r.Centroids)
		}
		r.Centroids[1] = []float64{0, -1} // it served nobody
		trial.WantError(t, dualfit.Verify(t.Context(), problem, options, r), dualfit.ErrClaim, "fixed centre 1")
		if cost.metric == dualfit.Cosine {
			r.Centroids[1] = []float64{2, 0}
			trial.WantError(t, dualfit.Verify(t.Context(), problem, options, r), dualfit.ErrClaim, "length")
		}
	}
}

// plantedSingles returns float32 points in tight groups of very unequal size, and the number of each one's group.
func plantedSingles(count, dims, groups int) (flat []float32, planted []int) {
	random := rand.New(rand.NewPCG(5, 6))
	middles := trial.Tabulate(groups, dims, func(_, _ int) float64 { return random.NormFloat64() })
	for j := range count {
		group := j / 2 // a sample is likely to miss a group of two
		if group >= groups {
			group = int(float64(groups/2) * math.Pow(random.Float64(), 3))
		}
		for _, x := range middles[group] {
			flat = append(flat, float32(x+1e-3*random.NormFloat64()))
		}
		planted = append(planted, group)
	}
	return flat, planted
}

func TestADraftOfFreeCentersFindsEveryPlantedGroup(t *testing.T) {
	t.Parallel()
	const k = 20
	for at, cost := range freeCosts {
		dims := []int{33, 9, 4}[at]
		flat, planted := plantedSingles(sample.Size(1100, 16500, 60000), dims, k)
		problem := trial.Must(dualfit.FromFlatPoints(flat, dims, cost.metric))
		options := dualfit.Options{K: k, Effort: dualfit.Draft, Fixed: []int{2}, Objective: cost.objective, FreeCenters: true}
		r := trial.SolveAndVerify(t, problem, options)
		for j, group := range planted {
			if r.Labels[j] != r.Labels[2*group] || j < 2*k && slices.Index(r.Labels, r.Labels[j]) != 2*group {
				t.Fatalf("%v: point %d of group %d has the label %d", cost, j, group, r.Labels[j])
			}
		}
		options.Threads, options.Kernels = 3, dualfit.Portable
		if other := trial.SolveAndVerify(t, problem, options); other.Cost != r.Cost || r.LowerBound != 0 {
			t.Errorf("%v: the costs are %v and %v, and the bound %v", cost, r.Cost, other.Cost, r.LowerBound)
		}
		toCentroids, all := trial.Must(problem.ToCentroids(r.Centroids)), slices.Sorted(slices.Values(rand.Perm(k)))
		if labels, err := dualfit.Assign(t.Context(), toCentroids, options, all); err != nil || !slices.Equal(labels, r.Labels) {
			t.Errorf("%v: Assign gives other labels, or %v", cost, err)
		}
	}
}

func TestFreeCentersThatAreStoppedAfterTheDraftKeepIt(t *testing.T) {
	t.Parallel()
	problem := trial.Blobs(1100, 0)
	draft := trial.SolveAndVerify(t, problem, dualfit.Options{K: 30, FreeCenters: true, Effort: dualfit.Draft})
	ctx, cancel := context.WithCancel(t.Context())
	options := dualfit.Options{K: 30, FreeCenters: true, Progress: func(dualfit.Progress) { cancel() }}
	r, err := dualfit.Solve(ctx, problem, options)
	if err != nil {
		t.Fatal(err)
	}
	if err := dualfit.Verify(t.Context(), problem, options, r); err != nil || r.Cost > draft.Cost || r.Stop != dualfit.StopCancelled {
		t.Errorf("cost %v after a draft of %v, stop %v, and Verify says %v", r.Cost, draft.Cost, r.Stop, err)
	}
}

func TestVerifyRefusesWrongCentroids(t *testing.T) {
	t.Parallel()
	problem := trial.Must(dualfit.FromFlatPoints([]float64{0, 1, 10, 11}, 1, dualfit.Euclidean))
	options := dualfit.Options{K: 2, FreeCenters: true}
	for claim, spoil := range map[string]func(*dualfit.Result){
		"cost":        func(r *dualfit.Result) { r.Centroids[0][0] += 0.1 },
		"labels":      func(r *dualfit.Result) { r.Labels[0] = 1 - r.Labels[0] },
		"centroids":   func(r *dualfit.Result) { r.Centroids[1] = []float64{1, 2} },
		"lower_bound": func(r *dualfit.Result) { r.Dual[0]-- },
	} {
		r := trial.SolveAndVerify(t, problem, options)
		if r.Cost != 1 || r.LowerBound < 0.99 {
			t.Fatalf("cost %v and bound %v, want 1 and half of 2", r.Cost, r.LowerBound)
		}
		spoil(r)
		trial.WantError(t, dualfit.Verify(t.Context(), problem, options, r), dualfit.ErrClaim, claim)
	}
}

func TestFreeCentersNeedPlainKMeans(t *testing.T) {
	t.Parallel()
	points := [][]float64{{0}, {1}, {5}}
	plain := trial.Must(dualfit.FromPoints(points, dualfit.Euclidean))
	for _, c := range []struct {
		problem *dualfit.Problem
		options dualfit.Options
	}{
		{trial.Must(dualfit.FromRows(trial.Distances(plain))), dualfit.Options{K: 2}},
		{trial.Must(dualfit.FromPoints(points, dualfit.Manhattan)), dualfit.Options{K: 2}},
		{trial.Must(dualfit.FromPointsAndCandidates(points, points, dualfit.Euclidean)), dualfit.Options{K: 2}},
		{plain, dualfit.Options{K: 2, Round: dualfit.RoundDown}},
		{plain, dualfit.Options{K: 2, Objective: dualfit.Median}},
		{plain, dualfit.Options{K: 2, Fixed: []int{0}, Capacities: []float64{2}}},
		{plain, dualfit.Options{K: 2, Algorithm: dualfit.Bicriteria}},
		{plain, dualfit.Options{OpeningCosts: []float64{1}}},
	} {
		c.options.FreeCenters = true
		_, err := dualfit.Solve(t.Context(), c.problem, c.options)
		trial.WantError(t, err, dualfit.ErrInput, "free centres")
	}
}

func TestProgressOfFreeCentersGivesTheirOwnBound(t *testing.T) {
	t.Parallel()
	problem := trial.Blobs(600, 0)
	for _, algorithm := range []dualfit.Algorithm{dualfit.Auto, dualfit.LocalSearch} {
		highest := 0.0
		r := trial.SolveAndVerify(t, problem, dualfit.Options{K: 20, FreeCenters: true, Algorithm: algorithm, Progress: func(state dualfit.Progress) {
			highest = max(highest, state.LowerBound)
		}})
		if math.Abs(highest/r.LowerBound-1) > 1e-3 {
			t.Errorf("%v: progress showed a bound of %v, and the result %v", algorithm, highest, r.LowerBound)
		}
	}
}
