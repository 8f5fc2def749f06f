// Package indexed sets solves of fingerprints, sparse points and strings beside a peer's matrix and one FasterPAM run.
package indexed

import (
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

//go:embed indexed.py
var script string

// A bench collects the ratios per case.
type bench struct {
	python, program string
	cases           harness.Cases
	metrics         []string
	objective       dualfit.Objective
	seeds, peerRuns int
	verifies        bool
	figures         harness.Figures
}

// Commands returns the subject's benchmarks.
func Commands() []*cobra.Command {
	return []*cobra.Command{
		newCommand("bits", "Solve fingerprints beside SimSIMD's matrix and FasterPAM", []string{"jaccard", "hamming"},
			"families-10000x166", "families-10000x1024", "families-10000x2048", "coins-10000x2048"),
		newCommand("sparse", "Solve sparse points beside scikit-learn's matrix and FasterPAM", []string{"cosine", "euclidean"},
			"texts-20000x1000000", "scattered-20000x1000000"),
		newCommand("strings", "Solve strings beside RapidFuzz's matrix and FasterPAM", []string{"edit"},
			"words-10000x25", "bases-3000x150", "reads-3000x150", "bases-500x2000", "reads-500x2000"),
		newCommand("aligned", "Solve aligned sequences beside RapidFuzz's matrix and FasterPAM", []string{"hamming"},
			"aligned-10000x25", "aligned-3000x150", "aligned-500x2000"),
	}
}

func newCommand(use, short string, metrics []string, sets ...string) *cobra.Command {
	b := &bench{}
	command := harness.Command(use, short, b.run)
	b.cases.AddFlags(command, sets)
	flags := command.Flags()
	flags.Lookup("sets").Usage = "drawn sets, or files"
	flags.StringSliceVar(&b.metrics, "metrics", metrics, "the distances")
	flags.TextVar(&b.objective, "objective", dualfit.Median, "median or means")
	flags.StringVar(&b.python, "python", "python3", "a `PYTHON` that has scikit-learn, simsimd, rapidfuzz and kmedoids")
	flags.StringVar(&b.program, "program", "", "a dualfit command to time, in place of this tree's")
	flags.IntVar(&b.seeds, "seeds", 3, "runs of dualfit per case; the medians count")
	flags.IntVar(&b.peerRuns, "peer-runs", 5, "runs of FasterPAM per case; the median time and the best cost count")
	flags.BoolVar(&b.verifies, "verify", false, "also time dualfit verify")
	return command
}

func (b *bench) run() error {
	harness.Header("set", "metric", "k", "the peer's seconds", "dualfit's", "speed-up", "cost ratio", "gap")
	defer b.figures.Print()
	return harness.InWorkspace(b.program, func(w harness.Workspace) error {
		return harness.Each(b.cases, func(name string) (string, error) { return b.fileOf(w, name) }, func(name, file string, k int) error {
			for _, metric := range b.metrics {
				if err := b.runCase(w, filepath.Base(name), file, metric, k); err != nil {
					return err
				}
			}
			return nil
		})
	})
}

// fileOf draws a set, unless its name is that of a file.
func (b *bench) fileOf(w harness.Workspace, name string) (string, error) {
	if _, err := os.Stat(name); err == nil {
		return name, nil
	}
	file := filepath.Join(w.Dir, name)
	return file, harness.Python(b.python, script, "draw", name, file).Run()
}

func (b *bench) runCase(w harness.Workspace, name, file, metric string, k int) error {
	call := harness.SolveCall(w.Program, file, k, "--metric", metric, "--objective", b.objective.String())
	timings, err := harness.InTurns(b.seeds, call)
	if err != nil {
		return err
	}
	ours := timings[0]
	peer, err := harness.Answer[harness.PeerRun](harness.Python(b.python, script, "peer", file, metric, b.objective.String(), strconv.Itoa(k), strconv.Itoa(b.peerRuns)))
	if err != nil {
		return err
	}
	fmt.Printf("| %s | %s | %d | %.2f | %.2f | %.1f | %.5f | %.2f%% |\n", name, metric, k, peer.Seconds, ours.Whole, peer.Seconds/ours.Whole, ours.Cost/peer.Loss, 100*ours.Gap)
	b.figures.Add("the peer's time over dualfit's", peer.Seconds/ours.Whole)
	b.figures.Add("dualfit's cost over the peer's best", ours.Cost/peer.Loss)
	if !b.verifies {
		return nil
	}
	seconds, err := timeVerify(w, file, call)
	b.figures.Add("verify's time over the solve's", seconds/ours.Whole)
	return err
}

func timeVerify(w harness.Workspace, file string, call harness.Call) (seconds float64, err error) {
	result, err := call(0).Output()
	if err != nil {
		return 0, err
	}
	saved := filepath.Join(w.Dir, "result.json")
	if err := os.WriteFile(saved, result, 0o600); err != nil {
		return 0, err
	}
	var said []byte
	seconds = harness.Timed(func() { said, err = exec.Command(w.Program, "verify", file, saved).CombinedOutput() })
	if err != nil {
		return 0, fmt.Errorf("verify: %s", strings.TrimSpace(string(said)))
	}
	return seconds, nil
}
