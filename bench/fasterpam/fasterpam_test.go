package fasterpam

import (
	"math"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/bench/harness"
)

func TestFasterPAMEndsAtALocalOptimum(t *testing.T) {
	m, err := harness.LoadMatrix("normal-60x3")
	if err != nil {
		t.Fatal(err)
	}
	costOf := func(medoids []int) (cost float64) {
		for j := range m.N {
			nearest := math.Inf(1)
			for _, i := range medoids {
				nearest = min(nearest, float64(m.Cells[i*m.N+j]))
			}
			cost += nearest
		}
		return cost
	}
	for _, k := range []int{1, 2, 7} {
		medoids, cost := fasterPAM(m, k, 1)
		if cost != costOf(medoids) {
			t.Fatalf("k = %d: reported %v for medoids that cost %v", k, cost, costOf(medoids))
		}
		for swap := range k * m.N {
			other := slices.Clone(medoids)
			if other[swap%k] = swap / k; costOf(other) < cost*(1-1e-9) {
				t.Fatalf("k = %d: %v is better than %v", k, other, medoids)
			}
		}
	}
}
