package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// copiesNear returns points round a few places, with whole coordinates, and so with copies.
func copiesNear(seed uint64, count, dims int, spread float64) [][]float64 {
	random := rand.New(rand.NewPCG(seed, 11))
	return trial.Tabulate(count, dims, func(j, d int) float64 {
		return float64(1+j%7*(d+3)%11)*2*spread + math.Round(spread*random.NormFloat64())
	})
}

// Verify reads the input as given, so it checks the way back from merged and ordered points too.
func TestMergedPointsKeepTheirProof(t *testing.T) {
	t.Parallel()
	const n = 700
	points := copiesNear(1, n, 2, 1.5)
	twin := slices.IndexFunc(points[1:], func(p []float64) bool { return slices.Equal(p, points[0]) }) + 1
	amounts := trial.Tabulate(2, n, func(_, i int) float64 { return float64(i % 5 * 20) })
	for name, options := range map[string]dualfit.Options{
		"k":                    {K: 12},
		"weights":              {K: 12, Weights: amounts[0], Objective: dualfit.Median},
		"one price":            {OpeningCosts: []float64{40}},
		"prices differ":        {OpeningCosts: amounts[1]},
		"a copy is fixed":      {K: 12, Fixed: []int{twin}, Start: []int{0, 5}},
		"two copies are fixed": {K: 12, Fixed: []int{0, twin}},
		"k above the distinct": {K: n - 1},
		"paper":                {K: 12, Algorithm: dualfit.Paper, Effort: dualfit.Fast},
		"free":                 {K: 12, FreeCenters: true},
	} {
		t.Run(name, func(t *testing.T) {
			r := trial.SolveAndVerify(t, trial.Must(dualfit.FromPoints(points, dualfit.Euclidean)), options)
			if options.Algorithm == dualfit.Auto && !options.FreeCenters && r.Gap > 0.03 {
				t.Errorf("the gap is %v", r.Gap)
			}
			for label, i := range r.Centers {
				if r.Labels[i] != label {
					t.Fatalf("centre %d is not labelled with itself", i)
				}
			}
		})
	}
}

// Merged, these weights are whole, but the bound must not be rounded up.
func TestMergedHalfWeights(t *testing.T) {
	t.Parallel()
	points := copiesNear(5, 300, 2, 30)
	trial.SolveAndVerify(t, trial.Must(dualfit.FromPoints(slices.Concat(points, points), dualfit.Euclidean)), dualfit.Options{K: 5, Weights: slices.Repeat([]float64{0.5}, 600)})
}

func TestDefaultBudgetHoldsFewWidePoints(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("the points are large")
	}
	if _, err := dualfit.Solve(t.Context(), trial.Must(dualfit.FromPoints(copiesNear(6, 100, 30_000, 1), dualfit.Euclidean)), dualfit.Options{K: 7}); err != nil {
		t.Error(err)
	}
}

func TestStoppedSolveLabelsManyPoints(t *testing.T) {
	t.Parallel()
	problem := trial.Must(dualfit.FromPoints(copiesNear(7, 3000, 2, 40), dualfit.Euclidean))
	if r := trial.CancelAt(t, problem, dualfit.Options{K: 2000, Round: dualfit.RoundDown}, 0); r.Stop != dualfit.StopCancelled {
		t.Errorf("stop is %v", r.Stop)
	}
}

