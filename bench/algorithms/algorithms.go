// Package algorithms compares the algorithms, and the stages of the default one.
package algorithms

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

// Commands returns the subject's benchmarks.
func Commands() []*cobra.Command {
	var cases harness.Cases
	command := harness.Command("algorithms", "Give cost, centres, time and memory for every algorithm", func() error {
		harness.Header("set", "algorithm", "cost / bound", "centres", "seconds", "MiB")
		return harness.Each(cases, harness.LoadPoints, runAlgorithms)
	})
	cases.AddFlags(command, harness.SuiteSets, 100)
	stages := harness.Command("stages", "Show the cost after each stage on the suite, with the greedy and without", compareStarts)
	return []*cobra.Command{command, stages}
}

func runAlgorithms(name string, points [][]float64, k int) error {
	bound := 0.0
	for algorithm := dualfit.Auto; algorithm <= dualfit.Paper; algorithm++ {
		peak := harness.WatchMemory()
		result, seconds, err := harness.Solve(harness.Euclidean(points), dualfit.Options{K: k, Algorithm: algorithm})
		mebibytes := peak()
		if err != nil {
			return err
		}
		bound = max(bound, result.LowerBound)
		fmt.Printf("| %s | %v | %.3f | %d | %.2f | %.0f |\n", name, algorithm, result.Cost/bound, len(result.Centers), seconds, mebibytes)
	}
	return nil
}
