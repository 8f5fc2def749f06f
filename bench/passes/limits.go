// Package passes times single passes over the costs, against the machine's limits.
// It is the only subject that reaches into the solver.
package passes

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	geometry "github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
)

// Commands returns the subject's benchmarks.
func Commands() []*cobra.Command {
	return []*cobra.Command{harness.Command("limits", "Measure passes against a streaming read", run)}
}

func run() error {
	m, err := harness.LoadMatrix("pendigits")
	if err != nil {
		return err
	}
	for _, set := range dualfit.KernelSets()[1:] {
		for threads := 1; threads <= 2; threads++ {
			if err := timePasses(m, set, threads); err != nil {
				return err
			}
		}
	}
	return nil
}

// timePasses times pricing in both orders and the greedy, in turns with a streaming read.
func timePasses(m harness.Matrix, set *kernels.Set, threads int) (err error) {
	machine := layout.Machine{Kernels: set, Team: team.New(context.Background(), threads)}
	defer machine.Team.Close()
	view := func(byClient bool) layout.Costs {
		in := layout.Input{Clients: m.N, Candidates: m.N, Cells: layout.CellsOf(m.Cells), ByClient: byClient}
		return layout.Borrow(&in, layout.NewRule(true, layout.RoundNone, true), 0).View(machine)
	}
	columns, rows, ones, sums := view(false), view(true), layout.Filled[float32](m.N, 1), make([]float64, m.N)
	goal, opened := core.Goal{Weight: ones, Opening: layout.Filled(m.N, 1e4)}, 0
	greedy := func() { opened = len(core.ForSquares().Run(machine.Team, columns, goal, nil).Opened) }
	for greedy(); opened < 95 || opened > 105; greedy() {
		goal.Opening = layout.Filled(m.N, goal.Opening[0]*float64(opened)/100)
	}
	var byColumn, byRow, reads []float64
	for range 9 {
		read := ReadTime(m, threads)
		byColumn = append(byColumn, read/harness.Fastest(func() { err = columns.Price(ones, ones, sums) }))
		byRow = append(byRow, read/harness.Fastest(func() { err = rows.Price(ones, ones, sums) }))
		reads = append(reads, harness.Timed(greedy)/read)
	}
	fmt.Printf("%s, %d threads: pricing at %.0f%% of a streaming read (row-major %.0f%%); a greedy run that opens %d takes %.1f reads\n",
		set.Name, threads, 100*harness.Median(byColumn), 100*harness.Median(byRow), opened, harness.Median(reads))
	return err
}

// UnprunedRate returns the pairs that a pricing pass computes in a second, at levels that rule none out.
func UnprunedRate(points [][]float64) (rate float64, err error) {
	sets := dualfit.KernelSets()
	n := min(len(points), 20_000)
	machine := layout.Machine{Kernels: sets[len(sets)-1], Team: team.New(context.Background(), 0)}
	defer machine.Team.Close()
	flat := slices.Concat(points[:n]...)
	rule := layout.NewRule(true, layout.RoundNone, true)
	// Pair serves only to tell whether the costs fit int32.
	vectors := &metric.Vectors{Dims: len(points[0]), Doubles: flat}
	sample := &geometry.Points{Clients: vectors, Candidates: vectors, Dims: len(points[0]), Pair: func(_, _ []float64) float64 { return math.Inf(1) }}
	costs := geometry.NewBalls(machine, sample).View(machine, rule, 0)
	levels := layout.Filled[float32](n, 1e18)
	sums := make([]float64, n)
	seconds := harness.Fastest(func() { err = costs.Price(levels, levels, sums) })
	return float64(n) * float64(n) / seconds, err
}

// ProductRate returns the multiply-adds a second of rounding the points and pricing all pairs, in both directions.
func ProductRate(set *kernels.Set, sample harness.Singles) (rate float64, err error) {
	machine := layout.Machine{Kernels: set, Team: team.New(context.Background(), 1)}
	defer machine.Team.Close()
	clients := metric.Vectors{Dims: sample.Dims, Singles: sample.Flat}
	candidates := clients
	p := &geometry.Points{Clients: &clients, Candidates: &candidates, Dims: sample.Dims, SquareFactor: 1}
	levels, sums := layout.Filled[float32](sample.Count(), 1e-9), make([]float64, sample.Count())
	seconds := harness.Fastest(func() {
		var packed *products.Packed
		if packed, err = products.Pack(machine, p); err == nil {
			err = packed.View(machine, layout.NewRule(true, layout.RoundNone, true), 0, 0).Price(levels, levels, sums)
		}
	})
	return float64(len(sums)) * float64(len(sample.Flat)) / seconds, err
}
