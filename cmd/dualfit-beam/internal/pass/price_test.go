package pass

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/exact"
)

func checkBound(t *testing.T, objective dualfit.Objective, points, pool [][]float64, levels []float64, k int) {
	t.Helper()
	var tally Tally
	prices := (&Price{Pool: pool, Duals: []Dual{{}}}).start(objective, &tally)
	for j, point := range points {
		prices.bid(point, levels[j], &tally.Proofs[0])
	}
	if got, want := tally.Proofs[0].Bound(k), exact.Bound(objective, points, pool, levels, k); big.NewFloat(got).Cmp(want) > 0 {
		t.Fatalf("%v: the bound %v is above the exact %.20g", objective, got, want)
	}
}

func TestHugeLevelsProveNothingFalse(t *testing.T) {
	points := [][]float64{{0}, {1}, {10}}
	checkBound(t, dualfit.Median, points, points, []float64{8e15, 7.1e16, 2e15}, 1)
}

// Levels lie at or just beside a computed cost, where its rounding decides the bid.
func TestBidsAreNeverBelowTheTrueOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for trial := range 2000 {
		objective, scale := dualfit.Objective(trial%2), []float64{1, 1e90, 1e-160}[trial%3]
		point, candidate := make([]float64, 1+random.IntN(40)), []float64(nil)
		for d := range point {
			point[d], candidate = scale*random.NormFloat64(), append(candidate, scale*random.NormFloat64())
		}
		cost := exact.Cost(objective, point, candidate)
		level, _ := cost.Float64()
		level = math.Nextafter(level, level*float64(random.IntN(3)))

		var tally Tally
		(&Price{Pool: [][]float64{candidate}, Duals: []Dual{{}}}).start(objective, &tally).bid(point, level, &tally.Proofs[0])
		if got, want := tally.Proofs[0].BidSums()[0], cost.Sub(big.NewFloat(level), cost); big.NewFloat(got).Cmp(want) < 0 {
			t.Fatalf("trial %d: the bid %v is below the exact %.20g", trial, got, want)
		}
		checkBound(t, objective, [][]float64{point}, [][]float64{candidate}, []float64{level * 1e17}, 1)
	}
}
