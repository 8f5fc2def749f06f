package main

import (
	"fmt"

	"github.com/spf13/cobra"
)

// A wideBench compares the whole command with what a Python user runs on the same file.
type wideBench struct {
	python         string
	sets           []string
	ks             []int
	seeds          int
	avx2, onebatch bool

	// Each has one ratio for each case.
	speedups, avx2Speedups, costs, onebatchSpeedups, onebatchCosts []float64
}

func wideCommand() *cobra.Command {
	var b wideBench
	command := &cobra.Command{Use: "wide", Short: "Solve wide points beside a matrix product and FasterPAM", RunE: func(*cobra.Command, []string) error {
		return withWideRunner(b.python, b.run)
	}}
	command.PersistentFlags().StringVar(&b.python, "python", "python3", "a `PYTHON` that has numpy, kmedoids, onebatch and threadpoolctl")
	command.Flags().StringSliceVar(&b.sets, "sets", wideSuite, "names of sets, or .npy files of float32 points")
	command.Flags().IntSliceVarP(&b.ks, "k", "k", []int{10, 100, 1000}, "numbers of centres")
	command.Flags().IntVar(&b.seeds, "seeds", 5, "runs of each side")
	command.Flags().BoolVar(&b.avx2, "avx2", false, "also hold both sides to AVX2")
	command.Flags().BoolVar(&b.onebatch, "onebatch", false, "also run OneBatchPAM")
	command.AddCommand(wideRateCommand(&b.python), wideLargeCommand(&b.python), wideDimsCommand())
	return command
}

func (b *wideBench) run(r wideRunner) error {
	for _, name := range b.sets {
		file, err := widePointsFile(name, r.dir)
		if err != nil {
			return err
		}
		for _, k := range b.ks {
			fmt.Printf("%s, k = %d: ", name, k)
			if err := b.runCase(r, file, k); err != nil {
				return err
			}
			fmt.Println()
		}
	}
	fmt.Printf("speed-up %s; cost / the peer's best %s\n", spread(b.speedups), spread(b.costs))
	if b.avx2 {
		fmt.Printf("with AVX2 alone, speed-up %s\n", spread(b.avx2Speedups))
	}
	if b.onebatch {
		fmt.Printf("against OneBatchPAM, speed-up %s; cost / its cost %s\n", spread(b.onebatchSpeedups), spread(b.onebatchCosts))
	}
	return nil
}

func (b *wideBench) runCase(r wideRunner, file string, k int) error {
	peer, err := r.peer("fasterpam", file, k, b.seeds, false)
	if err != nil {
		return err
	}
	// The first use of memory can be slow in a virtual machine. Ours is a median, so the peer gets a second try.
	product, err := r.peer("distances", file, k, 1, false)
	if err != nil {
		return err
	}
	peer.Seconds = min(peer.Seconds, product.Seconds+peer.Solving)
	ours, err := r.solve(file, k, b.seeds)
	if err != nil {
		return err
	}
	b.speedups = append(b.speedups, peer.Seconds/ours.Seconds)
	b.costs = append(b.costs, ours.Loss/peer.Loss)
	fmt.Printf("%.2f s against %.2f s (%s), cost %.4f, gap %.2f%%", ours.Seconds, peer.Seconds, peer.Kernels, ours.Loss/peer.Loss, 100*ours.gap)
	if b.avx2 {
		if err := b.runAVX2(r, file, k, peer.Solving); err != nil {
			return err
		}
	}
	if b.onebatch {
		sampled, err := r.peer("onebatch", file, k, 1, false)
		if err != nil {
			return err
		}
		b.onebatchSpeedups = append(b.onebatchSpeedups, sampled.Seconds/ours.Seconds)
		b.onebatchCosts = append(b.onebatchCosts, ours.Loss/sampled.Loss)
		fmt.Printf("; OneBatchPAM %.2f s, cost %.4f", sampled.Seconds, ours.Loss/sampled.Loss)
	}
	return nil
}

// runAVX2 takes FasterPAM's time as it was, since that does not depend on OpenBLAS.
func (b *wideBench) runAVX2(r wideRunner, file string, k int, solving float64) error {
	product, err := r.peer("distances", file, k, 1, true)
	if err != nil {
		return err
	}
	ours, err := r.solve(file, k, min(b.seeds, 3), "--kernels", "avx2")
	if err != nil {
		return err
	}
	b.avx2Speedups = append(b.avx2Speedups, (product.Seconds+solving)/ours.Seconds)
	fmt.Printf("; AVX2 %.2f s against %.2f s (%s)", ours.Seconds, product.Seconds+solving, product.Kernels)
	return nil
}
