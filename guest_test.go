package dualfit_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// TestMain fails if any test, whatever its fault, leaves a goroutine running.
func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// countingProblem returns a problem that stores tiles, and calls before with the number of each distance that it gives.
func countingProblem(items int, before func(call int64)) (problem *dualfit.Problem, calls *atomic.Int64) {
	random := rand.New(rand.NewPCG(5, 5))
	places := make([]float64, items)
	for at := range places {
		places[at] = random.Float64()
	}
	calls = new(atomic.Int64)
	return trial.Must(dualfit.FromFunc(places, func(a, b float64) float64 {
		before(calls.Add(1))
		return math.Abs(a - b)
	})), calls
}

func solved(result *dualfit.Result, err error) *dualfit.Result {
	if err != nil {
		panic(err)
	}
	return result
}

func TestSolvesAtOnceBuildTilesOnceUntilRelease(t *testing.T) {
	const items, solves = 1100, 12
	problem, calls := countingProblem(items, func(int64) {})
	options := dualfit.Options{K: 3, Effort: dualfit.Fast}
	builds := func(solves int) int64 {
		var group sync.WaitGroup
		for range solves {
			group.Go(func() { solved(dualfit.Solve(t.Context(), problem, options)) })
		}
		group.Wait()
		return calls.Swap(0) / (items * items)
	}
	if got := builds(solves); got != 1 {
		t.Errorf("%d solves at once asked for every distance %d times", solves, got)
	}
	if got := builds(1); got != 0 {
		t.Errorf("the next solve asked %d times more", got)
	}
	problem.Release()
	if got := builds(1); got != 1 {
		t.Errorf("after Release a solve asked %d times", got)
	}
}

func TestCancelledSolvesNeitherWaitForTilesNorFailOthers(t *testing.T) {
	building, proceed := make(chan struct{}), make(chan struct{})
	problem, _ := countingProblem(600, func(call int64) {
		if call == 50_000 {
			close(building)
			<-proceed
		}
	})
	options := dualfit.Options{K: 3, Threads: 1}
	ctx, cancel := context.WithCancel(t.Context())
	var group sync.WaitGroup
	var patient *dualfit.Result
	group.Go(func() { solved(dualfit.Solve(ctx, problem, options)) })
	<-building
	group.Go(func() { patient = solved(dualfit.Solve(t.Context(), problem, options)) })
	cancel()
	if stop := solved(dualfit.Solve(ctx, problem, options)).Stop; stop != dualfit.StopCancelled {
		t.Errorf("a cancelled solve stopped for %v", stop)
	}
	close(proceed)
	group.Wait()
	if !reflect.DeepEqual(trial.Outcome(patient), trial.Outcome(solved(dualfit.Solve(t.Context(), problem, options)))) {
		t.Error("the solve that waited for a cancelled one gave another result")
	}
}

func TestResultsDoNotDependOnOtherSolvesOrRelease(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for _, dims := range []int{2, 48} {
		coordinates := make([]float32, 1100*dims)
		for at := range coordinates {
			coordinates[at] = random.Float32()
		}
		problem := trial.Must(dualfit.FromFlatPoints(coordinates, dims, dualfit.Euclidean))
		var group sync.WaitGroup
		for _, objective := range []dualfit.Objective{dualfit.Means, dualfit.Median} {
			options := dualfit.Options{K: 8, Objective: objective, Effort: dualfit.Fast, Memory: 128 << 20}
			first := solved(dualfit.Solve(t.Context(), problem, options))
			options.Progress = func(dualfit.Progress) { problem.Release() }
			for _, memory := range []int64{0, 0, 128 << 20, 1 << 30} {
				options := options
				options.Memory = memory
				group.Go(func() {
					if !reflect.DeepEqual(trial.Outcome(first), trial.Outcome(solved(dualfit.Solve(t.Context(), problem, options)))) {
						t.Errorf("%d dimensions, %v, a budget of %d: the result differs", dims, objective, options.Memory)
					}
				})
			}
		}
		group.Wait()
	}
}

