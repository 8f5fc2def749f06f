package main

import (
	"fmt"
	"math/rand/v2"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
)

func stagesCommand() *cobra.Command {
	return &cobra.Command{Use: "stages", Short: "Show what each stage adds to cost and bound on the suite", RunE: func(*cobra.Command, []string) error {
		rows := []string{"greedy", "swap", "round", "end"}
		costs, bounds := map[string][]float64{}, map[string][]float64{}
		for _, name := range suiteSets {
			m, err := loadMatrix(name)
			if err != nil {
				return err
			}
			for _, k := range []int{10, 100, 1000} {
				var reference float64
				for _, from := range []string{"greedy", "random"} {
					states, err := m.stages(k, from == "random")
					if err != nil {
						return err
					}
					if from == "greedy" {
						reference = states["end"].LowerBound
					}
					for _, row := range rows {
						key := from + " start, " + row
						costs[key], bounds[key] = append(costs[key], states[row].Cost/reference), append(bounds[key], states[row].LowerBound/reference)
					}
				}
			}
		}
		fmt.Println("geometric means, as shares of the final bound from the greedy start")
		for _, from := range []string{"greedy", "random"} {
			for _, row := range rows {
				key := from + " start, " + row
				fmt.Printf("%-22s cost %.4f  bound %.4f\n", key, geometricMean(costs[key]), geometricMean(bounds[key]))
			}
		}
		return nil
	}}
}

// stages returns the cost when each stage first ends, with the bound of the next pricing pass.
func (m matrix) stages(k int, fromRandom bool) (map[string]dualfit.Progress, error) {
	states, last := map[string]dualfit.Progress{}, ""
	options := dualfit.Options{K: k, Progress: func(p dualfit.Progress) {
		if state := states[last]; p.Stage == "price" && last != "" {
			state.LowerBound = p.LowerBound
			states[last], last = state, ""
		} else if _, seen := states[p.Stage]; !seen && p.Stage != "recombine" && p.Stage != "price" {
			states[p.Stage], last = p, p.Stage
		}
	}}
	if fromRandom {
		options.Start = rand.New(rand.NewPCG(1, 1)).Perm(m.n)[:k]
	}
	result, _, err := m.solve(dualfit.ColumnMajor, options)
	if err == nil {
		states["end"] = dualfit.Progress{Cost: result.Cost, LowerBound: result.LowerBound}
	}
	return states, err
}
