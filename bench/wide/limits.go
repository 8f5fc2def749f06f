package wide

import (
	"bufio"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
	"github.com/dualfit/dualfit/bench/passes"
)

// These parts of `bench wide` measure against the machine: the product's rate, sizes past
// memory, and every number of dimensions.

func wideRateCommand(python *string) *cobra.Command {
	run := func(r wideRunner) error {
		const set = "latent-4096x768"
		file, err := r.SinglesFile(set)
		if err != nil {
			return err
		}
		sample, err := harness.LoadSingles(set)
		if err != nil {
			return err
		}
		for _, kernelSet := range dualfit.KernelSets()[1:] {
			blas, err := r.peer("rate", file, 0, 1, kernelSet.Name == dualfit.AVX2.String())
			if err != nil {
				return err
			}
			ours, err := passes.ProductRate(kernelSet, sample)
			if err != nil {
				return err
			}
			fmt.Printf("%s: %.0f G multiply-adds a second against %.0f (%s): %.0f%%\n", kernelSet.Name, ours/1e9, blas.Rate/1e9, blas.Kernels, 100*ours/blas.Rate)
		}
		return nil
	}
	return harness.Command("rate", "Compare the product kernels with OpenBLAS on one thread", func() error {
		return withWideRunner(*python, run)
	})
}

// A largeBench sets whole solves against the time that OpenBLAS would take for the product of all pairs.
type largeBench struct {
	sets  []string
	seeds int
	avx2  bool
}

func wideLargeCommand(python *string) *cobra.Command {
	var b largeBench
	command := harness.Command("large", "Solve wide points whose matrix does not fit in 4 GiB", func() error {
		return withWideRunner(*python, b.run)
	})
	command.Flags().StringSliceVar(&b.sets, "sets", []string{"latent-60000x384", "latent-200000x384"}, "names of sets, or .npy files of float32 points")
	command.Flags().IntVar(&b.seeds, "seeds", 3, "runs of each solve")
	command.Flags().BoolVar(&b.avx2, "avx2", false, "hold both sides to AVX2")
	return command
}

func (b *largeBench) run(r wideRunner) error {
	const k = 100
	flags := []string{"--metric", "cosine", "--memory", "4GiB"}
	if b.avx2 {
		flags = append(flags, "--kernels", "avx2")
	}
	for _, name := range b.sets {
		file, err := r.SinglesFile(name)
		if err != nil {
			return err
		}
		count, dims, err := shapeOf(file)
		if err != nil {
			return err
		}
		blas, err := r.peer("rate", file, 0, 0, b.avx2)
		if err != nil {
			return err
		}
		ours, err := r.solve(file, k, b.seeds, flags...)
		if err != nil {
			return err
		}
		product := float64(count) * float64(count) * float64(dims) / blas.Rate
		fmt.Printf("%s: %.1f s, or %.2f products of %.1f s (%s); gap %.2f%%\n", name, ours.Whole, ours.Whole/product, product, blas.Kernels, 100*ours.Gap)
	}
	return nil
}

// shapeOf returns the size of the array in a .npy file.
func shapeOf(path string) (count, dims int, err error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, 0, err
	}
	defer file.Close()
	header, err := bufio.NewReader(file).ReadString(')')
	if err != nil {
		return 0, 0, err
	}
	_, shape, _ := strings.Cut(header, "'shape':")
	_, err = fmt.Sscanf(shape, " (%d, %d)", &count, &dims)
	return count, dims, err
}

func wideDimsCommand() *cobra.Command {
	var count, k int
	command := harness.Command("dims", "Solve in 2 to 2,048 dimensions, to show any cliff", func() error {
		harness.Header("dimensions", "latent, seconds", "normal, seconds")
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
	})
	command.Flags().IntVar(&count, "points", 10_000, "the number of points")
	command.Flags().IntVarP(&k, "k", "k", 100, "the number of centres")
	return command
}

// timeWideSolve returns the median time from points in memory to a result, over three seeds.
func timeWideSolve(set string, k int) (float64, error) {
	sample, err := harness.LoadSingles(set)
	if err != nil {
		return 0, err
	}
	times := make([]float64, 3)
	for seed := range times {
		_, times[seed], err = harness.Solve(sample.Problem(dualfit.Euclidean), dualfit.Options{K: k, Seed: uint64(seed)})
		if err != nil {
			return 0, err
		}
	}
	return harness.Median(times), nil
}
