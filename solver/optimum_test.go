package solver_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

func wantOptimum(t *testing.T, c trial.Case) {
	const rounding = 1 + 1e-13
	o, optimum := c.Options, c.Optimum()
	defer func() {
		if t.Failed() {
			t.Logf("%v\n%+v", c.Rows, o)
		}
	}()
	if math.IsInf(optimum, 1) {
		_, err := dualfit.Solve(t.Context(), c.Problem, o)
		trial.WantError(t, err, dualfit.ErrInfeasible, "client")
		return
	}
	r, factor := trial.SolveAndVerify(t, c.Problem, o), 3+2*math.Sqrt2
	if o.Objective == dualfit.Median {
		factor = 2
	}
	switch {
	case r.LowerBound > optimum*rounding || optimum > r.Cost*rounding:
		t.Errorf("the optimum %v is not between the bound %v and the cost %v", optimum, r.LowerBound, r.Cost)
	case c.IsMetric && r.Cost > factor*optimum*rounding:
		t.Errorf("the cost %v is over %v times the optimum %v", r.Cost, factor, optimum)
	case o.Algorithm == dualfit.Auto && o.Effort != dualfit.Fast && r.Cost > optimum*rounding:
		t.Errorf("the cost is %v, want the optimum %v", r.Cost, optimum)
	}
}

func TestSolveAgainstBruteForce(t *testing.T) {
	t.Parallel()
	step := sample.Size(13, 5, 1)
	for number := 0; number < trial.Combinations; number += step {
		t.Run(fmt.Sprint(number), func(t *testing.T) { wantOptimum(t, trial.DrawPlain(number)) })
	}
}

// Equal bids make float32 round one way all along a sum, so they need the whole allowance.
func TestBoundAllowsForBiasedSums(t *testing.T) {
	t.Parallel()
	rows := trial.Tabulate(1024, 2, func(_, i int) float64 { return 0.5 * float64(i) })
	for order := range dualfit.ColumnMajor + 1 {
		for step := range 40 {
			options := dualfit.Options{OpeningCosts: []float64{100.1 + 7.3*float64(step)}, Algorithm: dualfit.Greedy}
			trial.SolveAndVerify(t, trial.Matrix[float32](rows, order), options)
		}
	}
}
