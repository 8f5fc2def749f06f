package dtw

import (
	"fmt"
	"math/rand/v2"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

// A memoryBench compares solves in budgets that are too small for tiles with one that has them.
type memoryBench struct {
	cases                harness.Cases
	count, steps, window int
	shares               []float64
	figures              harness.Figures
}

func pastMemoryCommand() *cobra.Command {
	var b memoryBench
	command := harness.Command("dtw-memory", "Solve time series without tiles and with them", b.run)
	b.cases.AddFlags(command, []string{"pulses", "walks"}, 10, 100)
	command.Flags().IntVar(&b.count, "series", 4000, "the number of series")
	command.Flags().IntVar(&b.steps, "steps", 96, "the length of each")
	command.Flags().IntVar(&b.window, "window", dualfit.NoWindow, "the window, with -1 for none")
	command.Flags().Float64SliceVar(&b.shares, "shares", []float64{0.25}, "budgets, as shares of the tiles' bytes")
	return command
}

func (b *memoryBench) draw(name string) ([][]float64, error) {
	switch name {
	case "pulses":
		return harness.Pulses(b.count, b.steps), nil
	case "walks":
		random := rand.New(rand.NewPCG(1, 2))
		walks := make([][]float64, b.count)
		for at := range walks {
			place := 0.0
			for range b.steps {
				place += random.NormFloat64()
				walks[at] = append(walks[at], place)
			}
		}
		return walks, nil
	}
	return nil, fmt.Errorf("found the set %s, expected pulses or walks", name)
}

func (b *memoryBench) run() error {
	harness.Header("set", "k", "budget over tiles", "seconds with tiles", "without", "ratio", "cost ratio", "gap with tiles", "without")
	defer b.figures.Print()
	return harness.Each(b.cases, b.draw, func(name string, series [][]float64, k int) error {
		newProblem := func() (*dualfit.Problem, error) { return dualfit.FromSeries(series, nil, b.window) }
		stored, storedSeconds, err := harness.Solve(newProblem, dualfit.Options{K: k})
		if err != nil {
			return err
		}
		for _, share := range b.shares {
			result, seconds, err := harness.Solve(newProblem, dualfit.Options{K: k, Memory: int64(share * 4 * float64(b.count*b.count))})
			if err != nil {
				return err
			}
			fmt.Printf("| %s | %d | %.3g | %.2f | %.2f | %.2f | %.5f | %.2f%% | %.2f%% |\n",
				name, k, share, storedSeconds, seconds, seconds/storedSeconds, result.Cost/stored.Cost, 100*stored.Gap, 100*result.Gap)
			b.figures.Add("the time without tiles over that with them", seconds/storedSeconds)
		}
		return nil
	})
}
