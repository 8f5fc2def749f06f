package solver_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"go.uber.org/goleak"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// TestMain fails if any test, whatever its fault, leaves a goroutine running.
func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestMidSizeAnswersPassVerify(t *testing.T) {
	t.Parallel()
	n, gap := sample.Size(200, 300, 600), 0.0
	if testing.Short() {
		gap = 0.1
	}
	random := rand.New(rand.NewPCG(1, 2))
	noise := trial.Tabulate(n, n/3, func(_, _ int) float64 { return float64(1 + random.IntN(1000)) })
	weights := trial.Tabulate(1, n, func(_, j int) float64 { return float64(j%4) * math.Pow(10, 6*random.Float64()) })[0]
	for _, c := range []struct {
		name    string
		problem *dualfit.Problem
		metric  bool
	}{
		{"blobs", trial.Blobs(n, 2), true},
		{"far apart", trial.Blobs(n, 1e9), true},
		{"in place", trial.Matrix[float32](trial.Distances(trial.Blobs(n, 1)), dualfit.RowMajor), true},
		{"duplicates", trial.Func(n, n, func(j, i int) float64 { return math.Abs(float64(j%11 - i%11)) }), true},
		{"all ties", trial.Func(n, n, func(j, i int) float64 { return min(1, math.Abs(float64(j-i))) }), true},
		{"noise", trial.Matrix[int32](noise, dualfit.RowMajor), false},
		{"islands", trial.Func(n, n, func(j, i int) float64 {
			if j%5 != i%5 {
				return math.Inf(1)
			}
			return math.Abs(float64(j - i))
		}), false},
	} {
		_, candidates := c.problem.Dims()
		for name, o := range map[string]dualfit.Options{
			"one":      {K: 1},
			"few":      {K: 9, Objective: dualfit.Median},
			"ten":      {K: 10, Effort: dualfit.Fast}, // one less than the distinct duplicates
			"many":     {K: 60, Effort: dualfit.Fast},
			"all":      {K: candidates},
			"weighted": {K: 12, Weights: weights, Fixed: []int{3, 4}, Start: []int{7}},
			"priced":   {OpeningCosts: []float64{5}, Objective: dualfit.Median},
			"greedy":   {K: 10, Algorithm: dualfit.Greedy},
			"cramped":  {K: 10, Memory: int64(4*n*(n+16) + 700*n)},
		} {
			o.Gap = gap
			t.Run(c.name+"/"+name, func(t *testing.T) {
				if c.name == "islands" && o.K == 1 {
					_, err := dualfit.Solve(t.Context(), c.problem, o)
					trial.WantError(t, err, dualfit.ErrInfeasible, "client")
					return
				}
				r := trial.SolveAndVerify(t, c.problem, o)
				if c.metric && o.Algorithm == dualfit.Auto && o.Memory == 0 && !r.FactorProven {
					t.Errorf("cost %v and bound %v do not prove the factor", r.Cost, r.LowerBound)
				}
			})
		}
	}
}

// A matrix that is symmetric but for a few cells must not be taken for symmetric.
func TestNearlySymmetricMatrix(t *testing.T) {
	t.Parallel()
	rows, options := trial.Distances(trial.Blobs(1100, 2)), dualfit.Options{K: 8, Effort: dualfit.Fast}
	for at, center := range trial.SolveAndVerify(t, trial.Matrix[float32](rows, dualfit.RowMajor), options).Centers {
		rows[(center+8)%len(rows)][center] = float64(at % 2 * 1000)
	}
	trial.SolveAndVerify(t, trial.Matrix[float32](rows, dualfit.RowMajor), options)
}

