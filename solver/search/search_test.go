package search_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/internal/solvertest"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/workset"
)

func prepare(t *testing.T, task *model.Task) (*model.Instance, *workset.Set, *search.Best) {
	inst := solvertest.Instance(t, task)
	return inst, workset.New(inst, workset.NewStore(inst)), search.NewBest(inst)
}

func TestSeedsKeepTheStartAndKnowTheirCost(t *testing.T) {
	task := solvertest.Task(t, 1, 100, 6)
	task.Fixed, task.Start = []int32{9}, []int32{4}
	inst, _, best := prepare(t, task)
	_, err := search.Seed(inst, best, task.NewRandom())
	solvertest.Must(t, err)
	if len(best.Centers) != 6 || !slices.Equal(best.Centers[:2], []int32{9, 4}) || !solvertest.Close(best.Cost, solvertest.Cost(task, best.Centers)) {
		t.Errorf("got %v at %v", best.Centers, best.Cost)
	}
}

func TestPriceKeepsTheHighestBound(t *testing.T) {
	inst, set, best := prepare(t, solvertest.TaskOf(t, 4, 1, func(j, i int) float64 { return math.Abs(float64(j - i)) }))
	for _, level := range []float32{0.25, 1, 0.5} {
		// At these levels a client bids only for itself.
		if _, bound, err := search.Price(inst, set, best, layout.Filled(4, level)); err != nil || bound != 3*float64(level) {
			t.Errorf("level %v: got %v and %v", level, bound, err)
		}
	}
	if best.Dual.Bound != 3 || best.Dual.Level[0] != 1 {
		t.Errorf("kept %+v", best.Dual)
	}
}

func TestNoSwapImprovesALocalOptimum(t *testing.T) {
	for k := 1; k <= 3; k++ {
		task := solvertest.Task(t, uint64(k), 250, k) // more candidates than one working set holds
		inst, set, best := prepare(t, task)
		solvertest.Must(t, search.LocalOptimum(inst, set, best, task.NewRandom()))
		for at := range k {
			for i := range int32(250) {
				swapped := slices.Clone(best.Centers)
				swapped[at] = i
				if cost := solvertest.Cost(task, swapped); cost < best.Cost*(1-1e-5) {
					t.Fatalf("%v costs %v, but %v costs %v", best.Centers, best.Cost, swapped, cost)
				}
			}
		}
	}
}

func TestGreedyAndRescueBracketTheOptimum(t *testing.T) {
	for seed := range uint64(10) {
		task := solvertest.Task(t, seed, 16, 3)
		inst, set, best := prepare(t, task)
		if seed%2 == 0 {
			_, err := search.Greedy(inst, set, best, task.NewRandom())
			solvertest.Must(t, err)
		} else {
			_, err := best.Evaluate(layout.Sequence(3))
			solvertest.Must(t, errors.Join(err, search.Rescue(inst, set, best)))
		}
		optimum := solvertest.Optimum(task)
		if len(best.Centers) != 3 || best.Dual.Bound > optimum*(1+1e-5) || !best.Within(task.Greedy.Factor-1) {
			t.Errorf("seed %d: %v at %v with the bound %v; the optimum is %v", seed, best.Centers, best.Cost, best.Dual.Bound, optimum)
		}
	}
}
