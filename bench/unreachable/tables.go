// Package unreachable checks answers and bounds against HiGHS, on tables where most pairs are unreachable.
package unreachable

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
	"github.com/dualfit/dualfit/internal/testing/sitetable"
)

//go:embed tables.py
var tablesScript string

// A tableValue is what HiGHS found for a table.
type tableValue struct {
	K       int     `json:"k"`
	Relaxed float64 `json:"relaxed"`
	Optimum float64 `json:"optimum"`
}

// Commands returns the subject's benchmarks.
func Commands() []*cobra.Command {
	var python, saved string
	var count int
	command := &cobra.Command{Use: "tables", Short: "Compare answers and bounds with HiGHS's, where most pairs are unreachable"}
	command.Flags().StringVar(&python, "python", "python3", "a Python that has highspy")
	command.Flags().IntVar(&count, "tables", 300, "the number of tables")
	command.Flags().StringVar(&saved, "keep", "", "keep HiGHS's values in this `FILE`, and read them from it if it exists")
	command.RunE = func(*cobra.Command, []string) error {
		tables := make([]sitetable.Table, count)
		for at := range tables {
			sites := 20 + at%7*6
			tables[at] = sitetable.Draw(uint64(at), sites*(2+at%3), sites)
		}
		values, err := tableValues(python, saved, tables)
		if err != nil {
			return err
		}
		return compareTables(tables, values)
	}
	return []*cobra.Command{command}
}

// tableValues returns HiGHS's values for the tables, from the saved file if there is one.
func tableValues(python, saved string, tables []sitetable.Table) ([]tableValue, error) {
	lines, err := os.ReadFile(saved)
	if err != nil {
		lines, err = runHiGHS(python, tables)
		if err == nil && saved != "" {
			err = os.WriteFile(saved, lines, 0o666)
		}
	}
	if err != nil {
		return nil, err
	}
	values, err := harness.Decode[tableValue](lines)
	if err == nil && len(values) < len(tables) {
		err = fmt.Errorf("found values for %d tables, expected %d", len(values), len(tables))
	}
	return values, err
}

func runHiGHS(python string, tables []sitetable.Table) ([]byte, error) {
	type pair struct {
		Site int     `json:"site"`
		Cost float64 `json:"cost"`
	}
	type question struct {
		Sites   int       `json:"sites"`
		Spare   int       `json:"spare"`
		Weights []float64 `json:"weights"`
		Pairs   [][]pair  `json:"pairs"`
	}
	spares := []int{0, 0, 1, 2, 5} // the fewest centres are the hardest case
	var input bytes.Buffer
	for at, table := range tables {
		q := question{len(table.Times[0]), spares[at%len(spares)], table.Weights, make([][]pair, len(table.Times))}
		for j, times := range table.Times {
			for i, time := range times {
				if !math.IsInf(time, 1) {
					q.Pairs[j] = append(q.Pairs[j], pair{i, time})
				}
			}
		}
		if err := json.NewEncoder(&input).Encode(q); err != nil {
			return nil, err
		}
	}
	command := harness.Python(python, tablesScript)
	command.Stdin = &input
	return command.Output()
}

func compareTables(tables []sitetable.Table, values []tableValue) error {
	const mostExcess, mostShortfall = 0.005, 0.03
	var costs, bounds, times []float64
	var misses []error
	for at, table := range tables {
		value := values[at]
		problem, err := dualfit.FromMatrix(slices.Concat(table.Times...), len(table.Times), len(table.Times[0]), dualfit.RowMajor)
		if err != nil {
			return err
		}
		options := dualfit.Options{K: value.K, Objective: dualfit.Median, Weights: table.Weights}
		result, err := dualfit.Solve(context.Background(), problem, options)
		if err != nil {
			misses = append(misses, fmt.Errorf("table %d: %w", at, err))
			continue
		}
		cost, bound := result.Cost/value.Optimum, result.LowerBound/value.Relaxed
		if cost > 1+mostExcess || bound < 1-mostShortfall || result.LowerBound > value.Optimum*(1+1e-6) {
			misses = append(misses, fmt.Errorf("table %d, k = %d: cost / optimum %.4f, bound / linear program %.4f", at, value.K, cost, bound))
		}
		costs = append(costs, cost)
		bounds = append(bounds, bound)
		times = append(times, result.SolveTime.Seconds())
	}
	if len(costs) > 0 {
		fmt.Printf("%d tables, %d missed\n  cost / optimum %s\n  bound / linear program %s\n  seconds %s\n",
			len(tables), len(misses), harness.Spread(costs), harness.Spread(bounds), harness.Spread(times))
	}
	return errors.Join(misses...)
}
