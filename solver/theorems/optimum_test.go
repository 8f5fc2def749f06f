package theorems_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"go.uber.org/goleak"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// TestMain fails if any test, whatever its fault, leaves a goroutine running.
func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var algorithms = []dualfit.Algorithm{dualfit.LocalSearch, dualfit.Bicriteria, dualfit.Stable, dualfit.Paper}

// isStable reports whether one centre fewer costs a tenth more.
func isStable(c trial.Case, optimum float64) bool {
	c.Options.K--
	return c.Options.K > len(c.Options.Fixed) && c.Optimum() >= 1.1*optimum
}

// checkTheorem returns whether it held the result to Theorem 3's factor.
func checkTheorem(t *testing.T, c trial.Case) (stable bool) {
	const rounding, epsilon = 1 + 1e-13, 0.1
	o, optimum := c.Options, c.Optimum()
	if math.IsInf(optimum, 1) {
		_, err := dualfit.Solve(t.Context(), c.Problem, o)
		trial.WantError(t, err, dualfit.ErrInfeasible, "client")
		return false
	}
	r, factor := trial.SolveAndVerify(t, c.Problem, o), 3+2*math.Sqrt2
	if stable = o.Algorithm == dualfit.Stable && c.IsMetric && isStable(c, optimum); stable {
		factor = 5
	} else if o.Algorithm == dualfit.Stable || o.Algorithm == dualfit.LocalSearch {
		factor = 25
	} else if o.Objective == dualfit.Median {
		factor = 2
	}
	switch {
	case r.LowerBound > optimum*rounding:
		t.Errorf("the bound %v is above the optimum %v", r.LowerBound, optimum)
	case c.IsMetric && o.Fixed == nil && r.Cost > (factor+epsilon)*optimum:
		t.Errorf("the cost %v is over %v times the optimum %v", r.Cost, factor, optimum)
	case (r.Branch != "") != (o.Algorithm == dualfit.Paper):
		t.Errorf("the branch is %q", r.Branch)
	}
	if o.Algorithm != dualfit.Bicriteria && c.IsMetric && o.Weights == nil {
		checkLocalOptimum(t, c, r)
	}
	return stable
}

func checkLocalOptimum(t *testing.T, c trial.Case, r *dualfit.Result) {
	for at, out := range r.Centers {
		for in := range c.Rows[0] {
			swapped := slices.Clone(r.Centers)
			swapped[at] = in
			if cost := c.NearestCost(swapped); !slices.Contains(c.Options.Fixed, out) && !slices.Contains(r.Centers, in) && cost < r.Cost*(1-1e-5) {
				t.Errorf("%v cost %v, and %v with %d in place of %d", r.Centers, r.Cost, cost, in, out)
			}
		}
	}
}

func TestTheoremsAgainstBruteForce(t *testing.T) {
	step, stable := sample.Size(61, 25, 5), 0
	for number := 0; number < trial.Combinations; number += step {
		c := trial.DrawPlain(number)
		for _, c.Options.Algorithm = range algorithms {
			if c.Options.K == 0 && c.Options.Algorithm != dualfit.LocalSearch {
				_, err := dualfit.Solve(t.Context(), c.Problem, c.Options)
				trial.WantError(t, err, dualfit.ErrInput, "opening costs")
				continue
			}
			c.Options.Effort %= dualfit.Thorough
			t.Run(fmt.Sprint(number, c.Options.Algorithm), func(t *testing.T) {
				if checkTheorem(t, c) {
					stable++
				}
			})
		}
	}
	if stable == 0 && !testing.Short() {
		t.Error("no instance was stable")
	}
}

func TestTheoremsOnLargerMetrics(t *testing.T) {
	stable := 0
	for seed := range uint64(sample.Size(8, 20, 60)) {
		random := rand.New(rand.NewPCG(seed, 9))
		points := trial.Tabulate(13, 2, func(j, _ int) float64 { return float64(j%4*random.IntN(9)) + random.NormFloat64() })
		c := trial.Case{IsMetric: true, Problem: trial.Must(dualfit.FromPoints(points, dualfit.Metric(seed%3)))}
		c.Rows, c.Options = trial.Distances(c.Problem), dualfit.Options{K: 2 + random.IntN(5), Seed: seed, Effort: dualfit.Fast}
		for _, c.Options.Algorithm = range algorithms {
			if checkTheorem(t, c) {
				stable++
			}
		}
	}
	if stable == 0 {
		t.Error("no instance was stable")
	}
}

