package dualfit_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/layouttest"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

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
		trial.WantError(t, err, dualfit.ErrInput, words)
	}
}

func TestSeriesAndMixedRowsAreChecked(t *testing.T) {
	refused := func(_ *dualfit.Problem, err error) error { return err }
	for words, err := range map[string]error{
		"window: found -2":         refused(dualfit.FromSeries([][]int{{1}}, nil, -2)),
		"row 1: found no numbers":  refused(dualfit.FromPoints([][]int{{1}, {}}, dualfit.DTW)),
		"column 1: found NaN":      refused(dualfit.FromSeries([][]float64{{1}}, [][]float64{{1, math.NaN()}}, 0)),
		"whose squares vanish":     refused(dualfit.FromPoints([][]float64{{1e-200}}, dualfit.DTW)),
		"found 0 clients":          refused(dualfit.FromSeries[int](nil, nil, 0)),
		"row 1: found 1 cells":     refused(dualfit.FromPoints([][]int{{1, 2}, {1}}, dualfit.Gower)),
		"column 0: found +Inf":     refused(dualfit.FromFlatPoints([]float64{math.Inf(1)}, 1, dualfit.Gower)),
		"found a range of -1":      refused(dualfit.FromMixed([][]int{{1}}, nil, []dualfit.Column{{Range: -1}})),
		"row 1: found one value t": refused(dualfit.FromPoints([][]float64{{1, 2, 3}, {0.1, 0.1, 0.1}}, dualfit.Correlation)),
	} {
		if !errors.Is(err, dualfit.ErrInput) || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want %q", err, words)
		}
	}
}

func TestFloat32PointsAreCopiedOnceAsFloat32(t *testing.T) {
	const count, dims = 600, 6000 // so wide that the search's own memory counts for little
	flat := layouttest.DrawWide[float32]("plain", 1, count, dims)
	for _, metric := range []dualfit.Metric{dualfit.Euclidean, dualfit.Cosine} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		problem, err := dualfit.FromFlatPoints(flat, dims, metric)
		if err == nil {
			_, err = dualfit.Solve(t.Context(), problem, dualfit.Options{K: 2, Effort: dualfit.Fast})
		}
		if err != nil {
			t.Fatal(err)
		}
		runtime.ReadMemStats(&after)
		// The copy takes 4 bytes a coordinate, and the int16 numbers 2. One in float64 would add 8.
		if each := float64(after.TotalAlloc-before.TotalAlloc) / (count * dims); each >= 14 {
			t.Errorf("%v: allocated %.1f bytes for each coordinate", metric, each)
		}
		distance := problem.Distance(0, 1)
		flat[0]++
		if problem.Distance(0, 1) != distance {
			t.Errorf("%v: the problem follows the caller's slice", metric)
		}
	}
}

func TestFromSimilarities(t *testing.T) {
	cells := []float64{1.0000001, 0.75, -0.5, math.Inf(-1), 1, 0.25}
	for order, want := range map[dualfit.Order][2][3]float64{
		dualfit.RowMajor:    {{0, 0.25, 1.5}, {math.Inf(1), 0, 0.75}},
		dualfit.ColumnMajor: {{0, 1.5, 0}, {0.25, math.Inf(1), 0.75}},
	} {
		problem, err := dualfit.FromSimilarities(cells, 2, 3, order, 1)
		if err != nil {
			t.Fatal(err)
		}
		for client, row := range want {
			for candidate, distance := range row {
				if got := problem.Distance(client, candidate); got != distance {
					t.Errorf("order %d: the distance from %d to %d is %v, want %v", order, client, candidate, got, distance)
				}
			}
		}
	}
	if _, err := dualfit.FromSimilarities(cells, 2, 3, dualfit.RowMajor, math.NaN()); !errors.Is(err, dualfit.ErrInput) {
		t.Errorf("a top of NaN gives %v", err)
	}
	tooLow, err := dualfit.FromSimilarities(cells, 2, 3, dualfit.RowMajor, 0.5)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := dualfit.Solve(context.Background(), tooLow, dualfit.Options{K: 1}); !errors.Is(err, dualfit.ErrInput) {
		t.Errorf("similarities above the top give %v", err)
	}
}

