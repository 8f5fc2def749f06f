// Package constrained measures solves with capacities, cluster sizes and outliers.
package constrained

import (
	"context"
	_ "embed"
	"fmt"
	"runtime"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

//go:embed constrained.py
var constrainedScript string

// A constrainedBench measures solves under limits.
type constrainedBench struct {
	// options holds the effort, the seed and the threads.
	options dualfit.Options
	verify  bool
}

// Commands returns the subject's benchmarks.
func Commands() []*cobra.Command {
	var b constrainedBench
	command := &cobra.Command{Use: "constrained", Short: "Solve with capacities, cluster sizes and outliers"}
	flags := command.PersistentFlags()
	flags.TextVar(&b.options.Effort, "effort", dualfit.Standard, "fast, standard or thorough")
	flags.Uint64Var(&b.options.Seed, "seed", 0, "chooses the random draws")
	flags.IntVar(&b.options.Threads, "threads", 0, "the most cores to use")
	flags.BoolVar(&b.verify, "verify", false, "check each result, untimed")
	command.AddCommand(
		b.publishedCommand("medians", "capacitated-median", readCapacitatedMedian),
		b.publishedCommand("warehouses", "capacitated-warehouses", readCapacitatedWarehouses),
		b.sizesCommand(), b.equalCommand(), b.outliersCommand())
	return []*cobra.Command{command}
}

// solve times everything from the data to the result.
func (b *constrainedBench) solve(newProblem harness.NewProblem, options dualfit.Options) (*dualfit.Result, float64, error) {
	options.Effort, options.Seed, options.Threads = b.options.Effort, b.options.Seed, b.options.Threads
	result, seconds, err := harness.Solve(newProblem, options)
	if err != nil || !b.verify {
		return result, seconds, err
	}
	problem, err := newProblem()
	if err != nil {
		return nil, 0, err
	}
	return result, seconds, dualfit.Verify(context.Background(), problem, options, result)
}

func (b *constrainedBench) sizesCommand() *cobra.Command {
	var set, python string
	var k, least, most int
	command := harness.Command("sizes", "Run free centres with sizes, and one start of k-means-constrained", func() error {
		points, err := harness.LoadPoints(set)
		if err != nil {
			return err
		}
		options := dualfit.Options{K: k, FreeCenters: true, MinLoads: []float64{float64(least)}, Capacities: []float64{float64(most)}}
		result, seconds, err := b.solve(harness.Euclidean(points), options)
		if err != nil {
			return err
		}
		fmt.Printf("dualfit: cost %.7g in %.2f s, sizes %v to %v\n", result.Cost, seconds, slices.Min(result.Loads), slices.Max(result.Loads))
		if python == "" {
			return nil
		}
		peer, err := harness.RunPython(python, constrainedScript, points, strconv.Itoa(k), strconv.Itoa(least), strconv.Itoa(most), strconv.FormatUint(b.options.Seed, 10))
		if err != nil {
			return err
		}
		fmt.Printf("k-means-constrained: cost %.7g in %.2f s\ndualfit is %.1f times as fast, at %.4f times the cost\n",
			peer.Loss, peer.Seconds, peer.Seconds/seconds, result.Cost/peer.Loss)
		return nil
	})
	command.Flags().StringVar(&python, "python", "", "a Python that has k-means-constrained; without one, dualfit runs alone")
	command.Flags().StringVar(&set, "set", "pendigits", "a set of the suite, or a made one such as tails-6000x3")
	command.Flags().IntVarP(&k, "k", "k", 100, "the number of centres")
	command.Flags().IntVar(&least, "least", 70, "the least size")
	command.Flags().IntVar(&most, "most", 80, "the largest size")
	return command
}

func (b *constrainedBench) equalCommand() *cobra.Command {
	var cases harness.Cases
	var objective dualfit.Objective
	runCase := func(set string, points [][]float64, k int) error {
		least, most := len(points)/k, (len(points)+k-1)/k
		options := dualfit.Options{K: k, Objective: objective, MinLoads: []float64{float64(least)}, Capacities: []float64{float64(most)}}
		result, seconds, err := b.solve(harness.Euclidean(points), options)
		if err != nil {
			return err
		}
		var memory runtime.MemStats
		runtime.ReadMemStats(&memory)
		fmt.Printf("%-18s k = %d: cost %.7g, proven within %.2f%%, %.1f s, %d MiB from the system so far\n", set, k, result.Cost, 100*result.Gap, seconds, memory.Sys>>20)
		return nil
	}
	command := harness.Command("equal", "Cut large sets into clusters of equal size", func() error { return harness.Each(cases, harness.LoadPoints, runCase) })
	cases.AddFlags(command, []string{"uniform-100000x2", "birch1"}, 500)
	command.Flags().TextVar(&objective, "objective", dualfit.Means, "means or median")
	return command
}

func (b *constrainedBench) outliersCommand() *cobra.Command {
	var cases harness.Cases
	var runs int
	var fromMatrix bool
	var figures harness.Figures
	load := func(set string) (harness.Matrix, error) {
		if fromMatrix {
			return harness.LoadMatrix(set)
		}
		points, err := harness.LoadPoints(set)
		return harness.Matrix{N: len(points), Points: points}, err
	}
	runCase := func(set string, m harness.Matrix, k int) error {
		newProblem := harness.Euclidean(m.Points)
		if fromMatrix {
			newProblem = m.Problem(dualfit.ColumnMajor)
		}
		var times [2][]float64
		var results [2]*dualfit.Result
		for run := range 2 * max(runs, 1) {
			with := run % 2
			result, seconds, err := b.solve(newProblem, dualfit.Options{K: k, Outliers: with * m.N / 100, Squared: fromMatrix})
			if err != nil {
				return err
			}
			results[with], times[with] = result, append(times[with], seconds)
		}
		ratio := harness.Median(times[1]) / harness.Median(times[0])
		figures.Add("time with / without", ratio)
		figures.Add("cost / bound, with", 1+results[1].Gap)
		fmt.Printf("| %s | %d | %.3f | %.3f | %.2f | %.2f%% | %.2f%% |\n", set, k, harness.Median(times[0]), harness.Median(times[1]), ratio, 100*results[0].Gap, 100*results[1].Gap)
		return nil
	}
	command := harness.Command("outliers", "Run the suite with 1% of outliers and without, in turns", func() error {
		harness.Header("set", "k", "seconds without", "with", "ratio", "proven gap without", "with")
		defer figures.Print()
		return harness.Each(cases, load, runCase)
	})
	cases.AddFlags(command, harness.SuiteSets)
	command.Flags().IntVar(&runs, "runs", 3, "runs of each; the median time counts")
	command.Flags().BoolVar(&fromMatrix, "matrix", false, "start from the matrix of squared distances, not from the points")
	return command
}
