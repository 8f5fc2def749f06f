package labels_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"go.uber.org/goleak"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// TestMain fails if any test, whatever its fault, leaves a goroutine running.
func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestAssignTakesTheFirstNearestCenter(t *testing.T) {
	inf := math.Inf(1)
	problem, _ := dualfit.FromRows([][]float64{{5, 0, 4}, {3, 0, 3}, {inf, 0, inf}, {inf, 0, 9}})
	got, err := dualfit.Assign(t.Context(), problem, dualfit.Options{}, []int{0, 2})
	if want := []int{1, 0, -1, 1}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestAssignAgreesWithSolveAfterRounding(t *testing.T) {
	problem := trial.Must(dualfit.FromRows([][]float64{{1.4, 1.2}, {0, 5}, {5, 0}}))
	options := dualfit.Options{K: 2, Round: dualfit.RoundDown}
	result := trial.SolveAndVerify(t, problem, options)
	options.Weights = []float64{1} // of other clients
	got, err := dualfit.Assign(t.Context(), problem, options, result.Centers)
	if want := []int{0, 0, 1}; err != nil || !slices.Equal(got, want) || !slices.Equal(result.Labels, want) {
		t.Errorf("got %v, %v, and %v from Solve; want %v", got, err, result.Labels, want)
	}
}

func TestAssignRefuses(t *testing.T) {
	problem, _ := dualfit.FromRows([][]float64{{5, math.NaN()}})
	for _, centers := range [][]int{nil, {-1}, {2}, {1}} {
		if _, err := dualfit.Assign(t.Context(), problem, dualfit.Options{}, centers); !errors.Is(err, dualfit.ErrInput) {
			t.Errorf("centres %v: got %v, want ErrInput", centers, err)
		}
	}
}

func TestWideAssignEqualsThePlainLoop(t *testing.T) {
	centers := rand.New(rand.NewPCG(1, 1)).Perm(300)
	for _, shape := range []string{"plain", "copies", "near copies", "one wild point"} {
		problem := trial.Wide[float32](shape, 601, 300, 99, dualfit.Cosine)
		got, err := dualfit.Assign(t.Context(), problem, dualfit.Options{}, centers)
		want, _ := dualfit.Assign(t.Context(), trial.AsFunc(problem), dualfit.Options{}, centers)
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: the labels differ, with the error %v", shape, err)
		}
	}
}
