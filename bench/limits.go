package main

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

func limitsCommand() *cobra.Command {
	return &cobra.Command{Use: "limits", Short: "Measure passes against a streaming read", RunE: func(*cobra.Command, []string) error {
		m, err := loadMatrix("pendigits")
		if err != nil {
			return err
		}
		for _, set := range dualfit.KernelSets()[1:] {
			for threads := 1; threads <= 2; threads++ {
				if err := m.passes(set, threads); err != nil {
					return err
				}
			}
		}
		return nil
	}}
}

func growthCommand() *cobra.Command {
	return &cobra.Command{Use: "growth", Short: "Measure time and memory by size", RunE: func(*cobra.Command, []string) error { return growth() }}
}

// passes times pricing in both orders and the greedy, in turns with a streaming read.
func (m matrix) passes(set *kernels.Set, threads int) (err error) {
	machine := layout.Machine{Kernels: set, Team: team.New(context.Background(), threads)}
	defer machine.Team.Close()
	view := func(byClient bool) layout.Costs {
		in := layout.Input{Clients: m.n, Candidates: m.n, Cells: layout.CellsOf(m.cells), ByClient: byClient}
		return layout.Borrow(&in, layout.NewRule(true, layout.RoundNone, true), 0).View(machine)
	}
	columns, rows, ones, sums := view(false), view(true), layout.Filled[float32](m.n, 1), make([]float64, m.n)
	goal, opened := core.Goal{Weight: ones, Opening: layout.Filled(m.n, 1e4)}, 0
	greedy := func() { opened = len(core.ForSquares().Run(machine.Team, columns, goal, nil).Opened) }
	for greedy(); opened < 95 || opened > 105; greedy() {
		goal.Opening = layout.Filled(m.n, goal.Opening[0]*float64(opened)/100)
	}
	var byColumn, byRow, reads []float64
	for range 9 {
		read := m.readTime(threads)
		byColumn = append(byColumn, read/fastest(func() { err = columns.Price(ones, ones, sums) }))
		byRow = append(byRow, read/fastest(func() { err = rows.Price(ones, ones, sums) }))
		reads = append(reads, timed(greedy)/read)
	}
	fmt.Printf("%s, %d threads: pricing at %.0f%% of a streaming read (row-major %.0f%%); a greedy run that opens %d takes %.1f reads\n",
		set.Name, threads, 100*median(byColumn), 100*median(byRow), opened, median(reads))
	return err
}

// growth gives time and memory by size. All that a solve allocates bounds its peak.
func growth() error {
	for _, c := range []struct {
		set string
		k   int
	}{{"uniform-200x2", 10}, {"pcb3038", 10}, {"uniform-2000x8", 100}, {"uniform-20000x8", 100}, {"usa13509", 1000}, {"letter", 10}, {"letter", 1000}} {
		m, err := loadMatrix(c.set)
		if err != nil {
			return err
		}
		fmt.Printf("%-16s k = %-5d matrix %5.0f MB", c.set, c.k, 4e-6*float64(len(m.cells)))
		for _, effort := range []dualfit.Effort{dualfit.Fast, dualfit.Standard} {
			var times, allocated []float64
			for seed := range uint64(max(5, 5000/m.n)) {
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				_, seconds, err := m.solve(dualfit.ColumnMajor, dualfit.Options{K: c.k, Effort: effort, Seed: seed})
				if err != nil {
					return err
				}
				runtime.ReadMemStats(&after)
				times, allocated = append(times, seconds), append(allocated, float64(after.TotalAlloc-before.TotalAlloc))
			}
			fmt.Printf(" | %s %7.2f ms, %4.0f MB allocated", effort, 1e3*median(times), slices.Max(allocated)/1e6)
		}
		fmt.Println()
	}
	return nil
}