func TestWhatCountsAsNoise(t *testing.T) {
	for _, c := range []struct {
		name string
		rows [][]float64
		want float64 // in the first cell
	}{
		{"negative", [][]float64{{-2.2e-16, 0.1, 0.9}, {0.1, 0, 0.8}, {0.9, 0.8, 0}}, 0},
		{"positive", [][]float64{{2e-7, 0.1, 0.9}, {0.1, -1e-7, 0.8}, {0.9, 0.8, 0}}, 0},
		{"rectangular", [][]float64{{-1e-16, 0.1, 0.9}, {0.1, 0.3, 0.8}}, 0},
		{"too large", [][]float64{{1e-4, 0.1, 0.9}, {0.1, 0, 0.8}, {0.9, 0.8, 0}}, 1e-4},
		{"all small", [][]float64{{1e-12, 3e-12}, {4e-12, 2e-12}}, 1e-12},
		{"no diagonal", [][]float64{{1e-9, 0.1}, {0.1, 0.5}}, 1e-9},
		{"beside a stand-in for infinity", [][]float64{{2.5, 8, 1e9}, {8, 1.5, 12}, {1e9, 12, 0.5}}, 2.5},
		{"a mark for missing", [][]float64{{-1, 3e7}, {3e7, 0}}, -1},
	} {
		problem, err := dualfit.FromRows(c.rows)
		if err != nil || problem.Distance(0, 0) != c.want {
			t.Errorf("%s: got %v, %v, want %v", c.name, problem.Distance(0, 0), err, c.want)
		}
	}
}

// Float32 cells are read in place by the kernels, and one by one by Verify.
func TestNoisyFloat32MatrixSolvesAsTheCleanOne(t *testing.T) {
	for _, n := range []int{6, 700} {
		random := rand.New(rand.NewPCG(1, 2))
		places := make([]float64, n)
		for j := range n - 1 {
			places[j] = random.Float64()
		}
		places[n-1] = places[0]
		for name, noise := range map[string]map[int]float32{
			"diagonal":    {0: -1e-7, n + 1: 2e-7},
			"equal items": {n - 1: -1e-7},
		} {
			cells := make([]float32, n*n)
			for at := range cells {
				cells[at] = float32(math.Abs(places[at/n] - places[at%n]))
			}
			options := dualfit.Options{K: 2, Objective: dualfit.Median}
			clean, _ := dualfit.FromMatrix(append([]float32{}, cells...), n, n, dualfit.RowMajor)
			for at, value := range noise {
				cells[at] = value
			}
			for _, order := range []dualfit.Order{dualfit.RowMajor, dualfit.ColumnMajor} {
				noisy, _ := dualfit.FromMatrix(cells, n, n, order)
				result, err := dualfit.Solve(t.Context(), noisy, options)
				if err != nil {
					t.Fatalf("%s, n = %d: %v", name, n, err)
				}
				if err := errors.Join(dualfit.Verify(t.Context(), noisy, options, result), dualfit.Verify(t.Context(), clean, options, result)); err != nil {
					t.Errorf("%s, n = %d: %v", name, n, err)
				}
			}
		}
	}
}

func TestNoiseInOneCellOfALargeDiagonalRaisesNoBound(t *testing.T) {
	const n = 1100
	cells := make([]float32, n*n)
	for at := range cells {
		if at/n != at%n {
			cells[at] = 1
		}
	}
	cells[n+1] = 1e-6 // the constructor's sample passes over this cell
	weights := make([]float64, n)
	weights[1] = 1e6
	weights[2] = 0.5
	problem := trial.Must(dualfit.FromMatrix(cells, n, n, dualfit.RowMajor))
	r := trial.SolveAndVerify(t, problem, dualfit.Options{K: 1, Objective: dualfit.Median, Weights: weights})
	if r.Cost != 0.5 || r.LowerBound > 0.5 {
		t.Errorf("got the cost %v and the bound %v, expected 0.5", r.Cost, r.LowerBound)
	}
}
