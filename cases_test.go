package dualfit_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
)

func pointsOnLine[T dualfit.Number](xs ...T) *dualfit.Problem {
	return must(dualfit.FromFlatPoints(xs, 1, dualfit.Euclidean))
}

func rowsProblem(rows ...[]float64) *dualfit.Problem { return must(dualfit.FromRows(rows)) }

func twoIslands() *dualfit.Problem {
	inf := math.Inf(1)
	return rowsProblem([]float64{0, 1, inf}, []float64{1, 0, inf}, []float64{inf, inf, 0})
}

func wantError(t *testing.T, err, kind error, words string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Errorf("got error %v, want %q with %q", err, kind, words)
	}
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
		{"duplicates, all open", pointsOnLine(0, 0, 5), median(3), 0, []int{0, 1, 2}},
		{"duplicates", pointsOnLine(0, 0, 0, 5), median(2), 0, nil},
		{"only duplicates", pointsOnLine(7, 7), median(2), 0, []int{0, 1}},
		{"all ties", rowsProblem([]float64{0, 1, 1}, []float64{1, 0, 1}, []float64{1, 1, 0}), median(2), 1, nil},
		{"one centre", pointsOnLine(0, 1, 10), median(1), 10, []int{1}},
		{"one centre, tied", pointsOnLine(0, 1, 2, 3), median(1), 4, nil},
		{"unreachable", twoIslands(), median(2), 1, nil},
		{"float32 overflow", pointsOnLine(0, 2e19), dualfit.Options{K: 1}, 4e38, nil},
		{"int32 overflow", pointsOnLine[int64](0, 3e9, 7e9), median(1), 7e9, []int{1}},
		{"underflow", pointsOnLine(0, 1e-30, 1e-29), dualfit.Options{K: 1}, 8.2e-59, []int{1}},
		{"near float32 points", pointsOnLine[float32](10000, 10001), median(1), 1, nil},
		{"near float64 points", pointsOnLine(1e9, 1e9+1, 1e9+10), median(1), 10, []int{1}},
		{"asymmetric", rowsProblem([]float64{0, 1, 9}, []float64{5, 0, 9}, []float64{5, 1, 0}), median(1), 2, []int{1}},
		{"diagonal", rowsProblem([]float64{4, 1}, []float64{1, 3}), median(1), 4, []int{1}},
		{"weights", pointsOnLine(0, 1, 10), dualfit.Options{K: 1, Objective: dualfit.Median, Weights: []float64{1, 1, 5}}, 19, []int{2}},
		{"zero weight", pointsOnLine(1, 5, 100), dualfit.Options{K: 2, Objective: dualfit.Median, Weights: []float64{1, 1, 0}}, 0, []int{0, 1}},
		{"fixed", pointsOnLine(0, 10, 11, 12, 30), dualfit.Options{K: 2, Objective: dualfit.Median, Fixed: []int{0}}, 21, nil},
	} {
		t.Run(c.name, func(t *testing.T) {
			for _, c.options.Algorithm = range []dualfit.Algorithm{dualfit.Auto, dualfit.Greedy} {
				r := solveAndVerify(t, c.problem, c.options)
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
		_, err := dualfit.Solve(t.Context(), pointsOnLine(0, 1, 2), options)
		wantError(t, err, dualfit.ErrInput, words)
	}
	_, err := dualfit.Solve(t.Context(), nil, dualfit.Options{K: 1})
	wantError(t, err, dualfit.ErrInput, "problem")
}

func TestSolveNamesABadCellAnywhere(t *testing.T) {
	const n = 17
	for cell := 0; cell < n*n; cell += 4 { // the last one too
		bad := []float64{math.NaN(), -1, math.Inf(-1)}[cell%3]
		rows := tabulate(n, n, func(j, i int) float64 { return math.Abs(float64(j - i)) })
		rows[cell/n][cell%n] = bad
		problems := []*dualfit.Problem{rowsProblem(rows...), flatProblem[float32](rows, dualfit.RowMajor), flatProblem[float32](rows, dualfit.ColumnMajor)}
		if bad == -1 {
			problems = append(problems, flatProblem[int32](rows, dualfit.RowMajor), flatProblem[int32](rows, dualfit.ColumnMajor))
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

func TestConstructorsRefuseBadShapes(t *testing.T) {
	refused := func(_ *dualfit.Problem, err error) error { return err }
	for words, err := range map[string]error{
		"row 1: found 1":    refused(dualfit.FromRows([][]int{{0, 1}, {1}})),
		"found nothing":     refused(dualfit.FromPoints([][]int{}, dualfit.Euclidean)),
		"row 1, column 0":   refused(dualfit.FromPoints([][]float64{{0}, {math.NaN()}}, dualfit.Euclidean)),
		"found 3 cells":     refused(dualfit.FromMatrix([]int{0, 1, 1}, 2, 2, dualfit.RowMajor)),
		"found 2 cells":     refused(dualfit.FromCondensed([]int{1, 1})),
		"expected a functi": refused(dualfit.FromFunc([]int{1}, nil)),
	} {
		wantError(t, err, dualfit.ErrInput, words)
	}
}

func TestSolveExplainsWhyThereIsNoAnswer(t *testing.T) {
	_, err := dualfit.Solve(t.Context(), twoIslands(), dualfit.Options{K: 1})
	wantError(t, err, dualfit.ErrInfeasible, "client 2")
	_, err = dualfit.Solve(t.Context(), rowsProblem([]float64{0}, []float64{math.Inf(1)}), dualfit.Options{OpeningCosts: []float64{1}})
	wantError(t, err, dualfit.ErrInfeasible, "client 1")
	_, err = dualfit.Solve(t.Context(), pointsOnLine(make([]float64, 75000)...), dualfit.Options{K: 1, Memory: 1 << 20})
	wantError(t, err, dualfit.ErrMemory, "needs")
}
