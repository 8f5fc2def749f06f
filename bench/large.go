package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/layout"
	geometry "github.com/dualfit/dualfit/layout/points"
)

// A largeCase is a problem whose matrix is far beyond its budget, in MiB.
type largeCase struct {
	set       string
	k, budget int
}

var largeCases = []largeCase{
	{"birch1", 100, 1024}, {"skin", 50, 1024}, {"uniform-10000x3", 1000, 4096}, {"uniform-100000x3", 1000, 4096}, {"uniform-1000000x3", 1000, 4096},
}

func largeCommand() *cobra.Command {
	var only string
	var gap float64
	command := &cobra.Command{Use: "large", Short: "Solve points whose matrix does not fit in memory", RunE: func(*cobra.Command, []string) error {
		fmt.Println("| set | k | cost | gap | seconds | unpruned passes | MiB |\n|---|---|---|---|---|---|---|")
		for _, c := range largeCases {
			if !strings.Contains(c.set, only) {
				continue
			}
			if err := c.run(gap); err != nil {
				return err
			}
		}
		return nil
	}}
	command.Flags().StringVar(&only, "only", "", "a part of the names of the sets to run")
	command.Flags().Float64Var(&gap, "gap", 0, "the gap to stop at (default: standard effort's own rule)")
	return command
}

func (c largeCase) run(gap float64) error {
	points, err := loadPoints(c.set)
	if err != nil {
		return err
	}
	rate, err := unprunedRate(points)
	if err != nil {
		return err
	}
	peak := watchMemory()
	result, seconds, err := solvePoints(points, dualfit.Options{K: c.k, Gap: gap, Memory: int64(c.budget) << 20})
	mebibytes := peak()
	if err != nil {
		return err
	}
	n := float64(len(points))
	fmt.Printf("| %s | %d | %.6g | %.2f%% | %.1f | %.2f | %.0f |\n", c.set, c.k, result.Cost, 100*result.Gap, seconds, seconds*rate/n/n, mebibytes)
	return nil
}

// unprunedRate returns the pairs that a pricing pass computes in a second, at levels that rule none out.
func unprunedRate(points [][]float64) (rate float64, err error) {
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
	seconds := fastest(func() { err = costs.Price(levels, levels, sums) })
	return float64(n) * float64(n) / seconds, err
}
