package main

import (
	"context"
	_ "embed"
	"fmt"
	"runtime"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
)

//go:embed constrained.py
var constrainedScript string

// A constrainedBench measures solves under limits.
type constrainedBench struct {
	// options holds the effort, the seed and the threads.
	options dualfit.Options
	verify  bool
}

func constrainedCommand() *cobra.Command {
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
	return command
}

// solve times everything from the data to the result.
func (b *constrainedBench) solve(newProblem func() (*dualfit.Problem, error), options dualfit.Options) (result *dualfit.Result, seconds float64, err error) {
	options.Effort, options.Seed, options.Threads = b.options.Effort, b.options.Seed, b.options.Threads
	var problem *dualfit.Problem
	seconds = timed(func() {
		problem, err = newProblem()
		if err == nil {
			result, err = dualfit.Solve(context.Background(), problem, options)
		}
	})
	if err == nil && b.verify {
		err = dualfit.Verify(context.Background(), problem, options, result)
	}
	return result, seconds, err
}

func euclidean(points [][]float64) func() (*dualfit.Problem, error) {
	return func() (*dualfit.Problem, error) { return dualfit.FromPoints(points, dualfit.Euclidean) }
}

func (b *constrainedBench) sizesCommand() *cobra.Command {
	var set, python string
	var k, least, most int
	command := &cobra.Command{Use: "sizes", Short: "Run free centres with sizes, and one start of k-means-constrained", RunE: func(*cobra.Command, []string) error {
		points, err := loadPoints(set)
		if err != nil {
			return err
		}
		options := dualfit.Options{K: k, FreeCenters: true, MinLoads: []float64{float64(least)}, Capacities: []float64{float64(most)}}
		result, seconds, err := b.solve(euclidean(points), options)
		if err != nil {
			return err
		}
		fmt.Printf("dualfit: cost %.7g in %.2f s, sizes %v to %v\n", result.Cost, seconds, slices.Min(result.Loads), slices.Max(result.Loads))
		if python == "" {
			return nil
		}
		peer, err := runPython(python, constrainedScript, points, strconv.Itoa(k), strconv.Itoa(least), strconv.Itoa(most), strconv.FormatUint(b.options.Seed, 10))
		if err != nil {
			return err
		}
		fmt.Printf("k-means-constrained: cost %.7g in %.2f s\ndualfit is %.1f times as fast, at %.4f times the cost\n",
			peer.Loss, peer.Seconds, peer.Seconds/seconds, result.Cost/peer.Loss)
		return nil
	}}
	command.Flags().StringVar(&python, "python", "", "a Python that has k-means-constrained; without one, dualfit runs alone")
	command.Flags().StringVar(&set, "set", "pendigits", "a set of the suite, or a made one such as tails-6000x3")
	command.Flags().IntVarP(&k, "k", "k", 100, "the number of centres")
	command.Flags().IntVar(&least, "least", 70, "the least size")
	command.Flags().IntVar(&most, "most", 80, "the largest size")
	return command
}

func (b *constrainedBench) equalCommand() *cobra.Command {
	var sets []string
	var k int
	var objective dualfit.Objective
	command := &cobra.Command{Use: "equal", Short: "Cut large sets into clusters of equal size", RunE: func(*cobra.Command, []string) error {
		for _, set := range sets {
			points, err := loadPoints(set)
			if err != nil {
				return err
			}
			least, most := len(points)/k, (len(points)+k-1)/k
			options := dualfit.Options{K: k, Objective: objective, MinLoads: []float64{float64(least)}, Capacities: []float64{float64(most)}}
			result, seconds, err := b.solve(euclidean(points), options)
			if err != nil {
				return err
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			fmt.Printf("%-18s k = %d: cost %.7g, proven within %.2f%%, %.1f s, %d MiB from the system so far\n", set, k, result.Cost, 100*result.Gap, seconds, memory.Sys>>20)
		}
		return nil
	}}
	command.Flags().StringSliceVar(&sets, "sets", []string{"uniform-100000x2", "birch1"}, "public sets, or made ones such as normal-100000x2")
	command.Flags().IntVarP(&k, "k", "k", 500, "the number of centres")
	command.Flags().TextVar(&objective, "objective", dualfit.Means, "means or median")
	return command
}

func (b *constrainedBench) outliersCommand() *cobra.Command {
	var sets []string
	var ks []int
	var runs int
	var fromMatrix bool
	command := &cobra.Command{Use: "outliers", Short: "Run the suite with 1% of outliers and without, in turns", RunE: func(*cobra.Command, []string) error {
		var ratios, gaps []float64
		fmt.Println("| set | k | seconds without | with | ratio | proven gap without | with |\n|---|---|---|---|---|---|---|")
		for _, set := range sets {
			newProblem, clients, err := suiteProblem(set, fromMatrix)
			if err != nil {
				return err
			}
			for _, k := range ks {
				var times [2][]float64
				var results [2]*dualfit.Result
				for run := range 2 * max(runs, 1) {
					with := run % 2
					result, seconds, err := b.solve(newProblem, dualfit.Options{K: k, Outliers: with * clients / 100, Squared: fromMatrix})
					if err != nil {
						return err
					}
					results[with], times[with] = result, append(times[with], seconds)
				}
				ratio := median(times[1]) / median(times[0])
				ratios, gaps = append(ratios, ratio), append(gaps, 100*results[1].Gap)
				fmt.Printf("| %s | %d | %.3f | %.3f | %.2f | %.2f%% | %.2f%% |\n", set, k, median(times[0]), median(times[1]), ratio, 100*results[0].Gap, 100*results[1].Gap)
			}
		}
		fmt.Printf("\ntime with / without %s; proven within %.2f%% at worst\n", spread(ratios), slices.Max(gaps))
		return nil
	}}
	command.Flags().StringSliceVar(&sets, "sets", suiteSets, "sets of the suite, or made ones such as tails-6000x3")
	command.Flags().IntSliceVarP(&ks, "k", "k", []int{10, 100, 1000}, "numbers of centres")
	command.Flags().IntVar(&runs, "runs", 3, "runs of each; the median time counts")
	command.Flags().BoolVar(&fromMatrix, "matrix", false, "start from the matrix of squared distances, not from the points")
	return command
}

// suiteProblem returns a way to make a set's problem afresh, and its number of clients.
func suiteProblem(set string, fromMatrix bool) (newProblem func() (*dualfit.Problem, error), clients int, err error) {
	if !fromMatrix {
		points, err := loadPoints(set)
		return euclidean(points), len(points), err
	}
	m, err := loadMatrix(set)
	return func() (*dualfit.Problem, error) { return dualfit.FromMatrix(m.cells, m.n, m.n, dualfit.ColumnMajor) }, m.n, err
}
