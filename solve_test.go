package dualfit_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/dualfit/dualfit"
)

// blobs returns points in eight clusters of width 1 that lie about apart from each other.
func blobs(count int, apart float64) *dualfit.Problem {
	random := rand.New(rand.NewPCG(uint64(count), 1))
	points := tabulate(count, 3, func(j, d int) float64 { return apart*float64(j>>d&1) + random.Float64() })
	return must(dualfit.FromPoints(points, dualfit.Euclidean))
}

func TestMidSizeAnswersPassVerify(t *testing.T) {
	n, gap := 600, 0.0
	if testing.Short() {
		n, gap = 200, 0.1
	}
	random := rand.New(rand.NewPCG(1, 2))
	noise := tabulate(n, n/3, func(_, _ int) float64 { return float64(1 + random.IntN(1000)) })
	weights := tabulate(1, n, func(_, j int) float64 { return float64(j%4) * math.Pow(10, 6*random.Float64()) })[0]
	for _, c := range []struct {
		name    string
		problem *dualfit.Problem
		metric  bool
	}{
		{"blobs", blobs(n, 2), true},
		{"far apart", blobs(n, 1e9), true},
		{"in place", flatProblem[float32](distancesOf(blobs(n, 1)), dualfit.RowMajor), true},
		{"duplicates", funcProblem(n, n, func(j, i int) float64 { return math.Abs(float64(j%11 - i%11)) }), true},
		{"all ties", funcProblem(n, n, func(j, i int) float64 { return min(1, math.Abs(float64(j-i))) }), true},
		{"noise", flatProblem[int32](noise, dualfit.RowMajor), false},
		{"islands", funcProblem(n, n, func(j, i int) float64 {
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
					wantError(t, err, dualfit.ErrInfeasible, "client")
					return
				}
				r := solveAndVerify(t, c.problem, o)
				if c.metric && o.Algorithm == dualfit.Auto && o.Memory == 0 && !r.FactorProven {
					t.Errorf("cost %v and bound %v do not prove the factor", r.Cost, r.LowerBound)
				}
			})
		}
	}
}

// A matrix that is symmetric but for a few cells must not be taken for symmetric.
func TestNearlySymmetricMatrix(t *testing.T) {
	rows, options := distancesOf(blobs(1100, 2)), dualfit.Options{K: 8, Effort: dualfit.Fast}
	for at, center := range solveAndVerify(t, flatProblem[float32](rows, dualfit.RowMajor), options).Centers {
		rows[(center+8)%len(rows)][center] = float64(at % 2 * 1000)
	}
	solveAndVerify(t, flatProblem[float32](rows, dualfit.RowMajor), options)
}

// The search may read rows for columns here, but labels, costs and bounds must follow the true cells.
func TestMatrixThatIsSymmetricButForRounding(t *testing.T) {
	lattice := must(dualfit.FromPoints(tabulate(1100, 2, func(j, d int) float64 { return float64([]int{j % 37, j / 37}[d]) }), dualfit.Euclidean))
	for _, skew := range []float64{1e-7, 2e-5, 1e-3, 0.1} { // on a lattice, the skew decides many ties
		random := rand.New(rand.NewPCG(1, 2))
		rows := tabulate(1100, 1100, func(j, i int) float64 { return lattice.Distance(j, i) * (1 + skew*random.Float64()) })
		lowest := math.Inf(1)
		for _, effort := range []dualfit.Effort{dualfit.Fast, dualfit.Standard} {
			options := dualfit.Options{K: 12, Effort: effort}
			problem := flatProblem[float32](rows, dualfit.RowMajor)
			r := solveAndVerify(t, problem, options)
			for j, label := range r.Labels {
				for _, center := range r.Centers {
					if problem.Distance(j, center) < problem.Distance(j, r.Centers[label]) {
						t.Fatalf("skew %v, %v: client %d has a nearer centre than its label", skew, effort, j)
					}
				}
			}
			byColumns := solveAndVerify(t, flatProblem[float32](rows, dualfit.ColumnMajor), options)
			if r.Cost > lowest || r.Cost > 1.02*byColumns.Cost {
				t.Errorf("skew %v, %v: the cost is %v, against %v by columns and %v with less effort", skew, effort, r.Cost, byColumns.Cost, lowest)
			}
			lowest = r.Cost
		}
	}
}

// outcome returns the part of a result that must repeat bit for bit.
func outcome(r *dualfit.Result) dualfit.Result {
	kept := *r
	kept.Kernels, kept.BuildTime, kept.SolveTime = 0, 0, 0
	return kept
}

// sameEverywhere solves with every kernel set and several numbers of threads.
func sameEverywhere(t *testing.T, build func() *dualfit.Problem, options dualfit.Options) {
	want := outcome(solveAndVerify(t, build(), options))
	for _, set := range dualfit.KernelSets() {
		if err := options.Kernels.UnmarshalText([]byte(set.Name)); err != nil {
			t.Fatal(err)
		}
		for _, options.Threads = range []int{1, 2, 7} {
			got, err := dualfit.Solve(t.Context(), build(), options) // a new problem has no tiles yet
			if err != nil {
				t.Fatal(err)
			}
			if !reflect.DeepEqual(outcome(got), want) {
				t.Errorf("%s on %d threads: cost %v and bound %v, want the result with %v and %v",
					set.Name, options.Threads, got.Cost, got.LowerBound, want.Cost, want.LowerBound)
			}
		}
	}
}

