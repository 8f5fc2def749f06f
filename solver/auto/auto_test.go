package auto_test

import (
	"math"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/solver/auto"
	"github.com/dualfit/dualfit/solver/internal/solvertest"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/workset"
)

func TestSearchProvesItsGapAndReportsEachStage(t *testing.T) {
	task := solvertest.Task(t, 1, 900, 8) // the working set holds only some of the candidates
	var stages []string
	lastCost, lastBound := math.Inf(1), 0.0
	task.Progress = func(stage string, cost, bound float64) {
		if cost > lastCost || bound < lastBound {
			t.Errorf("%s went from %v and %v to %v and %v", stage, lastCost, lastBound, cost, bound)
		}
		stages = append(stages, stage)
		lastCost, lastBound = cost, bound
	}
	inst := solvertest.Instance(t, task)
	best := search.NewBest(inst)
	stop, err := auto.Search(inst, workset.New(inst, workset.NewStore(inst)), best, task.NewRandom())
	solvertest.Must(t, err)
	if stop != model.GapMet || best.Cost > 1.01*best.Dual.Bound || !solvertest.Close(best.Cost, solvertest.Cost(task, best.Centers)) {
		t.Errorf("stop %v at the cost %v and the bound %v", stop, best.Cost, best.Dual.Bound)
	}
	if want := []string{"seed", "greedy", "swap", "price", "round", "recombine", "round", "recombine", "price"}; !slices.Equal(stages[:len(want)], want) {
		t.Errorf("got the stages %v", stages)
	}
}
