package dualfit

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/testing/precise"
	"github.com/dualfit/dualfit/layout"
)

// randomWalks have from least to most steps.
func randomWalks(seed uint64, count, least, most int) [][]float64 {
	random := rand.New(rand.NewPCG(seed, 2))
	walks := make([][]float64, count)
	for at := range walks {
		height := 0.0
		for range least + random.IntN(most-least+1) {
			height += random.NormFloat64()
			walks[at] = append(walks[at], height)
		}
	}
	return walks
}

func TestWarpingAgainstHighPrecision(t *testing.T) {
	walks := randomWalks(1, 12, 1, 14)
	for _, window := range []int{NoWindow, 0, 1, 2, 5, math.MaxInt} {
		p, err := FromSeries(walks, nil, window)
		if err != nil {
			t.Fatal(err)
		}
		own := p.checkerDistances(Options{})
		for j, a := range walks {
			for i, b := range walks {
				want, _ := precise.Warping(a, b, window).Float64()
				solver, checker := p.Distance(j, i), math.Sqrt(own.Value(j, i))
				if !(math.Abs(solver-want) <= own.RelativeError*want) || solver != checker {
					t.Fatalf("window %d, lengths %d and %d: the solver gives %v and the checker %v, want %v", window, len(a), len(b), solver, checker, want)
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
		for _, rows := range [][2][][]float64{{randomWalks(1, 83, 1, 12)}, {randomWalks(2, 70, 9, 9)}, {randomWalks(3, 21, 3, 20), randomWalks(4, 67, 1, 9)}} {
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
	p, err := FromSeries(randomWalks(5, 560, 4, 9), nil, 2)
	if err != nil {
		t.Fatal(err)
	}
	wantNothingPruned(t, p)
}

func TestNothingIsPrunedWronglyByCorrelation(t *testing.T) {
	for _, dims := range []int{3, 40} { // by balls, and by products
		p, err := FromPoints(randomWalks(6, 560, dims, dims), Correlation)
		if err != nil {
			t.Fatal(err)
		}
		wantNothingPruned(t, p)
	}
}

func TestSeriesAndMixedRowsAreChecked(t *testing.T) {
	refused := func(_ *Problem, err error) error { return err }
	for words, err := range map[string]error{
		"window: found -2":         refused(FromSeries([][]int{{1}}, nil, -2)),
		"row 1: found no numbers":  refused(FromPoints([][]int{{1}, {}}, DTW)),
		"column 1: found NaN":      refused(FromSeries([][]float64{{1}}, [][]float64{{1, math.NaN()}}, 0)),
		"whose squares vanish":     refused(FromPoints([][]float64{{1e-200}}, DTW)),
		"found 0 clients":          refused(FromSeries[int](nil, nil, 0)),
		"row 1: found 1 cells":     refused(FromPoints([][]int{{1, 2}, {1}}, Gower)),
		"column 0: found +Inf":     refused(FromFlatPoints([]float64{math.Inf(1)}, 1, Gower)),
		"found a range of -1":      refused(FromMixed([][]int{{1}}, nil, []Column{{Range: -1}})),
		"row 1: found one value t": refused(FromPoints([][]float64{{1, 2, 3}, {0.1, 0.1, 0.1}}, Correlation)),
	} {
		if !errors.Is(err, ErrInput) || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want %q", err, words)
		}
	}
}

func TestSilhouettesOfSeriesEqualThoseOfTheirDistances(t *testing.T) {
	walks := randomWalks(7, 210, 5, 9)
	series, err := FromSeries(walks, nil, 1)
	if err != nil {
		t.Fatal(err)
	}
	plain, _ := fromValues(len(walks), len(walks), series.Distance)
	labels := make([]int, len(walks))
	for at, walk := range walks {
		labels[at] = int(math.Copysign(0.5, walk[4]) + 0.5)
	}
	got, err := Silhouettes(t.Context(), series, Options{}, labels)
	want, plainErr := Silhouettes(t.Context(), plain, Options{}, labels)
	if err != nil || plainErr != nil || !(math.Abs(got[0]-want[0]) < 1e-6) || want[0] < 0.1 {
		t.Errorf("got %v and %v, want %v and %v", got, err, want, plainErr)
	}
}