// The search may read rows for columns here, but labels, costs and bounds must follow the true cells.
func TestMatrixThatIsSymmetricButForRounding(t *testing.T) {
	t.Parallel()
	lattice := trial.Must(dualfit.FromPoints(trial.Tabulate(1100, 2, func(j, d int) float64 { return float64([]int{j % 37, j / 37}[d]) }), dualfit.Euclidean))
	for _, skew := range []float64{1e-7, 2e-5, 1e-3, 0.1} { // on a lattice, the skew decides many ties
		random := rand.New(rand.NewPCG(1, 2))
		rows := trial.Tabulate(1100, 1100, func(j, i int) float64 { return lattice.Distance(j, i) * (1 + skew*random.Float64()) })
		lowest := math.Inf(1)
		for _, effort := range []dualfit.Effort{dualfit.Fast, dualfit.Standard} {
			options := dualfit.Options{K: 12, Effort: effort}
			problem := trial.Matrix[float32](rows, dualfit.RowMajor)
			r := trial.SolveAndVerify(t, problem, options)
			for j, label := range r.Labels {
				for _, center := range r.Centers {
					if problem.Distance(j, center) < problem.Distance(j, r.Centers[label]) {
						t.Fatalf("skew %v, %v: client %d has a nearer centre than its label", skew, effort, j)
					}
				}
			}
			byColumns := trial.SolveAndVerify(t, trial.Matrix[float32](rows, dualfit.ColumnMajor), options)
			if r.Cost > lowest || r.Cost > 1.02*byColumns.Cost {
				t.Errorf("skew %v, %v: the cost is %v, against %v by columns and %v with less effort", skew, effort, r.Cost, byColumns.Cost, lowest)
			}
			lowest = r.Cost
		}
	}
}

// sameEverywhere solves with every kernel set and several numbers of threads.
func sameEverywhere(t *testing.T, build func() *dualfit.Problem, options dualfit.Options) {
	want := trial.Outcome(trial.SolveAndVerify(t, build(), options))
	for at, set := range dualfit.KernelSets() {
		if err := options.Kernels.UnmarshalText([]byte(set.Name)); err != nil {
			t.Fatal(err)
		}
		threads := []int{1, 2, 7}
		if !sample.IsLong() && !testing.Short() { // each set takes one of them
			threads = []int{threads[2-at%3]}
		}
		for _, options.Threads = range threads {
			got, err := dualfit.Solve(t.Context(), build(), options) // a new problem has no tiles yet
			if err != nil {
				t.Fatal(err)
			}
			if !reflect.DeepEqual(trial.Outcome(got), want) {
				t.Errorf("%s on %d threads: cost %v and bound %v, want the result with %v and %v",
					set.Name, options.Threads, got.Cost, got.LowerBound, want.Cost, want.LowerBound)
			}
		}
	}
}

func TestResultsDoNotDependOnKernelsOrThreads(t *testing.T) {
	t.Parallel()
	const n = 1301 // the working set holds only some of the candidates
	points := func() *dualfit.Problem { return trial.Blobs(n, 1) }
	if testing.Short() {
		sameEverywhere(t, func() *dualfit.Problem { return trial.Blobs(800, 1) }, dualfit.Options{K: 5, Effort: dualfit.Fast})
		return
	}
	t.Run("points", func(t *testing.T) { sameEverywhere(t, points, dualfit.Options{K: 14}) })
	rows := trial.Distances(points())
	weights := trial.Tabulate(1, n, func(_, j int) float64 { return float64(j%7) / 3 })[0]
	floats := trial.Matrix[float32](rows, dualfit.RowMajor)
	integers := trial.Matrix[int32](trial.Tabulate(n, n-200, func(j, i int) float64 { return 1000 * rows[j][i] }), dualfit.RowMajor)
	t.Run("float32", func(t *testing.T) {
		sameEverywhere(t, func() *dualfit.Problem { return floats }, dualfit.Options{K: 11, Weights: weights, Objective: dualfit.Median})
	})
	t.Run("int32", func(t *testing.T) {
		sameEverywhere(t, func() *dualfit.Problem { return integers }, dualfit.Options{OpeningCosts: []float64{2e7}})
	})
	t.Run("paper", func(t *testing.T) {
		sameEverywhere(t, func() *dualfit.Problem { return trial.Blobs(600, 1) }, dualfit.Options{K: 14, Algorithm: dualfit.Paper, Effort: dualfit.Fast})
	})
	t.Run("greedy", func(t *testing.T) {
		sameEverywhere(t, points, dualfit.Options{OpeningCosts: []float64{2}, Algorithm: dualfit.Greedy})
	})
}

func TestEachGroupOfDuplicatesGetsACenterThatPays(t *testing.T) {
	t.Parallel()
	points := trial.Tabulate(1500, 2, func(j, d int) float64 { return float64([]int{j % 100 % 7, j % 100 / 7}[d]) })
	r := trial.SolveAndVerify(t, trial.Must(dualfit.FromPoints(points, dualfit.Euclidean)), dualfit.Options{OpeningCosts: []float64{5}})
	if len(r.Centers) != 100 || r.Cost != 500 {
		t.Errorf("%d centres cost %v, want 100 at 500", len(r.Centers), r.Cost)
	}
}
