package algorithms

import (
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

// A startRow is one row of the table: an effort, with the greedy or from D² seeds alone.
type startRow struct {
	effort dualfit.Effort
	greedy bool
}

// compareStarts prints the geometric mean of the cost after each stage, over the final
// cost of the standard solve with the greedy.
func compareStarts() error {
	const seeds = 3
	starts := []startRow{{dualfit.Standard, true}, {dualfit.Standard, false}, {dualfit.Fast, true}, {dualfit.Fast, false}}
	runs := make([][]map[string]float64, len(starts))
	suite := harness.Cases{Sets: harness.SuiteSets, Ks: harness.SuiteKs}
	err := harness.Each(suite, harness.LoadMatrix, func(_ string, m harness.Matrix, k int) error {
		for row, s := range starts {
			for seed := range uint64(seeds) {
				costs, err := stageCosts(m, s.options(m.N, k, seed))
				if err != nil {
					return err
				}
				runs[row] = append(runs[row], costs)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	harness.Header("effort", "start", "seed", "greedy", "swap", "end")
	for row, s := range starts {
		name := "D² seeds"
		if s.greedy {
			name = "greedy"
		}
		fmt.Printf("| `%s` | %s |", s.effort, name)
		for _, stage := range []string{"seed", "greedy", "swap", "end"} {
			var ratios []float64
			for at, costs := range runs[row] {
				ratios = append(ratios, costs[stage]/runs[0][at]["end"])
			}
			fmt.Printf(" %.4f |", stat.GeometricMean(ratios, nil))
		}
		fmt.Println()
	}
	return nil
}

// options skips the greedy by giving one starting centre. The solver draws the others by
// D² sampling, whose own first draw is uniform too.
func (s startRow) options(candidates, k int, seed uint64) dualfit.Options {
	options := dualfit.Options{K: k, Effort: s.effort, Seed: seed}
	if !s.greedy {
		options.Start = []int{rand.New(rand.NewPCG(seed, 0)).IntN(candidates)}
	}
	return options
}

// stageCosts returns the cost when each stage first ends.
func stageCosts(m harness.Matrix, options dualfit.Options) (map[string]float64, error) {
	costs := map[string]float64{}
	options.Progress = func(p dualfit.Progress) {
		if _, seen := costs[p.Stage]; !seen {
			costs[p.Stage] = p.Cost
		}
	}
	result, _, err := m.Solve(dualfit.ColumnMajor, options)
	if err == nil {
		costs["end"] = result.Cost
	}
	return costs, err
}
