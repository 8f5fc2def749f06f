// Package published solves the instances whose optima are published, and proves them.
package published

import (
	"fmt"
	"path"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

// Commands returns the subject's benchmarks.
func Commands() []*cobra.Command { return []*cobra.Command{knownCommand(), exactCommand()} }

func knownCommand() *cobra.Command {
	var only string
	var effort dualfit.Effort
	command := harness.Command("known", "Solve the instances that have published values", func() error {
		outcomes := harness.Outcomes{Reached: 1e-7}
		defer outcomes.Print()
		return harness.EachRow("known.tsv", only, func(row map[string]string, value float64) error { return solveKnown(row, value, effort, &outcomes) })
	})
	command.Flags().StringVar(&only, "only", "", "a pattern for the files to run")
	command.Flags().TextVar(&effort, "effort", dualfit.Thorough, "fast, standard or thorough")
	return command
}

func solveKnown(row map[string]string, published float64, effort dualfit.Effort, outcomes *harness.Outcomes) error {
	data, err := harness.ReadPublic(row["file"])
	if err != nil {
		return err
	}
	options := data.Options
	options.Objective, options.Effort = dualfit.Median, effort
	options.K, _ = strconv.Atoi(row["k"]) // empty with opening costs
	if options.FreeCenters = row["objective"] == "euclidean-means"; options.FreeCenters {
		options.Objective = dualfit.Means
	}
	if row["distance"] == "floor-euclidean" {
		options.Round = dualfit.RoundDown
	}
	result, seconds, err := harness.Solve(func() (*dualfit.Problem, error) { return data.Problem, nil }, options)
	if err != nil {
		return err
	}
	family := path.Dir(row["file"])
	if strings.Contains(row["file"], "pla85900") { // far larger than the rest
		family = "pla85900"
	}
	outcomes.Add(row["file"]+" k = "+row["k"], result, published, seconds, family)
	if result.LowerBound > published*(1+1e-11) { // the published digits end there
		return fmt.Errorf("the bound %v exceeds the published value %v", result.LowerBound, published)
	}
	return nil
}
