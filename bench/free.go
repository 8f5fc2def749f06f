package main

import (
	_ "embed"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
)

//go:embed free.py
var kmeansScript string

// A freeBench sets free centres beside scikit-learn, and collects the ratios per case.
type freeBench struct {
	python string
	sets   []string
	ks     []int
	seeds  int

	costs, times []float64
}

func freeCommand() *cobra.Command {
	var b freeBench
	command := &cobra.Command{Use: "free", Short: "Run free centres and ten starts of scikit-learn's KMeans in turns", RunE: func(*cobra.Command, []string) error { return b.run() }}
	command.Flags().StringVar(&b.python, "python", "/usr/bin/python3", "a Python that has scikit-learn")
	command.Flags().StringSliceVar(&b.sets, "sets", suiteSets, "sets of the suite, or made ones such as tails-6000x3")
	command.Flags().IntSliceVarP(&b.ks, "k", "k", []int{10, 100, 1000}, "numbers of centres")
	command.Flags().IntVar(&b.seeds, "seeds", 3, "runs of dualfit per case; the median time and the worst cost count")
	return command
}

func (b *freeBench) run() error {
	if b.seeds < 1 || len(b.sets) == 0 {
		return fmt.Errorf("found %d seeds and %d sets, expected at least one of each", b.seeds, len(b.sets))
	}
	fmt.Println("| set | k | scikit-learn's cost | seconds | dualfit's cost | seconds | cost ratio | time ratio |")
	fmt.Println("|---|---|---|---|---|---|---|---|")
	for _, name := range b.sets {
		points, err := loadPoints(name)
		if err != nil {
			return err
		}
		for _, k := range b.ks {
			if err := b.runCase(name, points, k); err != nil {
				return err
			}
		}
	}
	fmt.Printf("\ncost / best of ten starts %s\ntime / ten starts %s\n", spread(b.costs), spread(b.times))
	return nil
}

func (b *freeBench) runCase(name string, points [][]float64, k int) error {
	rivalCost, rivalTime, err := b.tenStarts(points, k)
	if err != nil {
		return err
	}
	var cost float64
	var times []float64
	for seed := range uint64(b.seeds) {
		result, seconds, err := solvePoints(points, dualfit.Options{K: k, Seed: seed, FreeCenters: true})
		if err != nil {
			return err
		}
		cost, times = max(cost, result.Cost), append(times, seconds)
	}
	seconds := median(times)
	b.costs, b.times = append(b.costs, cost/rivalCost), append(b.times, seconds/rivalTime)
	fmt.Printf("| %s | %d | %.6g | %.2f | %.6g | %.2f | %.4f | %.3f |\n",
		name, k, rivalCost, rivalTime, cost, seconds, cost/rivalCost, seconds/rivalTime)
	return nil
}

func (b *freeBench) tenStarts(points [][]float64, k int) (cost, seconds float64, err error) {
	answer, err := runPython(b.python, kmeansScript, points, strconv.Itoa(k))
	return answer.Loss, answer.Seconds, err
}
