package main

import (
	"fmt"
	"math/rand/v2"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
)

func stagesCommand() *cobra.Command {
	return &cobra.Command{
		Use: "stages", Short: "Show the cost after each stage on the suite, with the greedy and without",
		RunE: func(*cobra.Command, []string) error { return compareStarts() },
	}
}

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
	for _, name := range suiteSets {
		m, err := loadMatrix(name)
		if err != nil {
			return err
		}
		for _, k := range []int{10, 100, 1000} {
			for row, s := range starts {
				for seed := range uint64(seeds) {
					costs, err := m.stages(s.options(m.n, k, seed))
					if err != nil {
						return err
					}
					runs[row] = append(runs[row], costs)
				}
			}
		}
	}
	fmt.Println("| effort | start | seed | greedy | swap | end |")
	fmt.Println("|---|---|---|---|---|---|")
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
			fmt.Printf(" %.4f |", geometricMean(ratios))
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

// stages returns the cost when each stage first ends.
func (m matrix) stages(options dualfit.Options) (map[string]float64, error) {
	costs := map[string]float64{}
	options.Progress = func(p dualfit.Progress) {
		if _, seen := costs[p.Stage]; !seen {
			costs[p.Stage] = p.Cost
		}
	}
	result, _, err := m.solve(dualfit.ColumnMajor, options)
	if err == nil {
		costs["end"] = result.Cost
	}
	return costs, err
}
