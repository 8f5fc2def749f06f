package dualfit

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/testing/layouttest"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
)

// A pair that pruning skips by mistake hides a bid, and so makes the bound false.
func TestPruningSkipsNoPairOfAnyMetric(t *testing.T) {
	const n = 400
	sets := KernelSets()
	machine := layout.Machine{Kernels: sets[len(sets)-1], Team: team.New(context.Background(), 1)}
	for _, metric := range []Metric{Euclidean, Manhattan, Chebyshev, Cosine, Haversine, Correlation} {
		random, drawn := rand.New(rand.NewPCG(1, uint64(metric))), make([][]float64, n)
		for j := range drawn {
			drawn[j] = []float64{1 + 80*random.Float64(), 3 * random.Float64()}
			if metric == Correlation {
				drawn[j] = []float64{random.Float64(), random.Float64(), random.Float64()}
			}
		}
		problem, err := FromPoints(drawn, metric)
		if err != nil {
			t.Fatal(err)
		}
		in := points.Arrange(machine.Team, &problem.input, points.Style{Candidates: points.OrderCandidates}).Input
		for round := range layout.RoundUp + 1 {
			costs := points.NewBalls(machine, points.Of(in)).View(machine, layout.NewRule(in.Squared, round, round%2 == 0), 0)
			for i := 0; i < in.Candidates; i += 7 {
				limit, want := costs.At(random.IntN(in.Clients), i), []int32{}
				if i%2 == 1 {
					limit = math.Nextafter32(limit, layout.Infinity)
				}
				for j := range in.Clients {
					if costs.At(j, i) < limit {
						want = append(want, int32(j))
					}
				}
				if got := costs.Below(0, i, layout.Filled(in.Clients, limit), limit); !slices.Equal(got.Clients, want) {
					t.Fatalf("%v, rounding %d: %d clients cost less than %v, want %d", metric, round, len(got.Clients), limit, len(want))
				}
			}
		}
	}
}

// wantTilesOfValues compares the tiles that each kernel set fills with the input's own values.
func wantTilesOfValues(t *testing.T, p *Problem) {
	t.Helper()
	for _, set := range KernelSets() {
		machine := layout.Machine{Kernels: set, Team: team.New(t.Context(), 3)}
		defer machine.Team.Close()
		tiles, err := layout.Build(machine, &p.input, layout.NewRule(p.input.Squared, layout.RoundNone, false), 0)
		if err != nil {
			t.Fatal(err)
		}
		for j := range p.input.Clients {
			for i := range p.input.Candidates {
				if got, want := tiles.At(j, i), float32(p.Distance(j, i)); got != want {
					t.Fatalf("%s: client %d, candidate %d costs %v, want %v", set.Name, j, i, got, want)
				}
			}
		}
	}
}

func TestTilesOfSeriesHoldEveryPair(t *testing.T) {
	for _, window := range []int{NoWindow, 0, 3} {
		for _, rows := range [][2][][]float64{{layouttest.RandomWalks(1, 83, 1, 12)}, {layouttest.RandomWalks(2, 70, 9, 9)}, {layouttest.RandomWalks(3, 21, 3, 20), layouttest.RandomWalks(4, 67, 1, 9)}} {
			p, err := FromSeries(rows[0], rows[1], window)
			if err != nil {
				t.Fatal(err)
			}
			wantTilesOfValues(t, p)
		}
	}
}

// wantNothingPruned solves a problem that breaks the triangle inequality, with tiles and past
// memory. The bound must hold for the plain matrix of its distances.
func wantNothingPruned(t *testing.T, p *Problem) {
	t.Helper()
	count, _ := p.Dims()
	matrix := make([][]float64, count)
	for j := range matrix {
		for i := range count {
			matrix[j] = append(matrix[j], p.Distance(j, i))
		}
	}
	shortcut := false
	for j := range count - 2 {
		for i := range count {
			shortcut = shortcut || matrix[j][i]+matrix[i][j+1] < 0.99*matrix[j][j+1]
		}
	}
	plain, err := FromRows(matrix)
	if err != nil || !shortcut {
		t.Fatalf("got %v, and a shortcut: %v", err, shortcut)
	}
	for _, options := range []Options{{K: 6}, {K: 25, Objective: Median}, {K: 6, Memory: 1200 << 10, Effort: Fast}} {
		if testing.Short() && options.Objective != Median {
			continue
		}
		p.Release()
		r, err := Solve(t.Context(), p, options)
		if err != nil {
			t.Fatal(err)
		}
		if err := errors.Join(Verify(t.Context(), p, options, r), Verify(t.Context(), plain, options, r)); err != nil {
			t.Errorf("k = %d: %v", options.K, err)
		}
		// A budget this small leaves points less room for lists than a matrix, and so a weaker bound.
		other, err := Solve(t.Context(), plain, options)
		if err != nil {
			t.Fatal(err)
		}
		if r.LowerBound == 0 || options.Memory == 0 && r.LowerBound < 0.9*other.LowerBound {
			t.Errorf("k = %d: the bound is %v, and for the matrix %v", options.K, r.LowerBound, other.LowerBound)
		}
	}
}

func TestNothingIsPrunedAmongSeries(t *testing.T) {
	p, err := FromSeries(layouttest.RandomWalks(5, 560, 4, 9), nil, 2)
	if err != nil {
		t.Fatal(err)
	}
	wantNothingPruned(t, p)
}

func TestNothingIsPrunedWronglyByCorrelation(t *testing.T) {
	for _, dims := range []int{3, 40} { // by balls, and by products
		p, err := FromPoints(layouttest.RandomWalks(6, 560, dims, dims), Correlation)
		if err != nil {
			t.Fatal(err)
		}
		wantNothingPruned(t, p)
	}
}

func TestNothingIsPrunedAmongMixedRows(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	rows := make([][]float64, 560)
	for at := range rows {
		rows[at] = []float64{random.NormFloat64(), float64(random.IntN(3)), 1e6 * random.Float64(), random.Float64()}
		for range random.IntN(3) {
			rows[at][random.IntN(4)] = math.NaN()
		}
	}
	p, err := FromMixed(rows, nil, []Column{{}, {Categorical: true}, {}, {}})
	if err != nil {
		t.Fatal(err)
	}
	wantTilesOfValues(t, p)
	wantNothingPruned(t, p)
}
