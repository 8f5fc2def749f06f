package labels_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/layouttest"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

func silhouettesOnLine(t *testing.T, xs []float64, options dualfit.Options, labellings ...[]int) []float64 {
	t.Helper()
	problem, err := dualfit.FromFlatPoints(xs, 1, dualfit.Euclidean)
	if err != nil {
		t.Fatal(err)
	}
	means, err := dualfit.Silhouettes(t.Context(), problem, options, labellings...)
	if err != nil {
		t.Fatal(err)
	}
	return means
}

func TestSilhouettesOfSmallCases(t *testing.T) {
	for _, test := range []struct {
		name    string
		xs      []float64
		options dualfit.Options
		labels  []int
		want    float64
	}{
		{"three pairs", []float64{0, 1, 10, 11, 20, 22}, dualfit.Options{}, []int{0, 0, 1, 1, 2, 2}, 0.868299},
		{"one cluster", []float64{0, 1, 10}, dualfit.Options{}, []int{0, 0, 0}, 0},
		{"a client alone", []float64{0, 1, 10}, dualfit.Options{}, []int{0, 0, 2}, (0.9 + 8.0/9) / 3},
		{"a client misplaced", []float64{0, 9, 10}, dualfit.Options{}, []int{0, 0, 1}, (0.1 - 8.0/9) / 3},
		{"duplicates", []float64{7, 7, 7, 7}, dualfit.Options{}, []int{0, 0, 1, 1}, 0},
		{"rounded", []float64{0, 0.5, 10.75}, dualfit.Options{Round: dualfit.RoundDown}, []int{0, 0, 1}, 2.0 / 3},
		{"weighted", []float64{0, 1, 10, 500}, dualfit.Options{Weights: []float64{3, 1, 4, 0}}, []int{0, 0, 1, 1}, (3*0.9 + 8.0/9) / 8},
	} {
		if got := silhouettesOnLine(t, test.xs, test.options, test.labels)[0]; !(math.Abs(got-test.want) < 5e-7) {
			t.Errorf("%s: got %v, want %v", test.name, got, test.want)
		}
	}
}

func TestSilhouettesDoNotDependOnThreadsOrCompany(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	xs, halves, tenths := make([]float64, 300), make([]int, 300), make([]int, 300)
	for j := range xs {
		xs[j] = random.Float64()
		halves[j], tenths[j] = int(2*xs[j]), int(10*xs[j])
	}
	one := dualfit.Options{Threads: 1}
	apart := append(silhouettesOnLine(t, xs, one, halves), silhouettesOnLine(t, xs, one, tenths)...)
	if together := silhouettesOnLine(t, xs, dualfit.Options{Threads: 7}, halves, tenths); !slices.Equal(apart, together) {
		t.Errorf("got %v together and %v apart", together, apart)
	}
}

func TestSilhouettesOfUnreachableClusters(t *testing.T) {
	inf := math.Inf(1)
	problem, _ := dualfit.FromRows([][]float64{{0, 1, inf}, {1, 0, inf}, {inf, inf, 0}})
	got, err := dualfit.Silhouettes(t.Context(), problem, dualfit.Options{}, []int{0, 0, 1}, []int{0, 1, 1})
	if want := []float64{2.0 / 3, -1.0 / 3}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestSilhouettesRefuse(t *testing.T) {
	square, _ := dualfit.FromRows([][]float64{{0, 1}, {1, 0}})
	oblong, _ := dualfit.FromRows([][]float64{{0, 1, 2}, {1, 0, 2}})
	broken, _ := dualfit.FromRows([][]float64{{0, 1}, {math.NaN(), 0}})
	for _, test := range []struct {
		problem *dualfit.Problem
		labels  []int
	}{{nil, nil}, {oblong, []int{0, 1}}, {broken, []int{0, 1}}, {square, []int{0}}, {square, []int{0, -1}}, {square, []int{0, 2}}} {
		if _, err := dualfit.Silhouettes(t.Context(), test.problem, dualfit.Options{}, test.labels); !errors.Is(err, dualfit.ErrInput) {
			t.Errorf("labels %v: got %v, want ErrInput", test.labels, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := dualfit.Silhouettes(ctx, square, dualfit.Options{}, []int{0, 1}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestWideSilhouettesAreRightToFivePlaces(t *testing.T) {
	const clients = 2011
	for at, shape := range []string{"plain", "near copies", "one wild point", "one huge column"} {
		if !sample.IsLong() && at > 1 {
			break
		}
		problem := trial.Wide[float32](shape, clients, 0, 17, []dualfit.Metric{dualfit.Euclidean, dualfit.Cosine}[at%2])
		var options dualfit.Options
		labels := make([]int, clients)
		for j := range labels {
			labels[j] = j % 7 / 2
			if at == 1 {
				options.Weights = append(options.Weights, float64(j%3))
			}
		}
		got, err := dualfit.Silhouettes(t.Context(), problem, options, labels)
		want, _ := dualfit.Silhouettes(t.Context(), trial.AsFunc(problem), options, labels)
		if err != nil || math.Abs(got[0]-want[0]) > 1e-5 {
			t.Errorf("%s: got %v and %v, want %v", shape, got, err, want)
		}
	}
}

func TestSilhouettesOfSeriesEqualThoseOfTheirDistances(t *testing.T) {
	walks := layouttest.RandomWalks(7, 210, 5, 9)
	series, err := dualfit.FromSeries(walks, nil, 1)
	if err != nil {
		t.Fatal(err)
	}
	plain := trial.AsFunc(series)
	labels := make([]int, len(walks))
	for at, walk := range walks {
		labels[at] = int(math.Copysign(0.5, walk[4]) + 0.5)
	}
	got, err := dualfit.Silhouettes(t.Context(), series, dualfit.Options{}, labels)
	want, plainErr := dualfit.Silhouettes(t.Context(), plain, dualfit.Options{}, labels)
	if err != nil || plainErr != nil || !(math.Abs(got[0]-want[0]) < 1e-6) || want[0] < 0.1 {
		t.Errorf("got %v and %v, want %v and %v", got, err, want, plainErr)
	}
}
