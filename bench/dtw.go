package main

import (
	"context"
	_ "embed"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
)

//go:embed dtw.py
var dtwScript string

// A dtwBench compares a whole solve of time series with dtaidistance's matrix alone.
type dtwBench struct {
	python       string
	count, steps int
	windows      []int
	kernels      string
	options      dualfit.Options
}

func dtwCommand() *cobra.Command {
	var b dtwBench
	command := &cobra.Command{Use: "dtw", Short: "Solve time series beside dtaidistance's matrix", RunE: func(*cobra.Command, []string) error { return b.run() }}
	command.Flags().StringVar(&b.python, "python", "python3", "a `PYTHON` that has numpy and dtaidistance")
	command.Flags().IntVar(&b.count, "series", 2000, "the number of series")
	command.Flags().IntVar(&b.steps, "steps", 150, "the length of each")
	command.Flags().IntSliceVar(&b.windows, "windows", []int{dualfit.NoWindow, 15}, "windows, with -1 for none")
	command.Flags().IntVarP(&b.options.K, "k", "k", 10, "the number of centres")
	command.Flags().StringVar(&b.kernels, "kernels", "auto", "the instruction set")
	return command
}

func (b *dtwBench) run() error {
	if err := b.options.Kernels.UnmarshalText([]byte(b.kernels)); err != nil {
		return err
	}
	series := pulses(b.count, b.steps)
	for _, window := range b.windows {
		if err := b.runCase(series, window); err != nil {
			return err
		}
	}
	return nil
}

func (b *dtwBench) runCase(series [][]float64, window int) (err error) {
	var problem *dualfit.Problem
	var result *dualfit.Result
	ours := timed(func() {
		problem, err = dualfit.FromSeries(series, nil, window)
		if err == nil {
			result, err = dualfit.Solve(context.Background(), problem, b.options)
		}
	})
	if err != nil {
		return err
	}
	peer, err := runPython(b.python, dtwScript, series, strconv.Itoa(window))
	if err != nil {
		return err
	}
	fromFirst := 0.0
	for other := range series {
		fromFirst += problem.Distance(0, other)
	}
	if !(math.Abs(fromFirst/peer.Loss-1) < 1e-12) {
		return fmt.Errorf("the distances from the first series add up to %v, and dtaidistance's to %v", fromFirst, peer.Loss)
	}
	fmt.Printf("window %d: the solve takes %.2f s (%v, gap %.2f%%) and dtaidistance's matrix %.2f s: %.3f of its time\n",
		window, ours, result.Kernels, 100*result.Gap, peer.Seconds, ours/peer.Seconds)
	return nil
}

// pulses are noisy series, each with a flat, rising or falling pulse at a place of its own.
func pulses(count, steps int) [][]float64 {
	random := rand.New(rand.NewPCG(1, 2))
	series := make([][]float64, count)
	for at := range series {
		start, length := 0.1+0.2*random.Float64(), 0.25+0.4*random.Float64()
		height := 6 + random.NormFloat64()
		for step := range steps {
			value := random.NormFloat64()
			if along := (float64(step)/float64(steps) - start) / length; along >= 0 && along <= 1 {
				value += height * []float64{1, along, 1 - along}[at%3]
			}
			series[at] = append(series[at], value)
		}
	}
	return series
}
