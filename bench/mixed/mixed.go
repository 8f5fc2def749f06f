// Package mixed sets a solve of mixed rows by Gower's distance beside one of plain numbers by manhattan.
package mixed

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit/bench/harness"
)

const columns = 20

// A bench collects the ratios per case.
type bench struct {
	cases                   harness.Cases
	program                 string
	rows, categories, seeds int
	gaps                    float64
	figures                 harness.Figures
}

// Commands returns the subject's benchmarks.
func Commands() []*cobra.Command {
	var b bench
	command := harness.Command("gower", "Solve mixed rows beside the numbers behind them, by manhattan", b.run)
	b.cases.AddFlags(command, []string{"clusters", "noise"})
	flags := command.Flags()
	flags.IntVar(&b.rows, "rows", 10000, "the number of rows")
	flags.IntVar(&b.categories, "categories", 8, "how many of the 20 columns hold categories")
	flags.Float64Var(&b.gaps, "gaps", 0.05, "the share of the cells that are missing")
	flags.IntVar(&b.seeds, "seeds", 3, "runs per case; the medians count")
	flags.StringVar(&b.program, "program", "", "a dualfit command to time, in place of this tree's")
	return []*cobra.Command{command}
}

// tables are the files of one set.
type tables struct{ numbers, mixed string }

// draw writes normal numbers, around 30 centres or one. The mixed table has gaps, and five categories in place of some numbers.
func (b *bench) draw(dir, name string) (tables, error) {
	spread, known := map[string]float64{"clusters": 1.5, "noise": 0}[name]
	if !known {
		return tables{}, fmt.Errorf("found the set %s, expected clusters or noise", name)
	}
	random := rand.New(rand.NewPCG(1, 2))
	var centers [30][columns]float64
	for at := range len(centers) * columns {
		centers[at/columns][at%columns] = spread * random.NormFloat64()
	}
	var numbers, mixed bytes.Buffer
	endCell := func(column int) {
		end := byte(',')
		if column == columns-1 {
			end = '\n'
		}
		numbers.WriteByte(end)
		mixed.WriteByte(end)
	}
	for column := range columns {
		fmt.Fprintf(&numbers, "v%d", column)
		fmt.Fprintf(&mixed, "v%d", column)
		endCell(column)
	}
	for range b.rows {
		for column, center := range centers[random.IntN(len(centers))] {
			x := center + random.NormFloat64()
			fmt.Fprintf(&numbers, "%.4f", x)
			switch {
			case random.Float64() < b.gaps:
			case column >= columns-b.categories:
				mixed.WriteByte('a' + byte(min(max(x+2.5, 0), 4)))
			default:
				fmt.Fprintf(&mixed, "%.4f", x)
			}
			endCell(column)
		}
	}
	files := tables{filepath.Join(dir, "numbers.csv"), filepath.Join(dir, "mixed.csv")}
	if err := os.WriteFile(files.numbers, numbers.Bytes(), 0o600); err != nil {
		return files, err
	}
	return files, os.WriteFile(files.mixed, mixed.Bytes(), 0o600)
}

func (b *bench) run() error {
	harness.Header("set", "k", "manhattan's seconds", "gower's", "ratio", "manhattan's gap", "gower's")
	defer b.figures.Print()
	return harness.InWorkspace(b.program, func(w harness.Workspace) error {
		return harness.Each(b.cases, func(name string) (tables, error) { return b.draw(w.Dir, name) }, func(name string, files tables, k int) error {
			timings, err := harness.InTurns(b.seeds,
				harness.SolveCall(w.Program, files.numbers, k, "--metric", "manhattan", "--objective", "median"),
				harness.SolveCall(w.Program, files.mixed, k, "--metric", "gower", "--objective", "median"))
			if err != nil {
				return err
			}
			plain, gower := timings[0], timings[1]
			fmt.Printf("| %s | %d | %.2f | %.2f | %.2f | %.2f%% | %.2f%% |\n", name, k, plain.Whole, gower.Whole, gower.Whole/plain.Whole, 100*plain.Gap, 100*gower.Gap)
			b.figures.Add("gower's time over manhattan's", gower.Whole/plain.Whole)
			return nil
		})
	})
}
