// Package scale measures time and memory by size, past the size of memory, and over many solves.
package scale

import (
	"fmt"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

// Commands returns the subject's benchmarks.
func Commands() []*cobra.Command {
	return []*cobra.Command{
		harness.Command("growth", "Measure time and memory by size", growth),
		largeCommand(),
		budgetsCommand(),
		harness.Command("mapped", "Solve a .npy file of four times the budget", mapped),
		harness.Command("guest", "Time and memory of many solves in one process", guest),
	}
}

// growth gives time and memory by size. All that a solve allocates bounds its peak.
func growth() error {
	for _, c := range []struct {
		set string
		k   int
	}{{"uniform-200x2", 10}, {"pcb3038", 10}, {"uniform-2000x8", 100}, {"uniform-20000x8", 100}, {"usa13509", 1000}, {"letter", 10}, {"letter", 1000}} {
		m, err := harness.LoadMatrix(c.set)
		if err != nil {
			return err
		}
		fmt.Printf("%-16s k = %-5d matrix %5.0f MB", c.set, c.k, 4e-6*float64(len(m.Cells)))
		for _, effort := range []dualfit.Effort{dualfit.Fast, dualfit.Standard} {
			heldMiB() // empties the pools, so the first seed allocates all that it needs
			var times, allocated []float64
			for seed := range uint64(max(5, 5000/m.N)) {
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				_, seconds, err := m.Solve(dualfit.ColumnMajor, dualfit.Options{K: c.k, Effort: effort, Seed: seed})
				if err != nil {
					return err
				}
				runtime.ReadMemStats(&after)
				times, allocated = append(times, seconds), append(allocated, float64(after.TotalAlloc-before.TotalAlloc))
			}
			fmt.Printf(" | %s %7.2f ms, %4.0f MB allocated", effort, 1e3*harness.Median(times), slices.Max(allocated)/1e6)
		}
		fmt.Println()
	}
	return nil
}
