package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/shareddata"
)

// A capacitated instance is a published problem with capacities.
type capacitated struct {
	newProblem func() (*dualfit.Problem, error)
	options    dualfit.Options
}

// A capacitatedReader makes an instance from a file's numbers and its row of values.tsv.
type capacitatedReader func(numbers []float64, row map[string]string) (capacitated, error)

var errCutShort = errors.New("the file does not hold the numbers that its first line promises")

// readCapacitatedMedian reads n and k, and then each point's x, y, capacity and demand.
func readCapacitatedMedian(numbers []float64, row map[string]string) (c capacitated, err error) {
	if len(numbers) < 2 || len(numbers) < 2+4*int(numbers[0]) {
		return c, errCutShort
	}
	c.options = dualfit.Options{K: int(numbers[1]), Objective: dualfit.Median}
	if row["distance"] == "floor-euclidean" {
		c.options.Round = dualfit.RoundDown
	}
	var points [][]float64
	for point := range slices.Chunk(numbers[2:][:4*int(numbers[0])], 4) {
		points = append(points, point[:2])
		c.options.Capacities = append(c.options.Capacities, point[2])
		c.options.Demands = append(c.options.Demands, point[3])
	}
	c.newProblem = euclidean(points)
	return c, nil
}

// readCapacitatedWarehouses reads the sizes, each site's capacity and opening cost, the demands, and the costs site by site.
func readCapacitatedWarehouses(numbers []float64, _ map[string]string) (c capacitated, err error) {
	if len(numbers) < 2 {
		return c, errCutShort
	}
	sites, customers, rest := int(numbers[0]), int(numbers[1]), numbers[2:]
	if len(rest) < 2*sites+customers+sites*customers {
		return c, errCutShort
	}
	c.options = dualfit.Options{Objective: dualfit.Median, Demands: rest[2*sites:][:customers]}
	for site := range slices.Chunk(rest[:2*sites], 2) {
		c.options.Capacities = append(c.options.Capacities, site[0])
		c.options.OpeningCosts = append(c.options.OpeningCosts, site[1])
	}
	costs := rest[2*sites+customers:][:sites*customers]
	c.newProblem = func() (*dualfit.Problem, error) {
		return dualfit.FromMatrix(costs, customers, sites, dualfit.ColumnMajor)
	}
	return c, nil
}

// A publishedRun is one instance's outcome. Above and gap are percentages.
type publishedRun struct {
	name                string
	above, gap, seconds float64
}

func (b *constrainedBench) publishedCommand(name, folder string, read capacitatedReader) *cobra.Command {
	var only string
	command := &cobra.Command{Use: name, Short: "Solve the instances in " + folder, RunE: func(*cobra.Command, []string) error {
		pattern, err := regexp.Compile(only)
		if err != nil {
			return err
		}
		table, err := os.ReadFile(filepath.Join(shareddata.Dir(), folder, "values.tsv"))
		if err != nil {
			return err
		}
		lines := strings.Split(strings.TrimSpace(string(table)), "\n")
		titles := strings.Split(lines[0], "\t")
		var runs []publishedRun
		for _, line := range lines[1:] {
			row := map[string]string{}
			for at, cell := range strings.SplitN(line, "\t", len(titles)) {
				row[titles[at]] = cell
			}
			if !pattern.MatchString(row["file"]) {
				continue
			}
			run, err := b.solvePublished(filepath.Join(shareddata.Dir(), folder, row["file"]), row, read)
			if err != nil {
				return fmt.Errorf("%s: %w", row["file"], err)
			}
			runs = append(runs, run)
		}
		for _, family := range []string{"cpmp", "SJC", ""} {
			summarizePublished(family, runs)
		}
		return nil
	}}
	command.Flags().StringVar(&only, "only", "", "a pattern for the files to run")
	return command
}

func (b *constrainedBench) solvePublished(path string, row map[string]string, read capacitatedReader) (run publishedRun, err error) {
	published, err := strconv.ParseFloat(row["value"], 64)
	if err != nil {
		return run, err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return run, err
	}
	var numbers []float64
	for word := range strings.FieldsSeq(string(text)) {
		number, err := strconv.ParseFloat(word, 64)
		if err != nil {
			break // some files end in a remark
		}
		numbers = append(numbers, number)
	}
	instance, err := read(numbers, row)
	if err != nil {
		return run, err
	}
	result, seconds, err := b.solve(instance.newProblem, instance.options)
	if err != nil {
		return run, err
	}
	const lastDigits = 0.03 // a published value can lie this far below its solution's cost
	if result.LowerBound > published+lastDigits {
		return run, fmt.Errorf("the bound %v exceeds the published value %v", result.LowerBound, published)
	}
	run = publishedRun{row["file"], 100 * (result.Cost/published - 1), 100 * result.Gap, seconds}
	fmt.Printf("%-18s cost %-12.9g %+.3f%%  proven within %5.2f%%  %.2f s\n", run.name, result.Cost, run.above, run.gap, seconds)
	return run, nil
}

// summarizePublished sums up the runs whose names begin with family.
func summarizePublished(family string, runs []publishedRun) {
	var count, reached int
	var above, gap, seconds, slowest float64
	for _, run := range runs {
		if strings.HasPrefix(run.name, family) {
			count++
			above += run.above
			gap += run.gap
			seconds += run.seconds
			slowest = max(slowest, run.seconds)
			if run.above < 1e-4 {
				reached++
			}
		}
	}
	if family == "" {
		family = "all"
	}
	if count > 0 {
		fmt.Printf("%s: %d of %d reached; on average %.4f%% above and proven within %.2f%%; %.2f s at most, %.1f s in all\n",
			family, reached, count, above/float64(count), gap/float64(count), slowest, seconds)
	}
}
