package proof_test

import (
	"math"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/internal/solvertest"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/proof"
)

// plainBound is the bound's formula for K centres, by plain loops.
func plainBound(task *model.Task, dual []float64) (bound float64) {
	sums := make([]float64, task.Input.Candidates)
	for j, level := range dual {
		bound += level
		for i := range sums {
			sums[i] += max(0, level-task.Cost(j, int32(i)))
		}
	}
	slices.Sort(sums)
	for _, sum := range sums[len(sums)-task.K:] {
		bound -= sum
	}
	return bound
}

func TestTheDualProvesTheBound(t *testing.T) {
	for seed := range uint64(30) {
		task := solvertest.Task(t, seed, 14, 3)
		inst, optimum := solvertest.Instance(t, task), solvertest.Optimum(task)
		priced := proof.Priced{Level: layout.Filled(14, float32(50+10*seed)), Sums: make([]float64, 14)}
		solvertest.Must(t, inst.Costs.Price(priced.Level, inst.Goal.Weight, priced.Sums))
		proven := proof.Prove(inst, priced, optimum)
		dual, bound := proven.Dual, proven.Bound
		if plain := plainBound(task, dual); bound > plain || bound < plain*(1-1e-3) || plain > optimum {
			t.Errorf("seed %d: the bound is %v, its dual proves %v, and the optimum is %v", seed, bound, plain, optimum)
		}
	}
}

func TestAWholeBoundIsRoundedUp(t *testing.T) {
	task := solvertest.TaskOf(t, 3, 1, func(j, i int) float64 { return math.Abs(float64(j - i)) })
	inst := solvertest.Instance(t, task)
	priced := proof.Priced{Level: layout.Filled[float32](3, 0.75), Sums: layout.Filled(3, 0.75)}
	if bound := proof.Prove(inst, priced, 2).Bound; bound != 2 {
		t.Errorf("got %v, want 1.5 rounded up", bound)
	}
	if got := proof.Prove(inst, proof.Priced{}, 2); got.Bound != 0 || len(got.Dual) != 3 {
		t.Errorf("no levels gave the bound %v and the dual %v", got.Bound, got.Dual)
	}
}

func TestBoundPaysForEveryCopyOfACandidate(t *testing.T) {
	task := solvertest.Task(t, 1, 3, 2)
	task.Copies = []int32{0}
	if got := proof.Bound(task, []float64{10, 10, 10}, []float64{8, 1, 1}); got > 14 || !solvertest.Close(got, 14) {
		t.Errorf("got %v, want just under 30 − 8 − 8", got)
	}
}