func TestConcurrentSolvesAgree(t *testing.T) {
	shared, options := trial.Blobs(520, 1), dualfit.Options{K: 7, Seed: 5}
	want := trial.Outcome(trial.SolveAndVerify(t, trial.Blobs(520, 1), options))
	for solve := range 4 {
		t.Run(fmt.Sprint(solve), func(t *testing.T) {
			t.Parallel()
			if got := trial.SolveAndVerify(t, shared, options); !reflect.DeepEqual(trial.Outcome(got), want) {
				t.Errorf("cost %v, want the result with %v", got.Cost, want.Cost)
			}
		})
	}
}

func TestCancelledSolvesReturnTrueAnswers(t *testing.T) {
	for _, problem := range []*dualfit.Problem{trial.Blobs(12, 1), trial.Blobs(800, 1), trial.Matrix[float32](trial.Distances(trial.Blobs(300, 1)), dualfit.RowMajor)} {
		for _, o := range []dualfit.Options{
			{K: 5, Fixed: []int{2}}, {OpeningCosts: []float64{20}, Gap: 0.01},
			{K: 5, Algorithm: dualfit.Paper, Effort: dualfit.Fast},
			{K: 5, Algorithm: dualfit.Greedy}, {OpeningCosts: []float64{3}, Algorithm: dualfit.Greedy},
		} {
			if r := trial.CancelAt(t, problem, o, 0); r.Stop != dualfit.StopCancelled {
				t.Errorf("cancelled before the start with %+v: stop is %v", o, r.Stop)
			}
			for call := 1; trial.CancelAt(t, problem, o, call) != nil && call < sample.Size(3, 4, math.MaxInt); call++ {
			}
		}
	}
}

// The work after a cancellation is counted in calls of the distance function. Those that
// other threads make before cancel has taken effect are not late.
func TestCancellationCostsOneBlockAndOneLabelling(t *testing.T) {
	const n, k, threads, block = 900, 5, 2, 4096
	last, growth := int64(sample.Size(1, 3, 20)*n*n), int64(sample.Size(5, 7, 2))
	distance := func(j, i int) float64 { return math.Abs(math.Sqrt(float64(j)) - math.Sqrt(float64(i))) }
	uncounted := trial.Func(n, n, distance)
	for _, memory := range []int64{0, 2 * n * n} {
		for algorithm := dualfit.Auto; algorithm <= dualfit.Paper; algorithm++ {
			for at := int64(1); at < last; at = at*growth + n {
				var calls, late atomic.Int64
				ctx, cancel := context.WithCancel(t.Context())
				problem := trial.Func(n, n, func(j, i int) float64 {
					if ctx.Err() != nil {
						late.Add(1)
					}
					if calls.Add(1) == at {
						cancel()
					}
					return distance(j, i)
				})
				options := dualfit.Options{K: k, Memory: memory, Algorithm: algorithm, Threads: threads, Effort: dualfit.Fast}
				r, err := dualfit.Solve(ctx, problem, options)
				after, finished := late.Load(), calls.Load() < at
				if cancel(); err == nil {
					err = dualfit.Verify(t.Context(), uncounted, options, r)
				}
				if err != nil || after > threads*block+n*(k+1) {
					t.Fatalf("%+v, cancelled at call %d: %d more calls, error %v", options, at, after, err)
				}
				if finished {
					break
				}
			}
		}
	}
}

func TestTimeLimitReturnsATrueAnswer(t *testing.T) {
	slow := trial.Func(40, 40, func(j, i int) float64 {
		if j == i {
			time.Sleep(time.Millisecond)
		}
		return math.Abs(float64(j - i))
	})
	if r := trial.SolveAndVerify(t, slow, dualfit.Options{K: 3, TimeLimit: time.Nanosecond}); r.Stop != dualfit.StopTimeLimit {
		t.Errorf("stop is %v, want the time limit", r.Stop)
	}
}
