// Package draft sets the effort draft beside OneBatchPAM and the standard effort, and shows how it grows.
package draft

import (
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit/bench/harness"
)

//go:embed onebatch_pam.py
var peerScript string

type draftBench struct {
	python, program string
	cases, sizes    harness.Cases
	seeds           int
	avx2, standard  bool
	figures         harness.Figures
}

// Commands returns the subject's benchmarks.
func Commands() []*cobra.Command {
	var b draftBench
	command := harness.Command("draft", "Run the whole command at the effort draft and OneBatchPAM in turns", func() error { return b.each(b.cases, b.compare) })
	b.cases.AddFlags(command, harness.LargeSuite, 100, 1000)
	command.Flags().StringVar(&b.python, "python", "python3", "a `PYTHON` that has onebatch, or nothing to leave it out")
	command.Flags().BoolVar(&b.standard, "standard", true, "solve once at the standard effort, for its cost")
	command.PersistentFlags().StringVar(&b.program, "program", "", "the dualfit command to time, in place of this tree's")
	command.PersistentFlags().IntVar(&b.seeds, "seeds", 3, "runs per case, of which the median counts")
	command.PersistentFlags().BoolVar(&b.avx2, "avx2", false, "hold both sides to AVX2")

	growth := harness.Command("growth", "Give a draft's time and memory at several sizes", func() error { return b.each(b.sizes, b.grow) })
	b.sizes.AddFlags(growth, []string{"latent-100000x128", "latent-1000000x128"}, 1000)
	command.AddCommand(growth)
	return []*cobra.Command{command}
}

// A run is one case, with the command that solves it.
type run struct {
	program, file string
	k             int
}

func (b *draftBench) each(cases harness.Cases, measure func(run) error) error {
	defer b.figures.Print()
	return harness.InWorkspace(b.program, func(w harness.Workspace) error {
		return harness.Each(cases, w.SinglesFile, func(name, file string, k int) error {
			fmt.Printf("%s, k = %d: ", filepath.Base(name), k)
			defer fmt.Println()
			return measure(run{w.Program, file, k})
		})
	})
}

func (b *draftBench) solve(r run, effort string) harness.Call {
	flags := []string{"--input", "points", "--effort", effort}
	if b.avx2 {
		flags = append(flags, "--kernels", "avx2")
	}
	return harness.SolveCall(r.program, r.file, r.k, flags...)
}

func (b *draftBench) peer(r run) harness.Call {
	return func(seed int) *exec.Cmd {
		process := harness.Python(b.python, peerScript, r.file, strconv.Itoa(r.k), strconv.Itoa(seed))
		if b.avx2 {
			process.Env = append(process.Env, "OPENBLAS_CORETYPE=Haswell")
		}
		return process
	}
}

func (b *draftBench) compare(r run) error {
	calls := []harness.Call{b.solve(r, "draft")}
	if b.python != "" {
		calls = append(calls, b.peer(r))
	}
	timings, err := harness.InTurns(b.seeds, calls...)
	if err != nil {
		return err
	}
	draft := timings[0]
	fmt.Printf("%.2f s, cost %.7g", draft.Whole, draft.Cost)
	for _, peer := range timings[1:] {
		b.figures.Add("speed-up over OneBatchPAM", peer.Seconds/draft.Whole)
		b.figures.Add("cost / OneBatchPAM's", draft.Cost/peer.Cost)
		fmt.Printf("; OneBatchPAM %.2f s, %.1f× as long, cost ratio %.4f", peer.Seconds, peer.Seconds/draft.Whole, draft.Cost/peer.Cost)
	}
	if !b.standard {
		return nil
	}
	if timings, err = harness.InTurns(1, b.solve(r, "standard")); err != nil {
		return err
	}
	b.figures.Add("cost / standard's", draft.Cost/timings[0].Cost)
	fmt.Printf("; standard %.1f s, cost ratio %.4f", timings[0].Whole, draft.Cost/timings[0].Cost)
	return nil
}

func (b *draftBench) grow(r run) error {
	timings, err := harness.InTurns(b.seeds, b.solve(r, "draft"))
	if err != nil {
		return err
	}
	points, err := os.Stat(r.file)
	if err != nil {
		return err
	}
	// The mapped file counts toward the peak.
	fmt.Printf("%.2f s, %.0f MiB beside the points, cost %.7g", timings[0].Whole, timings[0].Peak-float64(points.Size()>>20), timings[0].Cost)
	return nil
}
