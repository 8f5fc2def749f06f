// Package free sets free centres beside scikit-learn.
package free

import (
	_ "embed"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

//go:embed free.py
var kmeansScript string

// A freeBench collects the ratios per case.
type freeBench struct {
	python  string
	cases   harness.Cases
	seeds   int
	figures harness.Figures
}

// Commands returns the subject's benchmarks.
func Commands() []*cobra.Command {
	var b freeBench
	command := harness.Command("free", "Run free centres and ten starts of scikit-learn's KMeans in turns", b.run)
	b.cases.AddFlags(command, harness.SuiteSets)
	command.Flags().StringVar(&b.python, "python", "/usr/bin/python3", "a Python that has scikit-learn")
	command.Flags().IntVar(&b.seeds, "seeds", 3, "runs of dualfit per case; the median time and the worst cost count")
	return []*cobra.Command{command}
}

func (b *freeBench) run() error {
	if b.seeds < 1 {
		return fmt.Errorf("found %d seeds, expected 1 or more", b.seeds)
	}
	harness.Header("set", "k", "scikit-learn's cost", "seconds", "dualfit's cost", "seconds", "cost ratio", "time ratio")
	defer b.figures.Print()
	return harness.Each(b.cases, harness.LoadPoints, b.runCase)
}

func (b *freeBench) runCase(name string, points [][]float64, k int) error {
	peer, err := harness.RunPython(b.python, kmeansScript, points, strconv.Itoa(k))
	if err != nil {
		return err
	}
	var cost float64
	var times []float64
	for seed := range uint64(b.seeds) {
		result, seconds, err := harness.Solve(harness.Euclidean(points), dualfit.Options{K: k, Seed: seed, FreeCenters: true})
		if err != nil {
			return err
		}
		cost, times = max(cost, result.Cost), append(times, seconds)
	}
	seconds := harness.Median(times)
	b.figures.Add("cost / best of ten starts", cost/peer.Loss)
	b.figures.Add("time / ten starts", seconds/peer.Seconds)
	fmt.Printf("| %s | %d | %.6g | %.2f | %.6g | %.2f | %.4f | %.3f |\n",
		name, k, peer.Loss, peer.Seconds, cost, seconds, cost/peer.Loss, seconds/peer.Seconds)
	return nil
}
