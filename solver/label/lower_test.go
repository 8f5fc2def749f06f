package label_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// On a lattice many centres tie exactly, and the lists' lower limits put them in any order.
func TestListsOfWidePointsGiveTheLabelsOfAssign(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	problem := trial.Euclidean(trial.Tabulate(900, 40, func(_, _ int) float64 { return float64(random.IntN(3)) }))
	for _, objective := range []dualfit.Objective{dualfit.Means, dualfit.Median} {
		options := dualfit.Options{K: 70, Objective: objective, Effort: dualfit.Fast}
		result := trial.SolveAndVerify(t, problem, options)
		if want, err := dualfit.Assign(t.Context(), problem, options, result.Centers); err != nil || !slices.Equal(result.Labels, want) {
			t.Errorf("%v: the labels differ (%v)", objective, err)
		}
	}
}
