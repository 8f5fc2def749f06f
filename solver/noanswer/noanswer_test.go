package noanswer_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// within returns a matrix in which each client reaches just the listed candidates.
func within(candidates int, reached ...[]int) *dualfit.Problem {
	return trial.Rows(trial.Tabulate(len(reached), candidates, func(j, i int) float64 {
		if slices.Contains(reached[j], i) {
			return 1
		}
		return math.Inf(1)
	})...)
}

// Each certificate must hold for its own question, and fail for a looser one that has an answer.
func TestEachKindOfCertificate(t *testing.T) {
	line := trial.OnLine(0, 1, 2)
	// Half of each centre reaches everyone in two triangles, so three centres do in the linear program.
	triangles := within(6, []int{0, 1}, []int{1, 2}, []int{0, 2}, []int{3, 4}, []int{4, 5}, []int{3, 5})
	crowd := within(30, append(slices.Repeat([][]int{{0}}, 20), slices.Repeat([][]int{{1, 2}}, 10)...)...)
	type options = dualfit.Options
	for _, c := range []struct {
		kind         string
		problem      *dualfit.Problem
		tight, loose options
	}{
		{"counts", line, options{K: 1, Capacities: []float64{2}}, options{K: 1, Capacities: []float64{3}}},
		{"counts", line, options{K: 2, MinLoads: []float64{1.5}}, options{K: 2, MinLoads: []float64{1}}},
		{"counts", line, options{K: 2, Demands: []float64{0.3, 0.3, 0.3}, Capacities: []float64{0.5}}, options{K: 2, Demands: []float64{0.3, 0.3, 0.3}, Capacities: []float64{0.6}}},
		{"levels", line, options{K: 1, MaxDistance: 0.9}, options{K: 1, MaxDistance: 1}},
		{"levels", within(2, []int{0}, nil, nil), options{K: 1, Outliers: 1}, options{K: 1, Outliers: 2}},
		{"levels", crowd, options{K: 3, Capacities: []float64{19}}, options{K: 3, Capacities: []float64{20}}},
		{"tree", triangles, options{K: 3}, options{K: 4}},
		{"tree", triangles, options{K: 3, Effort: dualfit.Exact}, options{K: 4}},
		{"search", line, options{K: 2, Demands: []float64{4, 4, 3}, Capacities: []float64{6}}, options{K: 2, Demands: []float64{4, 4, 3}, Capacities: []float64{7}}},
	} {
		_, err := dualfit.Solve(t.Context(), c.problem, c.tight)
		unserved, ok := errors.AsType[*dualfit.UnservedError](err)
		if !ok || unserved.Result == nil || unserved.Result.Certificate.Kind != c.kind {
			t.Errorf("%+v gave %v, want a certificate of the kind %s", c.tight, err, c.kind)
			continue
		}
		if err := dualfit.Verify(t.Context(), c.problem, c.tight, unserved.Result); err != nil {
			t.Errorf("%+v: %v", c.tight, err)
		}
		trial.SolveAndVerify(t, c.problem, c.loose)
		trial.WantError(t, dualfit.Verify(t.Context(), c.problem, c.loose, unserved.Result), dualfit.ErrClaim, "certificate")
	}
}

func TestSmallDemandsFitBesideALargeOne(t *testing.T) {
	problem := trial.Euclidean([][]float64{{0, 0}, {9, 0}, {9, 1}, {9, 2}})
	for _, large := range []float64{1e6, 1e17} {
		options := dualfit.Options{K: 2, Demands: []float64{large, 0.1, 0.1, 0.1}, Capacities: []float64{large, 0.3, 0, 0}}
		if result := trial.SolveAndVerify(t, problem, options); result.Cost != 5 {
			t.Errorf("beside %v the cost is %v, want 5", large, result.Cost)
		}
	}
}

func TestManyDecimalDemandsFitWithNothingToSpare(t *testing.T) {
	const count = 100_000
	problem := trial.Func(count, 2, func(j, i int) float64 { return float64((j/2 + i) % 2) })
	options := dualfit.Options{K: 2, Demands: slices.Repeat([]float64{0.1, 0.3}, count/2), Capacities: []float64{count / 10}, Effort: dualfit.Fast}
	if result := trial.SolveAndVerify(t, problem, options); result.Cost != 0 {
		t.Errorf("the cost is %v, want 0", result.Cost)
	}
}

// The first two rows lie 0.15 apart, which float64 makes a little more.
func TestAPairAtTheRadiusIsWithinIt(t *testing.T) {
	problem := trial.Must(dualfit.FromPoints([][]float64{{0, 0}, {1, 2}, {10, 10}}, dualfit.Gower))
	priced := dualfit.Options{OpeningCosts: []float64{10}, MaxDistance: 0.15, Objective: dualfit.Median}
	if result := trial.SolveAndVerify(t, problem, priced); math.Abs(result.Cost-20.15) > 1e-9 {
		t.Errorf("the cost is %v, want 20.15", result.Cost)
	}
	trial.SolveAndVerify(t, problem, dualfit.Options{K: 2, MaxDistance: 0.15})
}

// Clients without weight play no part in the proof, even where their demands must be served.
func TestDemandsWithoutWeightDoNotSpoilAProof(t *testing.T) {
	problem := trial.OnLine(0, 0, 0, 0, 10, 20, 20, 21, 21, 30)
	for seed := range uint64(4) {
		options := dualfit.Options{
			K: 3, MaxDistance: 1, Capacities: []float64{10}, Seed: seed,
			Weights: []float64{1, 0, 0, 0, 1, 1, 0, 0, 0, 1}, Demands: slices.Repeat([]float64{1}, 10),
		}
		if _, err := dualfit.Solve(t.Context(), problem, options); !errors.Is(err, dualfit.ErrInfeasible) {
			t.Errorf("seed %d gave %v, want a proof that no answer exists", seed, err)
		}
	}
}

// A corner reaches three of its square's four, so it takes a tree to show that two squares need four centres.
func TestCopiesOfATinyProblemGetATree(t *testing.T) {
	corners := [][]float64{{0, 0}, {0, 1}, {1, 1}, {1, 0}, {10, 0}, {10, 1}, {11, 1}, {11, 0}}
	_, err := dualfit.Solve(t.Context(), trial.Euclidean(slices.Repeat(corners, 65)), dualfit.Options{K: 3, MaxDistance: 1})
	if !errors.Is(err, dualfit.ErrInfeasible) {
		t.Errorf("got %v, want a proof that no answer exists", err)
	}
}
