package model_test

import (
	"math"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/solver/internal/solvertest"
	"github.com/dualfit/dualfit/solver/model"
)

func TestSumKeepsSmallTerms(t *testing.T) {
	var sum model.Sum
	for _, term := range []float64{1, 1e100, 1, -1e100} {
		sum.Add(term)
	}
	if sum.Value() != 2 {
		t.Errorf("got %v, want 2", sum.Value())
	}
}

func TestCompleteKeepsFixedAndGivenCenters(t *testing.T) {
	task := solvertest.Task(t, 1, 20, 4)
	task.Fixed = []int32{7}
	got := task.Complete([]int32{3, 7, 3})
	if distinct := slices.Compact(slices.Sorted(slices.Values(got))); len(distinct) != 4 || got[0] != 7 || got[1] != 3 {
		t.Errorf("got %v, want four centres that begin with 7 and 3", got)
	}
}

func TestAGivenGapReplacesTheEffortsOwn(t *testing.T) {
	task := solvertest.Task(t, 1, 1100, 4) // smaller problems go on past 1%
	if plan := task.Plan(); plan.Gap != 0.01 || !plan.GivesUpEarly {
		t.Errorf("standard has the plan %+v", plan)
	}
	task.Gap = 0.002
	if plan := task.Plan(); plan.Gap != 0.002 || plan.GivesUpEarly || plan.LeastRounds != 0 {
		t.Errorf("a given gap has the plan %+v", plan)
	}
}

func TestInstanceNeverLosesAWeight(t *testing.T) {
	task := solvertest.Task(t, 1, 3, 1)
	task.Weights = []float64{1e200, 1e-200, 0}
	inst := solvertest.Instance(t, task)
	weight := inst.Goal.Weight
	if !solvertest.Close(math.Ldexp(float64(weight[0]), inst.Unit), 1e200) || weight[0] > 1 || weight[1] == 0 || weight[2] != 0 {
		t.Errorf("got the weights %v in units of 2^%d", weight, inst.Unit)
	}
}

func TestWholeNeedsWholeCostsAndWeights(t *testing.T) {
	for _, c := range []struct {
		step, weight float64
		want         bool
	}{{1, 2, true}, {0.5, 2, false}, {1, 0.5, false}} {
		task := solvertest.TaskOf(t, 2, 1, func(j, i int) float64 { return c.step * math.Abs(float64(j-i)) })
		task.Weights = []float64{1, c.weight}
		if got := solvertest.Instance(t, task).Whole(); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
