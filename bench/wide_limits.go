package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	geometry "github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
)

// These parts of `bench wide` measure against the machine: the product's rate, sizes past
// memory, and every number of dimensions.

func wideRateCommand(python *string) *cobra.Command {
	run := func(r wideRunner) error {
		const set = "latent-4096x768"
		file, err := widePointsFile(set, r.dir)
		if err != nil {
			return err
		}
		sample, err := loadWidePoints(set)
		if err != nil {
			return err
		}
		for _, kernelSet := range dualfit.KernelSets()[1:] {
			blas, err := r.peer("rate", file, 0, 1, kernelSet.Name == dualfit.AVX2.String())
			if err != nil {
				return err
			}
			ours, err := productRate(kernelSet, sample)
			if err != nil {
				return err
			}
			fmt.Printf("%s: %.0f G multiply-adds a second against %.0f (%s): %.0f%%\n", kernelSet.Name, ours/1e9, blas.Rate/1e9, blas.Kernels, 100*ours/blas.Rate)
		}
		return nil
	}
	return &cobra.Command{Use: "rate", Short: "Compare the product kernels with OpenBLAS on one thread", RunE: func(*cobra.Command, []string) error {
		return withWideRunner(*python, run)
	}}
}

// productRate returns the multiply-adds a second of rounding the points and pricing all pairs, in both directions.
func productRate(set *kernels.Set, sample widePoints) (rate float64, err error) {
	machine := layout.Machine{Kernels: set, Team: team.New(context.Background(), 1)}
	defer machine.Team.Close()
	clients := metric.Vectors{Dims: sample.dims, Singles: sample.flat}
	candidates := clients
	p := &geometry.Points{Clients: &clients, Candidates: &candidates, Dims: sample.dims, SquareFactor: 1}
	levels, sums := layout.Filled[float32](sample.count(), 1e-9), make([]float64, sample.count())
	seconds := fastest(func() {
		var packed *products.Packed
		if packed, err = products.Pack(machine, p); err == nil {
			err = packed.View(machine, layout.NewRule(true, layout.RoundNone, true), 0, 0).Price(levels, levels, sums)
		}
	})
	return float64(len(sums)) * float64(len(sample.flat)) / seconds, err
}

func wideLargeCommand(python *string) *cobra.Command {
	const k, dims = 100, 384
	var counts []int
	run := func(r wideRunner) error {
		for _, count := range counts {
			file, err := widePointsFile(fmt.Sprintf("latent-%dx%d", count, dims), r.dir)
			if err != nil {
				return err
			}
			blas, err := r.peer("rate", file, 0, 0, false)
			if err != nil {
				return err
			}
			ours, err := r.solve(file, k, 1, "--metric", "cosine", "--memory", "4GiB")
			if err != nil {
				return err
			}
			product := float64(count) * float64(count) * dims / blas.Rate
			fmt.Printf("%d points: %.1f s, or %.2f products of %.1f s; gap %.2f%%\n", count, ours.Seconds, ours.Seconds/product, product, 100*ours.gap)
		}
		return nil
	}
	command := &cobra.Command{Use: "large", Short: "Solve wide points whose matrix does not fit in 4 GiB", RunE: func(*cobra.Command, []string) error {
		return withWideRunner(*python, run)
	}}
	command.Flags().IntSliceVar(&counts, "points", []int{60_000, 200_000}, "numbers of points")
	return command
}

func wideDimsCommand() *cobra.Command {
	var count, k int
	command := &cobra.Command{Use: "dims", Short: "Solve in 2 to 2,048 dimensions, to show any cliff", RunE: func(*cobra.Command, []string) error {
		fmt.Println("| dimensions | latent, seconds | normal, seconds |\n|---|---|---|")
		for _, dims := range []int{2, 3, 4, 5, 6, 8, 12, 16, 32, 64, 128, 256, 512, 1024, 2048} {
			fmt.Printf("| %d |", dims)
			for _, kind := range []string{"latent", "normal"} {
				seconds, err := timeWideSolve(fmt.Sprintf("%s-%dx%d", kind, count, dims), k)
				if err != nil {
					return err
				}
				fmt.Printf(" %.2f |", seconds)
			}
			fmt.Println()
		}
		return nil
	}}
	command.Flags().IntVar(&count, "points", 10_000, "the number of points")
	command.Flags().IntVarP(&k, "k", "k", 100, "the number of centres")
	return command
}

// timeWideSolve returns the median time from points in memory to a result, over three seeds.
func timeWideSolve(set string, k int) (float64, error) {
	sample, err := loadWidePoints(set)
	var times []float64
	for seed := uint64(0); seed < 3 && err == nil; seed++ {
		times = append(times, timed(func() {
			var problem *dualfit.Problem
			if problem, err = dualfit.FromFlatPoints(sample.flat, sample.dims, dualfit.Euclidean); err == nil {
				_, err = dualfit.Solve(context.Background(), problem, dualfit.Options{K: k, Seed: seed})
			}
		}))
	}
	if err != nil {
		return 0, err
	}
	return median(times), nil
}
