// Package wide measures points of many dimensions, beside a matrix product and FasterPAM.
package wide

import (
	_ "embed"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit/bench/harness"
)

// A wideBench compares the whole command with what a Python user runs on the same file.
type wideBench struct {
	python         string
	cases          harness.Cases
	seeds          int
	avx2, onebatch bool
	figures        harness.Figures
}

// Commands returns the subject's benchmarks.
func Commands() []*cobra.Command {
	var b wideBench
	command := harness.Command("wide", "Solve wide points beside a matrix product and FasterPAM", func() error {
		return withWideRunner(b.python, b.run)
	})
	command.PersistentFlags().StringVar(&b.python, "python", "python3", "a `PYTHON` that has numpy, kmedoids, onebatch and threadpoolctl")
	b.cases.AddFlags(command, harness.WideSuite)
	command.Flag("sets").Usage += ", or .npy files of float32 points"
	command.Flags().IntVar(&b.seeds, "seeds", 5, "runs of each side")
	command.Flags().BoolVar(&b.avx2, "avx2", false, "also hold both sides to AVX2")
	command.Flags().BoolVar(&b.onebatch, "onebatch", false, "also run OneBatchPAM")
	command.AddCommand(wideRateCommand(&b.python), wideLargeCommand(&b.python), wideDimsCommand())
	return []*cobra.Command{command}
}

func (b *wideBench) run(r wideRunner) error {
	defer b.figures.Print()
	return harness.Each(b.cases, r.SinglesFile, func(name, file string, k int) error {
		fmt.Printf("%s, k = %d: ", name, k)
		defer fmt.Println()
		return b.runCase(r, file, k)
	})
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
	b.figures.Add("speed-up", peer.Seconds/ours.Whole)
	b.figures.Add("cost / the peer's best", ours.Cost/peer.Loss)
	fmt.Printf("%.2f s against %.2f s (%s), cost %.4f, gap %.2f%%", ours.Whole, peer.Seconds, peer.Kernels, ours.Cost/peer.Loss, 100*ours.Gap)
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
		b.figures.Add("speed-up over OneBatchPAM", sampled.Seconds/ours.Whole)
		b.figures.Add("cost / OneBatchPAM's", ours.Cost/sampled.Loss)
		fmt.Printf("; OneBatchPAM %.2f s, cost %.4f", sampled.Seconds, ours.Cost/sampled.Loss)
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
	b.figures.Add("speed-up with AVX2 alone", (product.Seconds+solving)/ours.Whole)
	fmt.Printf("; AVX2 %.2f s against %.2f s (%s)", ours.Whole, product.Seconds+solving, product.Kernels)
	return nil
}

//go:embed wide.py
var wideScript string

// A wideRunner starts the command and the peers, each in a fresh process.
type wideRunner struct {
	harness.Workspace
	python string
}

// withWideRunner builds the command in a folder that lasts for one call of use.
func withWideRunner(python string, use func(wideRunner) error) error {
	return harness.InWorkspace("", func(w harness.Workspace) error { return use(wideRunner{w, python}) })
}

// A wideRun is what wide.py reports.
type wideRun struct {
	Seconds float64 `json:"seconds"`
	Solving float64 `json:"solving"` // FasterPAM's part of the seconds
	Loss    float64 `json:"loss"`
	Rate    float64 `json:"rate"`    // multiply-adds a second
	Kernels string  `json:"kernels"` // OpenBLAS's
}

// peer runs a job of wide.py. With avx2, OpenBLAS is held to those kernels.
func (r wideRunner) peer(job, file string, k, count int, avx2 bool) (wideRun, error) {
	process := harness.Python(r.python, wideScript, job, file, strconv.Itoa(k), strconv.Itoa(count))
	if avx2 {
		process.Env = append(process.Env, "OPENBLAS_CORETYPE=Haswell")
	}
	return harness.Answer[wideRun](process)
}

// solve times the command over some seeds.
func (r wideRunner) solve(file string, k, seeds int, flags ...string) (harness.Timing, error) {
	timings, err := harness.InTurns(seeds, harness.SolveCall(r.Program, file, k, append(flags, "--input", "points")...))
	if err != nil {
		return harness.Timing{}, err
	}
	return timings[0], nil
}
