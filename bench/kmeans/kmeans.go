// Package kmeans sets the draft of free centres beside the fastest k-means.
package kmeans

import (
	_ "embed"
	"fmt"
	"math"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit/bench/harness"
)

//go:embed peers.py
var peersScript string

var largeSuite = []string{"latent-50000x384", "latent-200000x128", "normal-50000x384", "normal-200000x128"}

// A kmeansBench collects the ratios per case.
type kmeansBench struct {
	python, program string
	peers, kernels  []string
	cases           harness.Cases
	seeds           int
	figures         harness.Figures
}

// Commands returns the subject's benchmarks.
func Commands() []*cobra.Command {
	var b kmeansBench
	command := harness.Command("kmeans", "Run the command's draft of free centres beside SuperKMeans and faiss", b.runCommand)
	estimator := harness.Command("estimator", "Run Python's KMeans beside scikit-learn's, both with their defaults", b.runEstimator)
	for _, c := range []*cobra.Command{command, estimator} {
		b.cases.AddFlags(c, largeSuite, 100, 1000)
		c.Flags().StringVar(&b.python, "python", "python3", "a Python that has the packages to compare")
	}
	command.Flags().StringVar(&b.program, "program", "", "the dualfit command (default: this tree's)")
	command.Flags().StringSliceVar(&b.peers, "peers", []string{"superkmeans", "faiss"}, "the peers; the best time and the best cost count")
	command.Flags().StringSliceVar(&b.kernels, "kernels", []string{"auto"}, "the kernel sets to run dualfit with")
	command.Flags().IntVar(&b.seeds, "seeds", 3, "runs of dualfit per case; the median time and cost count")
	command.AddCommand(estimator)
	return []*cobra.Command{command}
}

func (b *kmeansBench) runCommand() error {
	return b.eachCase(func(w harness.Workspace, name, file string, k int) error {
		peer, err := b.bestOf(b.peers, name, file, k)
		if err != nil {
			return err
		}
		var calls []harness.Call
		for _, set := range b.kernels {
			calls = append(calls, harness.SolveCall(w.Program, file, k, "--centers", "free", "--effort", "draft", "--kernels", set))
		}
		timings, err := harness.InTurns(b.seeds, calls...)
		for at, timing := range timings {
			b.compare(name, k, "dualfit, "+b.kernels[at], harness.PeerRun{Loss: timing.Cost, Seconds: timing.Whole}, peer)
		}
		return err
	})
}

func (b *kmeansBench) runEstimator() error {
	return b.eachCase(func(_ harness.Workspace, name, file string, k int) error {
		peer, err := b.bestOf([]string{"scikit-learn"}, name, file, k)
		if err != nil {
			return err
		}
		own, err := b.runPython("dualfit", file, k)
		if err == nil {
			b.compare(name, k, "dualfit", own, peer)
		}
		return err
	})
}

func (b *kmeansBench) eachCase(run func(w harness.Workspace, name, file string, k int) error) error {
	return harness.InWorkspace(b.program, func(w harness.Workspace) error {
		harness.Header("set", "k", "program", "seconds", "cost", "times as fast", "cost ratio")
		defer b.figures.Print()
		return harness.Each(b.cases, w.SinglesFile, func(name, file string, k int) error { return run(w, name, file, k) })
	})
}

func (b *kmeansBench) runPython(name, file string, k int) (harness.PeerRun, error) {
	return harness.Answer[harness.PeerRun](harness.Python(b.python, peersScript, name, file, strconv.Itoa(k), "0"))
}

// bestOf runs some peers, and returns the least time and the least cost.
func (b *kmeansBench) bestOf(peers []string, name, file string, k int) (harness.PeerRun, error) {
	best := harness.PeerRun{Loss: math.Inf(1), Seconds: math.Inf(1)}
	for _, peer := range peers {
		run, err := b.runPython(peer, file, k)
		if err != nil {
			return best, err
		}
		fmt.Printf("| %s | %d | %s | %.2f | %.7g | | |\n", name, k, peer, run.Seconds, run.Loss)
		best = harness.PeerRun{Loss: min(best.Loss, run.Loss), Seconds: min(best.Seconds, run.Seconds)}
	}
	return best, nil
}

func (b *kmeansBench) compare(name string, k int, program string, own, peer harness.PeerRun) {
	speed, cost := peer.Seconds/own.Seconds, own.Loss/peer.Loss
	b.figures.Add(program+": times as fast", speed)
	b.figures.Add(program+": cost ratio", cost)
	fmt.Printf("| %s | %d | %s | %.2f | %.7g | %.2f | %.4f |\n", name, k, program, own.Seconds, own.Loss, speed, cost)
}
