package dualfit_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/dualfit/dualfit"
)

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
