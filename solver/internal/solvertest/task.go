// Package solvertest makes small tasks, and solves them naively, for the tests of the stages.
package solvertest

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/storage"
)

// Task returns a task for k centres among n random points in a square, with squared
// distances that are given as a function. Its team is closed when the test ends.
func Task(t *testing.T, seed uint64, n, k int) *model.Task {
	random := rand.New(rand.NewPCG(seed, 0))
	xs, ys := make([]float64, n), make([]float64, n)
	for j := range n {
		xs[j], ys[j] = 100*random.Float64(), 100*random.Float64()
	}
	return TaskOf(t, n, k, func(j, i int) float64 { return math.Hypot(xs[j]-xs[i], ys[j]-ys[i]) })
}

// TaskOf is Task for any distances.
func TaskOf(t *testing.T, n, k int, distance func(j, i int) float64) *model.Task {
	workers := team.New(t.Context(), 2)
	t.Cleanup(workers.Close)
	return &model.Task{
		Machine: layout.Machine{Kernels: kernels.Usable(nil)[0], Team: workers},
		Input:   &layout.Input{Clients: n, Candidates: n, Value: distance},
		Cache:   new(model.Cache), Rule: layout.NewRule(false, layout.RoundNone, true), Greedy: core.ForSquares(),
		K: k, Epsilon: 0.1, Memory: 64 << 20,
	}
}

// Instance lays out a task's costs, unscaled.
func Instance(t *testing.T, task *model.Task) *model.Instance {
	t.Helper()
	inst, err := storage.LayOut(task, 0)
	Must(t, err)
	return inst
}

// Must ends the test at an error.
func Must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Cost returns the cost of centres, by plain loops.
func Cost(task *model.Task, centers []int32) (total float64) {
	for j := range task.Input.Clients {
		nearest := math.Inf(1)
		for _, i := range centers {
			nearest = min(nearest, task.Cost(j, i))
		}
		total += task.Weight(j) * nearest
	}
	return total
}

// Optimum returns the lowest cost of any K centres, by trying them all.
func Optimum(task *model.Task) float64 {
	var lowest func(chosen []int32, from int32) float64
	lowest = func(chosen []int32, from int32) float64 {
		if len(chosen) == task.K {
			return Cost(task, chosen)
		}
		best := math.Inf(1)
		for i := from; int(i) < task.Input.Candidates; i++ {
			best = min(best, lowest(append(chosen, i), i+1))
		}
		return best
	}
	return lowest(nil, 0)
}

// Close reports whether two costs agree within float32's rounding.
func Close(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(a, b) }