// stuck returns groups that lie far apart, each with a client for every pair of a poor and a
// good candidate, and the two sets of candidates. One swap from the poor ones costs more.
func stuck(groups, side int) (problem *dualfit.Problem, poor, good []int) {
	const far = 2.9
	problem = trial.Func(groups*side*side, groups*2*side, func(j, i int) float64 {
		switch row, column, at := j/side%side, j%side, i%(2*side); {
		case j/(side*side) != i/(2*side):
			return 100
		case at == row:
			return far
		case at < side:
			return far + 2
		case at-side == column:
			return 1
		}
		return 2*far + 1
	})
	for i := range groups * 2 * side {
		if i%(2*side) < side {
			poor = append(poor, i)
		} else {
			good = append(good, i)
		}
	}
	return problem, poor, good
}

func TestStableRepairsWhatSwapsCannot(t *testing.T) {
	for _, shape := range [][2]int{{1, 2}, {1, 3}, {3, 2}, {4, 3}} {
		problem, poor, good := stuck(shape[0], shape[1])
		options := dualfit.Options{K: len(poor), Start: poor, Algorithm: dualfit.LocalSearch}
		if r := trial.SolveAndVerify(t, problem, options); !slices.Equal(r.Centers, poor) {
			t.Fatalf("%v: swaps are not stuck; they reach %v", shape, r.Centers)
		}
		for options.Algorithm, options.Seed = dualfit.Stable, 0; options.Seed < 3; options.Seed++ {
			if r := trial.SolveAndVerify(t, problem, options); !slices.Equal(r.Centers, good) {
				t.Errorf("%v, seed %d: found %v, want %v", shape, options.Seed, r.Centers, good)
			}
		}
	}
}

func TestBicriteriaCountsItsExtraCenters(t *testing.T) {
	extra := 0
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 3))
		problem := trial.Must(dualfit.FromPoints(trial.Tabulate(24, 2, func(_, _ int) float64 { return random.Float64() }), dualfit.Euclidean))
		for k := 2; k < 20; k++ {
			options := dualfit.Options{K: k, Algorithm: dualfit.Bicriteria, Effort: dualfit.Fast}
			r := trial.SolveAndVerify(t, problem, options)
			if len(r.Centers) != k+r.Extra || !r.IntegerCosts {
				t.Fatalf("%d centres for k = %d and %d extra; integer costs: %v", len(r.Centers), k, r.Extra, r.IntegerCosts)
			}
			if options.Algorithm = dualfit.Paper; r.Extra > 0 {
				extra++
				trial.WantError(t, dualfit.Verify(t.Context(), problem, options, r), dualfit.ErrClaim, "extra")
				trial.SolveAndVerify(t, problem, options)
			}
		}
	}
	if extra == 0 {
		t.Error("no run opened an extra centre")
	}
}

func TestBicriteriaSaysWhenIntegersDoNotFit(t *testing.T) {
	problem := trial.Must(dualfit.FromFlatPoints([]float64{0, 1.5, 3, 7, 12}, 1, dualfit.Euclidean))
	if r := trial.SolveAndVerify(t, problem, dualfit.Options{K: 2, Algorithm: dualfit.Bicriteria, Epsilon: 1e-5}); r.IntegerCosts {
		t.Error("so fine a unit cannot fit int32")
	}
}

func TestEpsilonMustSuitItsTheorem(t *testing.T) {
	problem := trial.Must(dualfit.FromFlatPoints([]float64{0, 1, 3}, 1, dualfit.Euclidean))
	for _, o := range []dualfit.Options{
		{Algorithm: dualfit.Bicriteria, Epsilon: 1.0 / 6}, {Algorithm: dualfit.Paper, Epsilon: -0.1},
		{Algorithm: dualfit.Paper, Epsilon: math.NaN()}, {Algorithm: dualfit.Stable, Epsilon: math.Inf(1)},
	} {
		o.K = 2
		_, err := dualfit.Solve(t.Context(), problem, o)
		trial.WantError(t, err, dualfit.ErrInput, "epsilon")
	}
	trial.SolveAndVerify(t, problem, dualfit.Options{K: 2, Algorithm: dualfit.Stable, Epsilon: 3})
}
