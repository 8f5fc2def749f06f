package constrained

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

// A capacitated instance is a published problem with capacities.
type capacitated struct {
	newProblem harness.NewProblem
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
	c.newProblem = harness.Euclidean(points)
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

func (b *constrainedBench) publishedCommand(name, folder string, read capacitatedReader) *cobra.Command {
	var only string
	outcomes := harness.Outcomes{Reached: 1e-4}
	solve := func(row map[string]string, published float64) error {
		text, err := os.ReadFile(harness.PublicPath(folder + "/" + row["file"]))
		if err != nil {
			return err
		}
		instance, err := read(harness.LeadingNumbers(string(text)), row)
		if err != nil {
			return err
		}
		result, seconds, err := b.solve(instance.newProblem, instance.options)
		if err != nil {
			return err
		}
		families := slices.DeleteFunc([]string{"cpmp", "SJC"}, func(family string) bool { return !strings.HasPrefix(row["file"], family) })
		outcomes.Add(row["file"], result, published, seconds, append(families, "all")...)
		const lastDigits = 0.03 // a published value can lie this far below its solution's cost
		if result.LowerBound > published+lastDigits {
			return fmt.Errorf("the bound %v exceeds the published value %v", result.LowerBound, published)
		}
		return nil
	}
	command := harness.Command(name, "Solve the instances in "+folder, func() error {
		defer outcomes.Print()
		return harness.EachRow(folder+"/values.tsv", only, solve)
	})
	command.Flags().StringVar(&only, "only", "", "a pattern for the files to run")
	return command
}
