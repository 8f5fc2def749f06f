package dualfit_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
)

// normalPoints have no structure, so many pairs lie near a client's level.
func normalPoints(count, dims int, metric dualfit.Metric) *dualfit.Problem {
	random := rand.New(rand.NewPCG(1, 2))
	coordinates := make([]float32, count*dims)
	for at := range coordinates {
		coordinates[at] = float32(random.NormFloat64())
	}
	return must(dualfit.FromFlatPoints(coordinates, dims, metric))
}

func BenchmarkVerifyWidePoints(b *testing.B) {
	const count, dims = 3000, 768
	for _, metric := range []dualfit.Metric{dualfit.Euclidean, dualfit.Cosine} {
		for _, k := range []int{10, 300} {
			b.Run(fmt.Sprintf("%v/k=%d", metric, k), func(b *testing.B) {
				problem := normalPoints(count, dims, metric)
				options := dualfit.Options{K: k}
				result, err := dualfit.Solve(b.Context(), problem, options)
				if err != nil {
					b.Fatal(err)
				}
				for b.Loop() {
					if err := dualfit.Verify(b.Context(), problem, options, result); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/(count*count), "ns/pair")
			})
		}
	}
}

func TestVerifyReportsItsProgress(t *testing.T) {
	problem := normalPoints(200, 30, dualfit.Euclidean)
	options := dualfit.Options{K: 5}
	result, err := dualfit.Solve(t.Context(), problem, options)
	if err != nil {
		t.Fatal(err)
	}
	var shares []float64
	options.PassProgress = func(done float64) { shares = append(shares, done) }
	if err := dualfit.Verify(t.Context(), problem, options, result); err != nil {
		t.Fatal(err)
	}
	if len(shares) < 5 || !slices.IsSorted(shares) || shares[0] > 0.5 || shares[len(shares)-1] != 1 {
		t.Errorf("got the shares %v, want them to rise to 1", shares)
	}
}
