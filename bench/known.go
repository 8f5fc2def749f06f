package main

import (
	"context"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
	"github.com/dualfit/dualfit/internal/testing/shareddata"
)

func knownCommand() *cobra.Command {
	var only string
	var effort dualfit.Effort
	command := &cobra.Command{Use: "known", Short: "Solve the instances that have published values", RunE: func(*cobra.Command, []string) error {
		pattern, err := regexp.Compile(only)
		if err != nil {
			return err
		}
		return runKnown(pattern, effort)
	}}
	command.Flags().StringVar(&only, "only", "", "a pattern for the files to run")
	command.Flags().TextVar(&effort, "effort", dualfit.Thorough, "fast, standard or thorough")
	return command
}

func runKnown(only *regexp.Regexp, effort dualfit.Effort) error {
	table, err := os.ReadFile(filepath.Join(shareddata.Dir(), "known.tsv"))
	if err != nil {
		return err
	}
	var families []string
	excess, times := map[string][]float64{}, map[string][]float64{}
	for _, line := range strings.Split(string(table), "\n")[1:] {
		row := strings.Split(line, "\t") // file, objective, distance, k, value
		if len(row) < 5 || !only.MatchString(row[0]) {
			continue
		}
		above, seconds, err := solveKnown(row, effort)
		if err != nil {
			return fmt.Errorf("%s, k = %s: %w", row[0], row[3], err)
		}
		family := path.Dir(row[0])
		if strings.Contains(row[0], "pla85900") { // far larger than the rest
			family = "pla85900"
		}
		families, excess[family], times[family] = append(families, family), append(excess[family], above), append(times[family], seconds)
	}
	for _, family := range slices.Compact(slices.Sorted(slices.Values(families))) {
		sum, reached := 0.0, 0
		for _, above := range excess[family] {
			if sum += above; above < 1e-7 {
				reached++
			}
		}
		fmt.Printf("%s: %d of %d reached; above by %.4f%% on average, %.4f%% at worst; %.2f s at the median, %.2f s at most\n", family,
			reached, len(excess[family]), sum/float64(len(excess[family])), slices.Max(excess[family]), median(times[family]), slices.Max(times[family]))
	}
	return nil
}

// solveKnown returns the percentage by which the cost exceeds the published value.
func solveKnown(row []string, effort dualfit.Effort) (above, seconds float64, err error) {
	published, err := strconv.ParseFloat(row[4], 64)
	if err != nil {
		return 0, 0, err
	}
	data, err := input.Read(filepath.Join(shareddata.Dir(), row[0]), nil, input.Spec{})
	if err != nil {
		return 0, 0, err
	}
	options := data.Options
	options.Objective, options.Effort = dualfit.Median, effort
	options.K, _ = strconv.Atoi(row[3]) // empty with opening costs
	if options.FreeCenters = row[1] == "euclidean-means"; options.FreeCenters {
		options.Objective = dualfit.Means
	}
	if row[2] == "floor-euclidean" {
		options.Round = dualfit.RoundDown
	}
	var result *dualfit.Result
	if seconds = timed(func() { result, err = dualfit.Solve(context.Background(), data.Problem, options) }); err != nil {
		return 0, 0, err
	}
	above = 100 * (result.Cost/published - 1)
	fmt.Printf("%-24s k = %-5s cost %-14.11g bound %-14.11g %+.4f%%  %.2f s\n", row[0], row[3], result.Cost, result.LowerBound, above, seconds)
	if result.LowerBound > published*(1+1e-11) { // the published digits end there
		return 0, 0, fmt.Errorf("the bound %v exceeds the published value %v", result.LowerBound, published)
	}
	return above, seconds, nil
}
