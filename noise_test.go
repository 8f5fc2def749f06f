package dualfit_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dualfit/dualfit"
)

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
	problem := must(dualfit.FromMatrix(cells, n, n, dualfit.RowMajor))
	r := solveAndVerify(t, problem, dualfit.Options{K: 1, Objective: dualfit.Median, Weights: weights})
	if r.Cost != 0.5 || r.LowerBound > 0.5 {
		t.Errorf("got the cost %v and the bound %v, expected 0.5", r.Cost, r.LowerBound)
	}
}
