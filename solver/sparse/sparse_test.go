package sparse_test

import (
	"math"
	"math/bits"
	"testing"

	"go.uber.org/goleak"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/sitetable"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// TestMain fails if any test, whatever its fault, leaves a goroutine running.
func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// tableOptima returns the lowest cost for each number of centres, by trying every set of sites.
func tableOptima(table sitetable.Table) []float64 {
	sites := len(table.Times[0])
	optima := make([]float64, sites+1)
	for k := range optima {
		optima[k] = math.Inf(1)
	}
	for set := range uint(1) << sites {
		total := 0.0
		for j := 0; j < len(table.Times) && !math.IsInf(total, 1); j++ {
			nearest := math.Inf(1)
			for rest := set; rest != 0; rest &= rest - 1 {
				nearest = min(nearest, table.Times[j][bits.TrailingZeros(rest)])
			}
			total += table.Weights[j] * nearest
		}
		k := bits.OnesCount(set)
		optima[k] = min(optima[k], total)
	}
	return optima
}

func TestTablesWithUnreachablePairsAgainstBruteForce(t *testing.T) {
	count := sample.Size(30, 60, 120)
	for seed := range count {
		table := sitetable.Draw(uint64(seed), 10+seed%50, 5+seed%11)
		optima := tableOptima(table)
		fewest := 1
		for math.IsInf(optima[fewest], 1) {
			fewest++
		}
		k := min(fewest+seed%3/2, len(optima)-1)
		for _, effort := range []dualfit.Effort{dualfit.Fast, dualfit.Standard} {
			options := dualfit.Options{K: k, Objective: dualfit.Median, Weights: table.Weights, Effort: effort, Seed: uint64(seed)}
			r := trial.SolveAndVerify(t, trial.Rows(table.Times...), options)
			if r.LowerBound > optima[k]*(1+1e-12) || r.LowerBound < 0.6*optima[k] || effort == dualfit.Standard && r.Cost > optima[k]*(1+1e-12) {
				t.Errorf("table %d at %v: the cost is %v and the bound %v, beside the optimum %v", seed, effort, r.Cost, r.LowerBound, optima[k])
			}
		}
	}
}

func TestAnAbsentPairLeavesATightBound(t *testing.T) {
	for seed := range uint64(8) {
		for _, effort := range []dualfit.Effort{dualfit.Fast, dualfit.Standard, dualfit.Thorough} {
			options := dualfit.Options{K: 1, Objective: dualfit.Median, Effort: effort, Seed: seed}
			r := trial.SolveAndVerify(t, trial.Rows([]float64{4, math.Inf(1)}, []float64{5, 1}), options)
			if r.Cost != 9 || r.LowerBound < 0.97*9 {
				t.Errorf("seed %d at %v: got the cost %v and the bound %v, expected 9", seed, effort, r.Cost, r.LowerBound)
			}
		}
	}
}
