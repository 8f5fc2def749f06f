package main

import (
	"fmt"
	"math/rand/v2"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
)

func stagesCommand() *cobra.Command {
	return &cobra.Command{Use: "stages", Short: "Show what each stage adds to the cost on the suite", RunE: func(*cobra.Command, []string) error {
		var fromGreedy, fromRandom []map[string]float64
		for _, name := range suiteSets {
			m, err := loadMatrix(name)
			if err != nil {
				return err
			}
			for _, k := range []int{10, 100, 1000} {
				greedy, err := m.stages(dualfit.Options{K: k})
				if err != nil {
					return err
				}
				random, err := m.stages(dualfit.Options{K: k, Start: rand.New(rand.NewPCG(1, 1)).Perm(m.n)[:k]})
				if err != nil {
					return err
				}
				fromGreedy, fromRandom = append(fromGreedy, greedy), append(fromRandom, random)
			}
		}
		fmt.Println("geometric means of the cost, over the final bound from the greedy start")
		for _, stage := range []string{"greedy", "swap", "round", "end"} {
			var greedy, random []float64
			for at, costs := range fromGreedy {
				greedy, random = append(greedy, costs[stage]/costs["bound"]), append(random, fromRandom[at][stage]/costs["bound"])
			}
			fmt.Printf("%-7s greedy start %.4f, random start %.4f\n", stage, geometricMean(greedy), geometricMean(random))
		}
		return nil
	}}
}

// stages returns the cost when each stage first ends, and the final bound.
func (m matrix) stages(options dualfit.Options) (map[string]float64, error) {
	costs := map[string]float64{}
	options.Progress = func(p dualfit.Progress) {
		if _, seen := costs[p.Stage]; !seen {
			costs[p.Stage] = p.Cost
		}
	}
	result, _, err := m.solve(dualfit.ColumnMajor, options)
	if err == nil {
		costs["end"], costs["bound"] = result.Cost, result.LowerBound
	}
	return costs, err
}
