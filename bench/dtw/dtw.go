// Package dtw sets a solve of time series beside dtaidistance, and beside one whose tiles do not fit.
package dtw

import (
	_ "embed"
	"fmt"
	"math"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

//go:embed dtw.py
var dtwScript string

// A dtwBench compares a whole solve of time series with dtaidistance's matrix alone.
type dtwBench struct {
	python       string
	count, steps int
	windows      []int
	options      dualfit.Options
}

// Commands returns the subject's benchmarks.
func Commands() []*cobra.Command {
	var b dtwBench
	command := harness.Command("dtw", "Solve time series beside dtaidistance's matrix", b.run)
	command.Flags().StringVar(&b.python, "python", "python3", "a `PYTHON` that has numpy and dtaidistance")
	command.Flags().IntVar(&b.count, "series", 2000, "the number of series")
	command.Flags().IntVar(&b.steps, "steps", 150, "the length of each")
	command.Flags().IntSliceVar(&b.windows, "windows", []int{dualfit.NoWindow, 15}, "windows, with -1 for none")
	command.Flags().IntVarP(&b.options.K, "k", "k", 10, "the number of centres")
	command.Flags().TextVar(&b.options.Kernels, "kernels", dualfit.AutoKernels, "the instruction set")
	return []*cobra.Command{command, pastMemoryCommand()}
}

func (b *dtwBench) run() error {
	series := harness.Pulses(b.count, b.steps)
	for _, window := range b.windows {
		if err := b.runCase(series, window); err != nil {
			return err
		}
	}
	return nil
}

func (b *dtwBench) runCase(series [][]float64, window int) error {
	var problem *dualfit.Problem
	result, ours, err := harness.Solve(func() (_ *dualfit.Problem, err error) {
		problem, err = dualfit.FromSeries(series, nil, window)
		return problem, err
	}, b.options)
	if err != nil {
		return err
	}
	peer, err := harness.RunPython(b.python, dtwScript, series, strconv.Itoa(window))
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
