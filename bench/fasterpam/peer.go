// Package fasterpam sets solves from a matrix beside FasterPAM, the fastest peer.
package fasterpam

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit/bench/harness"
	"github.com/dualfit/dualfit/layout"
)

// Commands returns the subject's benchmarks, and the processes that they start.
func Commands() []*cobra.Command {
	return []*cobra.Command{firstCommand(), suiteCommand(), peerCommand(), sliceCommand()}
}

// A peer is an outside program, or "" for this program's own FasterPAM.
type peer string

func (p *peer) addFlag(command *cobra.Command) {
	command.Flags().StringVar((*string)(p), "peer", "", "a program that takes MATRIX.f32 N K SEED THREADS RESTARTS (default: FasterPAM in plain Go)")
}

// run returns a run for each of the peer's starts, on a raw file of n × n cells.
func (p peer) run(raw string, n, k, threads, starts int) ([]harness.PeerRun, error) {
	args := append([]string{raw}, strings.Fields(fmt.Sprint(n, k, 0, threads, starts))...)
	if p == "" {
		return harness.Answers[harness.PeerRun](self(append([]string{"fasterpam"}, args...)...))
	}
	return harness.Answers[harness.PeerRun](exec.Command(string(p), args...))
}

// time returns the peer's median cost, its median time on the better of one thread and two, and its best cost.
func (p peer) time(raw string, n, k, starts int) (median harness.PeerRun, best float64, err error) {
	runs, err := p.run(raw, n, k, 1, starts)
	if err != nil {
		return median, 0, err
	}
	median = harness.MedianRun(runs)
	best = slices.MinFunc(runs, func(a, b harness.PeerRun) int { return cmp.Compare(a.Loss, b.Loss) }).Loss
	if p == "" {
		return median, best, nil
	}
	// Two threads seldom help it, so they get every start only if they win the first.
	both, err := p.run(raw, n, k, 2, 1)
	if err == nil && both[0].Seconds < runs[0].Seconds {
		both, err = p.run(raw, n, k, 2, starts)
	}
	if len(both) == starts {
		median.Seconds = min(median.Seconds, harness.MedianRun(both).Seconds)
	}
	return median, best, err
}

// self returns another process of this program.
func self(args ...string) *exec.Cmd {
	path, err := os.Executable()
	process := exec.Command(path, args...)
	process.Err = cmp.Or(err, process.Err)
	return process
}

// readCells fills cells from a file, past its header.
func readCells(path string, headerBytes int64, cells []float32) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = file.ReadAt(harness.Bytes(cells), headerBytes)
	return err
}

func peerCommand() *cobra.Command {
	return &cobra.Command{
		Use: "fasterpam MATRIX.f32 N K SEED THREADS RESTARTS", Short: "Run the plain-Go FasterPAM as a peer, on one thread", Args: cobra.ExactArgs(6),
		RunE: func(_ *cobra.Command, args []string) error {
			var n, k, seed, threads, restarts int
			if _, err := fmt.Sscan(fmt.Sprintln(args[1], args[2], args[3], args[4], args[5]), &n, &k, &seed, &threads, &restarts); err != nil || k < 1 || k > n {
				return fmt.Errorf("found %q, expected five whole numbers, with K from 1 to N", args[1:])
			}
			m := harness.Matrix{Cells: layout.Aligned[float32](n * n), N: n}
			err := readCells(args[0], 0, m.Cells)
			for at := 0; at < restarts && err == nil; at++ {
				var run harness.PeerRun
				run.Seconds = harness.Timed(func() { _, run.Loss = fasterPAM(m, k, uint64(seed+at)) })
				err = json.NewEncoder(os.Stdout).Encode(run)
			}
			return err
		},
	}
}
