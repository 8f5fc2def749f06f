package solver_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// cutOff returns a problem as a plain matrix in which the pairs beyond a distance are unreachable.
func cutOff(problem *dualfit.Problem, greatest float64) *dualfit.Problem {
	rows := trial.Distances(problem)
	for _, row := range rows {
		for i, distance := range row {
			if distance > greatest*(1+1e-12) {
				row[i] = math.Inf(1)
			}
		}
	}
	return trial.Rows(rows...)
}

// furthestServed returns the distance of the client that lies at a rank from the furthest from its centre.
func furthestServed(problem *dualfit.Problem, result *dualfit.Result, rank int) float64 {
	var distances []float64
	for j, label := range result.Labels {
		distances = append(distances, problem.Distance(j, result.Centers[label]))
	}
	slices.Sort(distances)
	return distances[len(distances)-1-rank]
}

// These problems are large enough for products, pruning, merging, a matrix in place, a table, and no tiles at all.
func TestEveryWayToTheCostsHeedsTheLimits(t *testing.T) {
	const count, k = 560, 12
	random := rand.New(rand.NewPCG(3, 4))
	draw := func(dims int) [][]float64 {
		return trial.Tabulate(count, dims, func(j, d int) float64 { return float64(j%7*(d%3) + random.IntN(40)) })
	}
	plane := trial.Euclidean(draw(2))
	rounded := trial.Tabulate(count, count, func(j, i int) float64 { return math.Round(10 * plane.Distance(j, i)) })
	for _, c := range []struct {
		name    string
		problem *dualfit.Problem
		memory  int64
	}{
		{"pruning", plane, 0},
		{"products in tiles", trial.Euclidean(draw(24)), 0},
		{"products alone", trial.Must(dualfit.FromPoints(draw(24), dualfit.Cosine)), 3 << 19},
		{"int32 by row", trial.Matrix[int32](rounded, dualfit.RowMajor), 0},
		{"float32 by column", trial.Matrix[float32](trial.Distances(plane), dualfit.ColumnMajor), 0},
		{"a table", trial.Must(dualfit.FromPoints(draw(6), dualfit.DTW)), 0},
		{"no tiles", trial.AsFunc(plane), 3 << 19},
	}[:sample.Size(2, 7, 7)] {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			plain := trial.SolveAndVerify(t, c.problem, dualfit.Options{K: k, Effort: dualfit.Fast})
			near := dualfit.Options{K: k, MaxDistance: furthestServed(c.problem, plain, 0), Start: plain.Centers, Memory: c.memory}
			got := trial.SolveAndVerify(t, c.problem, near)
			want := trial.SolveAndVerify(t, cutOff(c.problem, near.MaxDistance), dualfit.Options{K: k, Start: plain.Centers})
			if got.Cost > 1.02*want.Cost || got.LowerBound > want.Cost || got.LowerBound < 0.9*want.LowerBound {
				t.Errorf("got %v over %v, and from a matrix %v over %v", got.Cost, got.LowerBound, want.Cost, want.LowerBound)
			}

			near.MaxDistance = furthestServed(c.problem, plain, count/2)
			labels, err := dualfit.Assign(t.Context(), c.problem, near, plain.Centers)
			wantLabels, _ := dualfit.Assign(t.Context(), cutOff(c.problem, near.MaxDistance), dualfit.Options{}, plain.Centers)
			if err != nil || !slices.Equal(labels, wantLabels) || !slices.Contains(labels, -1) {
				t.Errorf("Assign gave %v, and other labels than from a matrix", err)
			}

			near.K, near.Start = 2, nil
			_, err = dualfit.Solve(t.Context(), c.problem, near)
			trial.WantError(t, err, dualfit.ErrInfeasible, "some client is always unreachable")

			exact := trial.Case{Problem: c.problem, Options: dualfit.Options{K: 3, Effort: dualfit.Exact}}
			if result, _ := exact.Prove(t.Context(), t); result.Stop != dualfit.StopOptimal {
				t.Errorf("exact stopped as %v", result.Stop)
			}
			trial.SolveAndVerify(t, c.problem, dualfit.Options{K: k, Capacities: []float64{50}, Outliers: 5, Effort: dualfit.Fast})
		})
	}
}

func TestAFunctionIsAskedOnceForEachPair(t *testing.T) {
	const count = 90
	for _, options := range []dualfit.Options{
		{K: 5, Capacities: []float64{19}}, {K: 5, Outliers: 3}, {K: 5, MaxDistance: 60}, {K: 5, Effort: dualfit.Exact},
	} {
		var calls atomic.Int64
		problem := trial.Func(count, count, func(j, i int) float64 {
			calls.Add(1)
			return math.Abs(float64(j*j%101 - i*i%101))
		})
		if _, err := dualfit.Solve(t.Context(), problem, options); err != nil || calls.Load() != count*count {
			t.Errorf("%+v gave %v after %d calls, want %d", options, err, calls.Load(), count*count)
		}
	}
}
