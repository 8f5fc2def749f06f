package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
)

func algorithmsCommand() *cobra.Command {
	var sets []string
	var k int
	command := &cobra.Command{Use: "algorithms", Short: "Give cost, centres, time and memory for every algorithm", RunE: func(*cobra.Command, []string) error {
		fmt.Println("| set | algorithm | cost / bound | centres | seconds | MiB |\n|---|---|---|---|---|---|")
		for _, name := range sets {
			if err := runAlgorithms(name, k); err != nil {
				return err
			}
		}
		return nil
	}}
	command.Flags().StringSliceVar(&sets, "sets", suiteSets, "sets of the suite, or made ones such as tails-6000x3")
	command.Flags().IntVarP(&k, "k", "k", 100, "the number of centres")
	return command
}

func runAlgorithms(name string, k int) error {
	points, err := loadPoints(name)
	if err != nil {
		return err
	}
	bound := 0.0
	for algorithm := dualfit.Auto; algorithm <= dualfit.Paper; algorithm++ {
		peak := watchMemory()
		result, seconds, err := solvePoints(points, dualfit.Options{K: k, Algorithm: algorithm})
		mebibytes := peak()
		if err != nil {
			return err
		}
		bound = max(bound, result.LowerBound)
		fmt.Printf("| %s | %v | %.3f | %d | %.2f | %.0f |\n", name, algorithm, result.Cost/bound, len(result.Centers), seconds, mebibytes)
	}
	return nil
}
