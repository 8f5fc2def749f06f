package theorems_test

import (
	"testing"

	"github.com/dualfit/dualfit/solver/internal/solvertest"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/theorems"
)

func TestEachAlgorithmComesNearTheOptimum(t *testing.T) {
	for seed := range uint64(5) {
		task := solvertest.Task(t, seed, 18, 4)
		optimum := solvertest.Optimum(task)
		answers := map[model.Algorithm]model.Answer{}
		for _, algorithm := range []model.Algorithm{model.LocalSearch, model.Bicriteria, model.Stable, model.Paper} {
			task.Algorithm = algorithm
			answer, err := theorems.Solve(task, model.Answer{Cost: optimum, Bound: optimum})
			solvertest.Must(t, err)
			count := len(answer.Centers)
			if count < 4 || count > 4 && algorithm != model.Bicriteria || answer.Cost > 2*optimum || !solvertest.Close(answer.Cost, solvertest.Cost(task, answer.Centers)) {
				t.Errorf("seed %d, algorithm %d: %v at %v; the optimum is %v", seed, algorithm, answer.Centers, answer.Cost, optimum)
			}
			answers[algorithm] = answer
		}
		// Each of these three contains the one before it.
		local, stable, combined := answers[model.LocalSearch], answers[model.Stable], answers[model.Paper]
		if stable.Cost > local.Cost || combined.Cost > stable.Cost || combined.Branch == "" || !answers[model.Bicriteria].Integers {
			t.Errorf("seed %d: got %+v", seed, answers)
		}
	}
}
