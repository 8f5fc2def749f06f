package dualfit_test

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/dualfit/dualfit"
)

// countingProblem returns a problem that stores tiles, and calls before with the number of each distance that it gives.
func countingProblem(items int, before func(call int64)) (problem *dualfit.Problem, calls *atomic.Int64) {
	random := rand.New(rand.NewPCG(5, 5))
	places := make([]float64, items)
	for at := range places {
		places[at] = random.Float64()
	}
	calls = new(atomic.Int64)
	return must(dualfit.FromFunc(places, func(a, b float64) float64 {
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

// untimed returns a result without the parts that differ from run to run.
func untimed(result *dualfit.Result) dualfit.Result {
	copied := *result
	copied.BuildTime = 0
	copied.SolveTime = 0
	return copied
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
	if !reflect.DeepEqual(untimed(patient), untimed(solved(dualfit.Solve(t.Context(), problem, options)))) {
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
		problem := must(dualfit.FromFlatPoints(coordinates, dims, dualfit.Euclidean))
		var group sync.WaitGroup
		for _, objective := range []dualfit.Objective{dualfit.Means, dualfit.Median} {
			options := dualfit.Options{K: 8, Objective: objective, Effort: dualfit.Fast, Memory: 128 << 20}
			first := solved(dualfit.Solve(t.Context(), problem, options))
			options.Progress = func(dualfit.Progress) { problem.Release() }
			for _, memory := range []int64{0, 0, 128 << 20, 1 << 30} {
				options := options
				options.Memory = memory
				group.Go(func() {
					if !reflect.DeepEqual(untimed(first), untimed(solved(dualfit.Solve(t.Context(), problem, options)))) {
						t.Errorf("%d dimensions, %v, a budget of %d: the result differs", dims, objective, options.Memory)
					}
				})
			}
		}
		group.Wait()
	}
}
