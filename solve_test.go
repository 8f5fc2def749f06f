package dualfit_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

func twoIslands() *dualfit.Problem {
	inf := math.Inf(1)
	return trial.Rows([]float64{0, 1, inf}, []float64{1, 0, inf}, []float64{inf, inf, 0})
}

func TestSolveAwkwardCases(t *testing.T) {
	median := func(k int) dualfit.Options { return dualfit.Options{K: k, Objective: dualfit.Median} }
	for _, c := range []struct {
		name    string
		problem *dualfit.Problem
		options dualfit.Options
		cost    float64
		centers []int // nil where several are right
	}{
		{"duplicates, all open", trial.OnLine(0, 0, 5), median(3), 0, []int{0, 1, 2}},
		{"duplicates", trial.OnLine(0, 0, 0, 5), median(2), 0, nil},
		{"only duplicates", trial.OnLine(7, 7), median(2), 0, []int{0, 1}},
		{"all ties", trial.Rows([]float64{0, 1, 1}, []float64{1, 0, 1}, []float64{1, 1, 0}), median(2), 1, nil},
		{"one centre", trial.OnLine(0, 1, 10), median(1), 10, []int{1}},
		{"one centre, tied", trial.OnLine(0, 1, 2, 3), median(1), 4, nil},
		{"unreachable", twoIslands(), median(2), 1, nil},
		{"float32 overflow", trial.OnLine(0, 2e19), dualfit.Options{K: 1}, 4e38, nil},
		{"int32 overflow", trial.OnLine[int64](0, 3e9, 7e9), median(1), 7e9, []int{1}},
		{"underflow", trial.OnLine(0, 1e-30, 1e-29), dualfit.Options{K: 1}, 8.2e-59, []int{1}},
		{"near float32 points", trial.OnLine[float32](10000, 10001), median(1), 1, nil},
		{"near float64 points", trial.OnLine(1e9, 1e9+1, 1e9+10), median(1), 10, []int{1}},
		{"asymmetric", trial.Rows([]float64{0, 1, 9}, []float64{5, 0, 9}, []float64{5, 1, 0}), median(1), 2, []int{1}},
		{"diagonal", trial.Rows([]float64{4, 1}, []float64{1, 3}), median(1), 4, []int{1}},
		{"weights", trial.OnLine(0, 1, 10), dualfit.Options{K: 1, Objective: dualfit.Median, Weights: []float64{1, 1, 5}}, 19, []int{2}},
		{"zero weight", trial.OnLine(1, 5, 100), dualfit.Options{K: 2, Objective: dualfit.Median, Weights: []float64{1, 1, 0}}, 0, []int{0, 1}},
		{"fixed", trial.OnLine(0, 10, 11, 12, 30), dualfit.Options{K: 2, Objective: dualfit.Median, Fixed: []int{0}}, 21, nil},
	} {
		t.Run(c.name, func(t *testing.T) {
			for _, c.options.Algorithm = range []dualfit.Algorithm{dualfit.Auto, dualfit.Greedy} {
				r := trial.SolveAndVerify(t, c.problem, c.options)
				if math.Abs(r.Cost-c.cost) > 1e-12*c.cost || c.centers != nil && !slices.Equal(r.Centers, c.centers) {
					t.Errorf("%v: centres %v cost %v, want %v at %v", c.options.Algorithm, r.Centers, r.Cost, c.centers, c.cost)
				}
				for label, center := range r.Centers {
					if r.Labels[center] != label {
						t.Errorf("%v: centre %d has label %d, want its own", c.options.Algorithm, center, r.Labels[center])
					}
				}
			}
		})
	}
}

func TestSolveRefusesBadOptions(t *testing.T) {
	for words, options := range map[string]dualfit.Options{
		"k: found 0, expected 1 to 3":  {},
		"k: found -1, expected 1 to 3": {K: -1},
		"k: found 4, expected 1 to 3":  {K: 4},
		"both k and opening costs":     {K: 1, OpeningCosts: []float64{1}},
		"opening-cost: found 2":        {OpeningCosts: []float64{1, 1}},
		"opening-cost: row 0":          {OpeningCosts: []float64{math.NaN()}},
		"weights: row 1":               {K: 1, Weights: []float64{1, -1, 1}},
		"weights: found 1":             {K: 1, Weights: []float64{1}},
		"fixed: found 3":               {K: 1, Fixed: []int{3}},
		"fixed: found 2 fixed":         {K: 1, Fixed: []int{0, 1}},
		"start: found -1":              {K: 1, Start: []int{-1}},
		"gap":                          {K: 1, Gap: math.NaN()},
		"effort":                       {K: 1, Effort: 9},
		"squared":                      {K: 1, Squared: true},
	} {
		_, err := dualfit.Solve(t.Context(), trial.OnLine(0, 1, 2), options)
		trial.WantError(t, err, dualfit.ErrInput, words)
	}
	_, err := dualfit.Solve(t.Context(), nil, dualfit.Options{K: 1})
	trial.WantError(t, err, dualfit.ErrInput, "problem")
}

