package solver_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// bestPartition returns the k-means optimum of a few weighted points, by trying every labelling.
func bestPartition(points [][]float64, weights []float64, k int) float64 {
	best := math.Inf(1)
	for code := range int(math.Pow(float64(k), float64(len(points)-1))) {
		mass, sums, cost := make([]float64, k), make([][2]float64, k), 0.0
		for j, p := range points {
			label := code % k
			code /= k
			mass[label] += weights[j]
			sums[label][0], sums[label][1] = sums[label][0]+weights[j]*p[0], sums[label][1]+weights[j]*p[1]
			cost += weights[j] * (p[0]*p[0] + p[1]*p[1])
		}
		for label, s := range sums {
			cost -= (s[0]*s[0] + s[1]*s[1]) / max(mass[label], 1e-300)
		}
		best = min(best, cost)
	}
	return best
}

func TestFreeCentersAgainstBruteForce(t *testing.T) {
	t.Parallel()
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 4))
		points := trial.Tabulate(8, 2, func(_, _ int) float64 { return float64(random.IntN(12)) })
		weights := trial.Tabulate(1, 8, func(_, _ int) float64 { return float64(random.IntN(4)) })[0]
		k := 1 + random.IntN(3)
		r := trial.SolveAndVerify(t, trial.Must(dualfit.FromPoints(points, dualfit.Euclidean)), dualfit.Options{K: k, Weights: weights, FreeCenters: true})
		if best := bestPartition(points, weights, k); r.LowerBound > best+1e-9 || math.Abs(r.Cost-best) > 1e-9 || r.Centers != nil {
			t.Errorf("seed %d: bound %v, cost %v and centres %v, for the optimum %v", seed, r.LowerBound, r.Cost, r.Centers, best)
		}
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
		{plain, dualfit.Options{K: 2, Fixed: []int{0}}},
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