func TestEveryInputSolvesWithoutItsMatrix(t *testing.T) {
	t.Parallel()
	const n = 900
	points := copiesNear(2, n, 2, 3)
	for _, p := range points {
		p[0], p[1] = p[0]+rand.New(rand.NewPCG(uint64(p[0]), uint64(p[1]))).Float64(), p[1]-20
	}
	bits := trial.Tabulate(n, 24, func(j, d int) float64 { return float64((j%5*d/3 + j*j*(d+1)%31/29) % 2) })
	euclidean := trial.Must(dualfit.FromPoints(points, dualfit.Euclidean))
	problems := map[string]*dualfit.Problem{
		"function": trial.Func(n, n, euclidean.Distance), "rows": trial.Matrix[float64](trial.Distances(euclidean), dualfit.RowMajor),
		"candidates": trial.Must(dualfit.FromPointsAndCandidates(points, copiesNear(3, n, 2, 3), dualfit.Euclidean)),
	}
	for metric := dualfit.Euclidean; metric <= dualfit.Jaccard; metric++ {
		if problems[metric.String()] = trial.Must(dualfit.FromPoints(points, metric)); metric >= dualfit.Hamming {
			problems[metric.String()] = trial.Must(dualfit.FromPoints(bits, metric))
		}
	}
	for name, problem := range problems {
		for _, algorithm := range []dualfit.Algorithm{dualfit.Auto, dualfit.Greedy} {
			if !sample.IsLong() && algorithm == dualfit.Greedy || testing.Short() && name != "rows" && name != "haversine" {
				continue
			}
			t.Run(fmt.Sprint(name, " ", algorithm), func(t *testing.T) {
				r := trial.SolveAndVerify(t, problem, dualfit.Options{K: 20, Memory: 3 * n * n, Algorithm: algorithm})
				if !r.FactorProven || algorithm == dualfit.Auto && r.Gap > 0.05 {
					t.Errorf("the gap is %v", r.Gap)
				}
			})
		}
	}
}

func TestABudgetBelowTheMatrixGivesTheSameResult(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("the matrices are large")
	}
	const n = 2501
	rows := trial.Distances(trial.Must(dualfit.FromPoints(copiesNear(4, n, 3, 100), dualfit.Euclidean)))
	for name, build := range map[string]func() *dualfit.Problem{
		"float32":                func() *dualfit.Problem { return trial.Matrix[float32](rows, dualfit.RowMajor) },
		"float64":                func() *dualfit.Problem { return trial.Matrix[float64](rows, dualfit.RowMajor) },
		"int64 in Fortran order": func() *dualfit.Problem { return trial.Matrix[int64](rows, dualfit.ColumnMajor) },
	} {
		if !sample.IsLong() && name != "float64" {
			continue
		}
		options := dualfit.Options{K: 40}
		ample := trial.SolveAndVerify(t, build(), options)
		options.Memory = 2 * n * n
		if tight := trial.SolveAndVerify(t, build(), options); !reflect.DeepEqual(trial.Outcome(ample), trial.Outcome(tight)) {
			t.Errorf("%s: cost %v and bound %v, and with ample memory %v and %v", name, tight.Cost, tight.LowerBound, ample.Cost, ample.LowerBound)
		}
	}
}

// The first two sizes overflow a 32-bit product of indices; the matrix of the last takes 21 GiB.
func TestManyPoints(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("the problems are large")
	}
	const k = 50
	for _, n := range []int{46_341, 65_537, 75_000}[:sample.Size(0, 2, 3)] {
		line := make([]float64, n)
		for j := range line {
			line[j] = float64(j * 7919 % n)
		}
		problem, options := trial.Must(dualfit.FromFlatPoints(line, 1, dualfit.Euclidean)), dualfit.Options{K: k, Objective: dualfit.Median, Effort: dualfit.Fast, Memory: 256 << 20}
		r, err := dualfit.Solve(t.Context(), problem, options)
		if err != nil {
			t.Fatal(err)
		}
		cost, optimum := 0.0, 0.0
		for j, label := range r.Labels {
			cost += math.Abs(line[j] - line[r.Centers[label]])
		}
		for cluster := range k { // equal runs of the line are best
			size := (n + cluster) / k
			optimum += float64(size * size / 4)
		}
		if cost != r.Cost || r.LowerBound > optimum || r.Cost > 1.05*optimum || !r.FactorProven {
			t.Errorf("%d points: cost %v (claimed %v) and bound %v, for the optimum %v", n, cost, r.Cost, r.LowerBound, optimum)
		}
		options.Memory = 1 << 20
		_, err = dualfit.Solve(t.Context(), problem, options)
		trial.WantError(t, err, dualfit.ErrMemory, "needs")
	}
}

func TestTightBudgetIsBlamedOnlyWhereItBinds(t *testing.T) {
	t.Parallel()
	problem := trial.Blobs(3000, 0)
	for memory, want := range map[int64]bool{3 << 20: true, 1 << 30: false} {
		if r := trial.SolveAndVerify(t, problem, dualfit.Options{K: 30, Memory: memory, Effort: dualfit.Fast}); r.ShortOfMemory != want {
			t.Errorf("with %d bytes, at a gap of %v: ShortOfMemory is %v", memory, r.Gap, r.ShortOfMemory)
		}
	}
}
