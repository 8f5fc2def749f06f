package storage_test

import (
	"errors"
	"math"
	"testing"

	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/internal/testing/layouttest"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
	"github.com/dualfit/dualfit/solver/internal/solvertest"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/storage"
)

func TestCostsAreTheSameStoredOrNot(t *testing.T) {
	for _, memory := range []int64{300 << 10, 64 << 20} {
		task := solvertest.Task(t, 1, 400, 3)
		task.Memory = memory
		solvertest.Must(t, storage.CheckBudget(task))
		inst := solvertest.Instance(t, task)
		if stored, want := task.Cache.Tiles.TileBytes() > 0, memory > 1<<20; stored != want {
			t.Errorf("%d bytes: stored is %v", memory, stored)
		}
		if got := float64(inst.Costs.At(5, 9)); !solvertest.Close(got, task.Cost(5, 9)) || inst.ListBytes > float64(memory) {
			t.Errorf("%d bytes: a cost of %v, and %v bytes for lists", memory, got, inst.ListBytes)
		}
	}
}

func TestTooSmallABudgetIsRefused(t *testing.T) {
	task := solvertest.Task(t, 1, 400, 3)
	task.Memory = 1000
	if short, ok := errors.AsType[*storage.MemoryError](storage.CheckBudget(task)); !ok || short.Needed <= short.Budget {
		t.Errorf("got %v, want a MemoryError", short)
	}
}

func TestHugeCostsAreScaledIntoRange(t *testing.T) {
	task := solvertest.TaskOf(t, 10, 1, func(j, i int) float64 { return 1e60 * math.Abs(float64(j-i)) })
	inst, err := storage.LayOut(task, storage.SampledExponent(task))
	solvertest.Must(t, err)
	if got := math.Ldexp(float64(inst.Costs.At(0, 3)), inst.Unit); !solvertest.Close(got, 9e120) {
		t.Errorf("got %v, want 9e120", got)
	}
	if !storage.Suits(inst, 1e121) || storage.Suits(inst, 1) || storage.FittingExponent(task, 1000) != 0 {
		t.Error("the scale should suit a cost of 1e121 and not one of 1, and 1000 needs none")
	}
}

// wideTask returns a task on normal points, with products as their source.
func wideTask(t *testing.T, count, k int) *model.Task {
	const dims = 64
	task := solvertest.TaskOf(t, count, k, nil)
	vectors := &metric.Vectors{Dims: dims, Singles: layouttest.DrawWide[float32]("plain", 1, count, dims)}
	p := &points.Points{Clients: vectors, Candidates: vectors, Dims: dims, Pair: metric.SquaredEuclidean, SquareFactor: 1}
	in, err := new(products.Cache).Input(task.Machine, p.Input(true))
	solvertest.Must(t, err)
	task.Input, task.Rule = in, layout.NewRule(true, layout.RoundNone, true)
	return task
}

func TestTilesThatFitMustStillPayForTheirPages(t *testing.T) {
	for count, want := range map[int]bool{600: true, 14_000: false} {
		task := wideTask(t, count, 20)
		task.Memory = 64 << 30
		solvertest.Instance(t, task)
		if stored := task.Cache.Tiles.TileBytes() > 0; stored != want {
			t.Errorf("%d points: stored is %v", count, stored)
		}
	}
}
