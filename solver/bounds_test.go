package solver_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/sitetable"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

var risingEfforts = []dualfit.Effort{dualfit.Fast, dualfit.Standard, dualfit.Thorough}

// scattered returns points in a cube.
func scattered(random *rand.Rand, count, dims int) *dualfit.Problem {
	return trial.Must(dualfit.FromPoints(trial.Tabulate(count, dims, func(_, _ int) float64 { return random.Float64() }), dualfit.Euclidean))
}

func TestWeightsOfManyMagnitudesLeaveAUsefulBound(t *testing.T) {
	t.Parallel()
	for seed := range 36 {
		if !sample.IsLong() && seed%5 != 0 {
			continue
		}
		random := rand.New(rand.NewPCG(uint64(seed), 5))
		count, magnitudes := []int{60, 400, 2500}[seed%3], []float64{4, 9, 20, 60}[seed/3%4]
		options := dualfit.Options{K: []int{3, 12, 40}[seed/12], Effort: dualfit.Fast, Objective: dualfit.Objective(seed % 2)}
		for range count {
			options.Weights = append(options.Weights, math.Pow(10, magnitudes*random.Float64()))
		}
		r := trial.SolveAndVerify(t, scattered(random, count, 2+seed%5), options)
		if r.Gap > 0.1 {
			t.Errorf("%d points, k = %d, weights up to 1e%v: the gap is %v", count, options.K, magnitudes, r.Gap)
		}
	}
}

func TestAWeightBeyondFloat32LeavesTheOthersTheirBound(t *testing.T) {
	t.Parallel()
	for _, heavy := range []float64{1e20, 1e30, 1e45, 1e150, 1e300} {
		random := rand.New(rand.NewPCG(1, 8))
		options := dualfit.Options{K: 6, Effort: dualfit.Fast, Weights: []float64{heavy, math.Sqrt(heavy)}}
		for range 98 {
			options.Weights = append(options.Weights, 1+9*random.Float64())
		}
		if r := trial.SolveAndVerify(t, scattered(random, 100, 2), options); r.Gap > 0.1 {
			t.Errorf("beside a weight of %v, the gap is %v", heavy, r.Gap)
		}
	}
}

func TestMoreEffortNeverCostsMoreOrProvesLess(t *testing.T) {
	t.Parallel()
	count := sample.Size(8, 8, 24)
	for seed := range count {
		random := rand.New(rand.NewPCG(uint64(seed), 6))
		options := dualfit.Options{K: 2 + random.IntN(12), Seed: uint64(seed)}
		efforts := risingEfforts
		var problem *dualfit.Problem
		switch seed % 4 {
		case 0: // costs without geometry, where the linear program is far from the optimum
			problem = trial.Rows(trial.Tabulate(50, 50, func(_, _ int) float64 { return 1000 + 1000*random.Float64() })...)
			options.K = 0
			options.Objective = dualfit.Median
			options.OpeningCosts = []float64{1500}
		case 1:
			table := sitetable.Draw(uint64(seed), 60, 30)
			problem = trial.Rows(table.Times...)
			options.K = 24
		case 2:
			problem = scattered(random, 120, 3)
		case 3: // the working set holds few of the candidates
			problem = scattered(random, 1500, 2+seed%13)
			efforts = efforts[:2]
		}
		lower := &dualfit.Result{Cost: math.Inf(1)}
		for _, options.Effort = range efforts {
			r := trial.SolveAndVerify(t, problem, options)
			if r.Cost > lower.Cost || r.LowerBound < min(lower.LowerBound, r.Cost) {
				t.Errorf("case %d: %v gives %v and %v, after %v and %v", seed, options.Effort, r.Cost, r.LowerBound, lower.Cost, lower.LowerBound)
			}
			lower = r
		}
	}
}

func TestStandardProvesItsGapWhereClustersOutnumberTheCenters(t *testing.T) {
	t.Parallel()
	const clusters, dims = 60, 40
	random := rand.New(rand.NewPCG(2, 9))
	middles := trial.Tabulate(clusters, dims, func(_, _ int) float64 { return 8 * random.NormFloat64() })
	problem := trial.Must(dualfit.FromPoints(trial.Tabulate(1500, dims, func(j, d int) float64 {
		heavyTail := math.Sqrt(2 / (random.ExpFloat64() + random.ExpFloat64()))
		return middles[j%clusters][d] + heavyTail*random.NormFloat64()
	}), dualfit.Euclidean))
	for _, options := range []dualfit.Options{{K: 50}, {K: 57}, {K: 59, Gap: 0.01}} {
		if r := trial.SolveAndVerify(t, problem, options); r.Gap > 0.01 {
			t.Errorf("k = %d: the gap is %v", options.K, r.Gap)
		}
	}
}

// The ascent gains very slowly here, which must not pass for having converged.
func TestStandardProvesItsGapAmongNearCopies(t *testing.T) {
	t.Parallel()
	problem := trial.Wide[float32]("near copies", 547, 0, 37, dualfit.Euclidean)
	for seed := range uint64(8) {
		if r := trial.SolveAndVerify(t, problem, dualfit.Options{K: 9, Seed: seed}); r.Gap > 0.01 {
			t.Errorf("seed %d: the gap is %v", seed, r.Gap)
		}
	}
}

func TestAMatrixThatChangesDuringTheSolveIsAnError(t *testing.T) {
	t.Parallel()
	const side = 700
	random := rand.New(rand.NewPCG(1, 7))
	points := scattered(random, side, 3)
	for _, effort := range risingEfforts {
		cells := make([]float32, side*side)
		for at := range cells {
			cells[at] = float32(points.Distance(at/side, at%side))
		}
		halved := false
		options := dualfit.Options{K: 6, Effort: effort, Progress: func(p dualfit.Progress) {
			for at := 0; !halved && p.Stage == "price" && at < len(cells); at++ {
				cells[at] /= 2
			}
			halved = halved || p.Stage == "price"
		}}
		_, err := dualfit.Solve(t.Context(), trial.Must(dualfit.FromMatrix(cells, side, side, dualfit.ColumnMajor)), options)
		trial.WantError(t, err, dualfit.ErrInconsistent, "the lower bound is above the cost")
	}
}
