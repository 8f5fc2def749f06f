package solver_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/solver"
	"github.com/dualfit/dualfit/solver/internal/solvertest"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/noanswer"
)

func TestTinyProblemsComeOutOptimalAtAnyScale(t *testing.T) {
	for _, scale := range []float64{1e-100, 1, 1e100} {
		task := solvertest.Task(t, 1, 12, 3)
		distance := task.Input.Value
		task.Input.Value = func(j, i int) float64 { return scale * distance(j, i) }
		answer, _, err := solver.Solve(*task)
		solvertest.Must(t, err)
		if optimum := solvertest.Optimum(task); !solvertest.Close(answer.Cost, optimum) || answer.Bound > answer.Cost || !answer.Within(0.05) {
			t.Errorf("scale %v: the cost %v and the bound %v; the optimum is %v", scale, answer.Cost, answer.Bound, optimum)
		}
	}
}

func TestIslandsNeedACenterEach(t *testing.T) {
	distance := func(j, i int) float64 {
		if j%3 != i%3 {
			return math.Inf(1)
		}
		return math.Abs(float64(j - i))
	}
	task := solvertest.TaskOf(t, 15, 3, distance)
	task.Start = []int32{0, 3, 6} // all on one island
	if answer, _, err := solver.Solve(*task); err != nil || !slices.Equal(answer.Centers, []int32{6, 7, 8}) {
		t.Errorf("got %v and %v, want the islands' middles", answer.Centers, err)
	}
	_, _, err := solver.Solve(*solvertest.TaskOf(t, 15, 2, distance))
	if unserved, ok := errors.AsType[*noanswer.Error](err); !ok || unserved.Certificate == nil {
		t.Errorf("got %v, want a proof that two centres are too few", err)
	}
}

func TestAnInterruptedSolveKeepsItsBestAnswer(t *testing.T) {
	for _, stopAfter := range []string{"seed", "swap", "price", "round"} {
		ctx, cancel := context.WithCancel(t.Context())
		task, reported := solvertest.Task(t, 2, 900, 8), 0.0
		task.Machine.Team = team.New(ctx, 1)
		task.Progress = func(stage string, cost, _ float64) {
			if stage == stopAfter && reported == 0 {
				reported = cost
				cancel()
			}
		}
		answer, _, err := solver.Solve(*task)
		task.Machine.Team.Close()
		cancel()
		solvertest.Must(t, err)
		if answer.Stop != model.Interrupted || answer.Cost > reported*(1+1e-6) || !solvertest.Close(answer.Cost, solvertest.Cost(task, answer.Centers)) {
			t.Errorf("after %s at %v: stop %v at %v", stopAfter, reported, answer.Stop, answer.Cost)
		}
	}
}