func TestResultsDoNotDependOnKernelsOrThreads(t *testing.T) {
	const n = 1301 // the working set holds only some of the candidates
	points := func() *dualfit.Problem { return blobs(n, 1) }
	if testing.Short() {
		sameEverywhere(t, func() *dualfit.Problem { return blobs(800, 1) }, dualfit.Options{K: 5, Effort: dualfit.Fast})
		return
	}
	t.Run("points", func(t *testing.T) { sameEverywhere(t, points, dualfit.Options{K: 14}) })
	rows := distancesOf(points())
	weights := tabulate(1, n, func(_, j int) float64 { return float64(j%7) / 3 })[0]
	floats := flatProblem[float32](rows, dualfit.RowMajor)
	integers := flatProblem[int32](tabulate(n, n-200, func(j, i int) float64 { return 1000 * rows[j][i] }), dualfit.RowMajor)
	t.Run("float32", func(t *testing.T) {
		sameEverywhere(t, func() *dualfit.Problem { return floats }, dualfit.Options{K: 11, Weights: weights, Objective: dualfit.Median})
	})
	t.Run("int32", func(t *testing.T) {
		sameEverywhere(t, func() *dualfit.Problem { return integers }, dualfit.Options{OpeningCosts: []float64{2e7}})
	})
	t.Run("paper", func(t *testing.T) {
		sameEverywhere(t, func() *dualfit.Problem { return blobs(600, 1) }, dualfit.Options{K: 14, Algorithm: dualfit.Paper, Effort: dualfit.Fast})
	})
	t.Run("greedy", func(t *testing.T) {
		sameEverywhere(t, points, dualfit.Options{OpeningCosts: []float64{2}, Algorithm: dualfit.Greedy})
	})
}

func TestConcurrentSolvesAgree(t *testing.T) {
	shared, options := blobs(520, 1), dualfit.Options{K: 7, Seed: 5}
	want := outcome(solveAndVerify(t, blobs(520, 1), options))
	for solve := range 4 {
		t.Run(fmt.Sprint(solve), func(t *testing.T) {
			t.Parallel()
			if got := solveAndVerify(t, shared, options); !reflect.DeepEqual(outcome(got), want) {
				t.Errorf("cost %v, want the result with %v", got.Cost, want.Cost)
			}
		})
	}
}

// cancelAt cancels a solve at one call of Progress, or at 0 before it starts. It
// returns nil if the solve made fewer calls.
func cancelAt(t *testing.T, problem *dualfit.Problem, options dualfit.Options, call int) *dualfit.Result {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if call == 0 {
		cancel()
	}
	calls := 0
	options.Progress = func(dualfit.Progress) {
		if calls++; calls == call {
			cancel()
		}
	}
	result, err := dualfit.Solve(ctx, problem, options)
	if err == nil {
		err = dualfit.Verify(t.Context(), problem, options, result)
	}
	if err != nil {
		t.Fatalf("cancelled at call %d with %+v: %v", call, options, err)
	}
	if calls < call {
		return nil
	}
	return result
}

func TestCancelledSolvesReturnTrueAnswers(t *testing.T) {
	for _, problem := range []*dualfit.Problem{blobs(12, 1), blobs(800, 1), flatProblem[float32](distancesOf(blobs(300, 1)), dualfit.RowMajor)} {
		for _, o := range []dualfit.Options{
			{K: 5, Fixed: []int{2}}, {OpeningCosts: []float64{20}, Gap: 0.01},
			{K: 5, Algorithm: dualfit.Paper, Effort: dualfit.Fast},
			{K: 5, Algorithm: dualfit.Greedy}, {OpeningCosts: []float64{3}, Algorithm: dualfit.Greedy},
		} {
			if r := cancelAt(t, problem, o, 0); r.Stop != dualfit.StopCancelled {
				t.Errorf("cancelled before the start with %+v: stop is %v", o, r.Stop)
			}
			for call := 1; cancelAt(t, problem, o, call) != nil && !(testing.Short() && call == 3); call++ {
			}
		}
	}
}

func TestTimeLimitReturnsATrueAnswer(t *testing.T) {
	slow := funcProblem(40, 40, func(j, i int) float64 {
		if j == i {
			time.Sleep(time.Millisecond)
		}
		return math.Abs(float64(j - i))
	})
	if r := solveAndVerify(t, slow, dualfit.Options{K: 3, TimeLimit: time.Nanosecond}); r.Stop != dualfit.StopTimeLimit {
		t.Errorf("stop is %v, want the time limit", r.Stop)
	}
}

func TestPanicInADistanceFunctionIsAnError(t *testing.T) {
	problem := funcProblem(300, 300, func(j, i int) float64 {
		if j == 7 && i == 290 {
			panic("no such road")
		}
		return 1
	})
	for _, threads := range []int{1, 7} {
		if _, err := dualfit.Solve(t.Context(), problem, dualfit.Options{K: 2, Threads: threads}); err == nil || !strings.Contains(err.Error(), "no such road") {
			t.Errorf("%d threads: got %v, want the panic's cause", threads, err)
		}
	}
}

func TestEachGroupOfDuplicatesGetsACenterThatPays(t *testing.T) {
	points := tabulate(1500, 2, func(j, d int) float64 { return float64([]int{j % 100 % 7, j % 100 / 7}[d]) })
	r := solveAndVerify(t, must(dualfit.FromPoints(points, dualfit.Euclidean)), dualfit.Options{OpeningCosts: []float64{5}})
	if len(r.Centers) != 100 || r.Cost != 500 {
		t.Errorf("%d centres cost %v, want 100 at 500", len(r.Centers), r.Cost)
	}
}