func TestSolveNamesABadCellAnywhere(t *testing.T) {
	const n = 17
	for cell := 0; cell < n*n; cell += 4 { // the last one too
		bad := []float64{math.NaN(), -1, math.Inf(-1)}[cell%3]
		rows := trial.Tabulate(n, n, func(j, i int) float64 { return math.Abs(float64(j - i)) })
		rows[cell/n][cell%n] = bad
		problems := []*dualfit.Problem{trial.Rows(rows...), trial.Matrix[float32](rows, dualfit.RowMajor), trial.Matrix[float32](rows, dualfit.ColumnMajor)}
		if bad == -1 {
			problems = append(problems, trial.Matrix[int32](rows, dualfit.RowMajor), trial.Matrix[int32](rows, dualfit.ColumnMajor))
		}
		for way, problem := range problems {
			for _, o := range []dualfit.Options{{K: 2}, {K: n, Objective: dualfit.Median}, {K: 2, Algorithm: dualfit.Greedy}, {OpeningCosts: []float64{3}}} {
				_, err := dualfit.Solve(t.Context(), problem, o)
				if e, ok := errors.AsType[*dualfit.InputError](err); !ok || e.Row != cell/n || e.Column != cell%n {
					t.Fatalf("%v at row %d, column %d, way %d, %+v: got %v", bad, cell/n, cell%n, way, o, err)
				}
			}
		}
	}
}

func TestSolveExplainsWhyThereIsNoAnswer(t *testing.T) {
	_, err := dualfit.Solve(t.Context(), twoIslands(), dualfit.Options{K: 1})
	trial.WantError(t, err, dualfit.ErrInfeasible, "client 2")
	_, err = dualfit.Solve(t.Context(), trial.Rows([]float64{0}, []float64{math.Inf(1)}), dualfit.Options{OpeningCosts: []float64{1}})
	trial.WantError(t, err, dualfit.ErrInfeasible, "client 1")
	_, err = dualfit.Solve(t.Context(), trial.OnLine(make([]float64, 75000)...), dualfit.Options{K: 1, Memory: 1 << 20})
	trial.WantError(t, err, dualfit.ErrMemory, "needs")
}

func TestNaNFromADistanceFunctionIsNamed(t *testing.T) {
	const n = 600
	problem := trial.Func(n, n, func(j, i int) float64 {
		if j == 411 && i == 7 {
			return math.NaN()
		}
		return math.Abs(float64(j - i))
	})
	for _, memory := range []int64{0, 2 * n * n} { // stored, and evaluated in every pass
		for algorithm := dualfit.Auto; algorithm <= dualfit.Paper; algorithm++ {
			_, err := dualfit.Solve(t.Context(), problem, dualfit.Options{K: 4, Memory: memory, Algorithm: algorithm, Effort: dualfit.Fast})
			trial.WantError(t, err, dualfit.ErrInput, "row 411, column 7: found NaN")
		}
	}
}

type pointerMatrix struct{ side int }

func (m *pointerMatrix) Dims() (rows, columns int) { return m.side, m.side }
func (m *pointerMatrix) At(int, int) float64       { return 0 }

func TestNothingPanicsOnNil(t *testing.T) {
	var noContext context.Context
	problem, options := trial.Must(dualfit.FromDense(&pointerMatrix{2})), dualfit.Options{K: 1}
	_, solving := dualfit.Solve(noContext, problem, options)
	_, assigning := dualfit.Assign(noContext, problem, options, []int{0})
	_, measuring := dualfit.Silhouettes(noContext, problem, options)
	for _, err := range []error{solving, assigning, measuring, dualfit.Verify(noContext, problem, options, new(dualfit.Result))} {
		trial.WantError(t, err, dualfit.ErrInput, "context")
	}
	problem, err := dualfit.FromDense((*pointerMatrix)(nil))
	trial.WantError(t, err, dualfit.ErrInput, "Dims panicked")
	if clients, candidates := problem.Dims(); clients != 0 || candidates != 0 || !math.IsNaN(problem.Distance(0, 0)) {
		t.Error("a nil problem has a size or a distance")
	}
}

func TestUnservedClientIsNamed(t *testing.T) {
	inf := math.Inf(1)
	_, err := dualfit.Solve(t.Context(), trial.Must(dualfit.FromRows([][]float64{{0, 1}, {inf, inf}, {1, 0}})), dualfit.Options{K: 2})
	if unserved, ok := errors.AsType[*dualfit.UnservedError](err); !ok || unserved.Client != 1 || !errors.Is(err, dualfit.ErrInfeasible) {
		t.Errorf("got %#v, want client 1 and ErrInfeasible", err)
	}
}

func TestPanicInADistanceFunctionIsAnError(t *testing.T) {
	problem := trial.Func(300, 300, func(j, i int) float64 {
		if j == 7 && i == 290 {
			panic("no such road")
		}
		return 1
	})
	for _, threads := range []int{1, 7} {
		if _, err := dualfit.Solve(t.Context(), problem, dualfit.Options{K: 2, Threads: threads}); err == nil || !strings.Contains(err.Error(), "no such road") {
			t.Errorf("%d threads: got %v, want the panic's cause", threads, err)
		}
	}
}
