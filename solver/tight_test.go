package solver_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// The linear program is tight on these shapes, so a wide gap is the search's own fault.
func TestShapesWithATightProgramAreProven(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	uniform := func(count, dims int) [][]float64 {
		return trial.Tabulate(count, dims, func(_, _ int) float64 { return 100 * random.Float64() })
	}
	sites := trial.Must(dualfit.FromPointsAndCandidates(uniform(150, 2), uniform(8000, 2), dualfit.Euclidean))
	for _, c := range []struct {
		name    string
		problem *dualfit.Problem
		options dualfit.Options
	}{
		{"many candidates", sites, dualfit.Options{K: 15}},
		{"many candidates in a matrix", trial.Matrix[float32](trial.Distances(sites), dualfit.RowMajor), dualfit.Options{K: 10}},
		{"many candidates at a price", sites, dualfit.Options{OpeningCosts: []float64{50}, Objective: dualfit.Median}},
		{"a line", trial.Euclidean(uniform(6000, 1)), dualfit.Options{K: 40}},
	}[:sample.Size(1, 4, 4)] {
		if result := trial.SolveAndVerify(t, c.problem, c.options); result.Gap > 0.01 {
			t.Errorf("%s: the gap is %v, want at most 1%%", c.name, result.Gap)
		}
	}
}

func TestDearCentersProveThePriceOfTheirRoom(t *testing.T) {
	const count, price, capacity = 60, 1e6, 300
	random := rand.New(rand.NewPCG(7, 8))
	options := dualfit.Options{OpeningCosts: []float64{price}, Capacities: []float64{capacity}, Effort: dualfit.Fast}
	total := 0.0
	for range count {
		options.Demands = append(options.Demands, float64(1+random.IntN(80)))
		total += options.Demands[len(options.Demands)-1]
	}
	if result := trial.SolveAndVerify(t, trial.Blobs(count, 1), options); result.LowerBound < price*total/capacity*(1-1e-6) {
		t.Errorf("the bound is %v, want at least %v", result.LowerBound, price*total/capacity)
	}
}

// A few towns hold most of the people, and lie so close together that capacities push them apart.
func TestUnevenWeightsUnderACapacityRaiseTheBound(t *testing.T) {
	sample.LongOnly(t)
	const count, k = 1200, 12
	random := rand.New(rand.NewPCG(9, 10))
	options, total := dualfit.Options{K: k, Objective: dualfit.Median}, 0.0
	towns := trial.Tabulate(count, 2, func(town, _ int) float64 { return (20 + float64(town)/8) * random.NormFloat64() })
	for town := range count {
		options.Weights = append(options.Weights, math.Round(1e6/float64(town+8)))
		total += options.Weights[town]
	}
	options.Capacities = []float64{math.Round(1.1 * total / k)}
	if result := trial.SolveAndVerify(t, trial.Euclidean(towns), options); result.Gap > 0.03 {
		t.Errorf("the gap is %v, want at most 3%%", result.Gap)
	}
}
