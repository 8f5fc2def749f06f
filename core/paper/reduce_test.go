package paper_test

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/dualfit/dualfit/core/paper"
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
)

func inPlane(coordinates []float64) *layout.Input {
	squares := func(a, b []float64) float64 { return (a[0]-b[0])*(a[0]-b[0]) + (a[1]-b[1])*(a[1]-b[1]) }
	vectors := &metric.Vectors{Dims: 2, Doubles: coordinates}
	return (&points.Points{Clients: vectors, Candidates: vectors, Dims: 2, Pair: squares}).Input(true)
}

// optimum tries every k candidates.
func optimum(in *layout.Input, rule layout.Rule, weights []float64, k int) float64 {
	best := math.Inf(1)
	for set := range uint(1) << in.Candidates {
		total := 0.0
		for j := 0; j < in.Clients && bits.OnesCount(set) == k; j++ {
			nearest := math.Inf(1)
			for i := range in.Candidates {
				if set>>i&1 == 1 {
					nearest = min(nearest, rule.Cost(in.Value(j, i)))
				}
			}
			total += weights[j] * nearest
		}
		if bits.OnesCount(set) == k {
			best = min(best, total)
		}
	}
	return best
}

func TestReductionKeepsTheOptimumAndTheMetric(t *testing.T) {
	const n = 9
	capped := false
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 6))
		weights, coordinates, total := make([]float64, n), make([]float64, 2*n), 0.0
		for at := range coordinates {
			coordinates[at] = math.Exp(3 * random.NormFloat64())
		}
		for j := range weights {
			weights[j] = 1 + 4*random.Float64()
			total += weights[j]
		}
		squared, epsilon, k := seed%2 == 0, 0.01+0.15*random.Float64(), 1+random.IntN(5)
		in, rule := inPlane(coordinates), layout.NewRule(true, layout.RoundNone, squared)
		best := optimum(in, rule, weights, k)
		r, fits := paper.NewReduction(squared, epsilon, best*(0.5+random.Float64()/2), 6*best, total, 1)
		reduced, reducedRule := r.Apply(in, rule)
		if ratio := reducedRule.Cost(r.Unit) * optimum(reduced, reducedRule, weights, k) / best; !fits || ratio < 1-1e-12 || ratio > 1+epsilon {
			t.Errorf("seed %d: the optimum grows by %v at ε = %v; fits: %v", seed, ratio, epsilon, fits)
		}
		for at := range n * n * n {
			a, b, c := at%n, at/n%n, at/n/n
			d := reduced.Value(a, c)
			if capped = capped || d == r.Cap; d != math.Floor(d) || d > reduced.Value(a, b)+reduced.Value(b, c) {
				t.Fatalf("seed %d: %d, %d and %d are no triangle of whole numbers", seed, a, b, c)
			}
		}
	}
	if !capped {
		t.Error("no distance was capped")
	}
}
