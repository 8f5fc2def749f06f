package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/team"
	"github.com/dualfit/dualfit/layout"
)

//go:embed free.py
var kmeansScript string

// A freeBench sets free centres beside scikit-learn, and collects the ratios per case.
type freeBench struct {
	python string
	sets   []string
	ks     []int
	seeds  int

	costs, times []float64
}

func freeCommand() *cobra.Command {
	var b freeBench
	command := &cobra.Command{Use: "free", Short: "Run free centres and ten starts of scikit-learn's KMeans in turns", RunE: func(*cobra.Command, []string) error { return b.run() }}
	command.Flags().StringVar(&b.python, "python", "/usr/bin/python3", "a Python that has scikit-learn")
	command.Flags().StringSliceVar(&b.sets, "sets", suiteSets, "sets of the suite, or made ones such as tails-6000x3")
	command.Flags().IntSliceVarP(&b.ks, "k", "k", []int{10, 100, 1000}, "numbers of centres")
	command.Flags().IntVar(&b.seeds, "seeds", 3, "runs of dualfit per case; the median time and the worst cost count")
	return command
}

func (b *freeBench) run() error {
	if b.seeds < 1 || len(b.sets) == 0 {
		return fmt.Errorf("found %d seeds and %d sets, expected at least one of each", b.seeds, len(b.sets))
	}
	fmt.Println("| set | k | scikit-learn's cost | seconds | dualfit's cost | seconds | of them on centroids | cost ratio | time ratio |")
	fmt.Println("|---|---|---|---|---|---|---|---|---|")
	for _, name := range b.sets {
		points, err := loadPoints(name)
		if err != nil {
			return err
		}
		for _, k := range b.ks {
			if err := b.runCase(name, core.Cloud{Coordinates: slices.Concat(points...), Dims: len(points[0])}, k); err != nil {
				return err
			}
		}
	}
	fmt.Printf("\ncost / best of ten starts %s\ntime / ten starts %s\n", spread(b.costs), spread(b.times))
	return nil
}

func (b *freeBench) runCase(name string, cloud core.Cloud, k int) error {
	rivalCost, rivalTime, err := b.tenStarts(cloud, k)
	if err != nil {
		return err
	}
	var cost float64
	var times, freeTimes []float64
	for seed := range uint64(b.seeds) {
		var start []int32
		solving := timed(func() { start, err = solveAmongPoints(cloud, k, seed) })
		if err != nil {
			return err
		}
		freeing := timed(func() { cost = max(cost, freeCentres(cloud, start, seed).Cost) })
		times, freeTimes = append(times, solving+freeing), append(freeTimes, freeing)
	}
	seconds := median(times)
	b.costs, b.times = append(b.costs, cost/rivalCost), append(b.times, seconds/rivalTime)
	fmt.Printf("| %s | %d | %.6g | %.2f | %.6g | %.2f | %.2f | %.4f | %.3f |\n",
		name, k, rivalCost, rivalTime, cost, seconds, median(freeTimes), cost/rivalCost, seconds/rivalTime)
	return nil
}

func (b *freeBench) tenStarts(cloud core.Cloud, k int) (cost, seconds float64, err error) {
	points, err := binary.Append(nil, binary.LittleEndian, cloud.Coordinates)
	if err != nil {
		return 0, 0, err
	}
	command := exec.Command(b.python, "-c", kmeansScript, strconv.Itoa(cloud.Dims), strconv.Itoa(k))
	command.Stdin, command.Stderr = bytes.NewReader(points), os.Stderr
	output, err := command.Output()
	if err != nil {
		return 0, 0, fmt.Errorf("scikit-learn under %s: %w", b.python, err)
	}
	var answer struct{ Loss, Seconds float64 }
	err = json.Unmarshal(output, &answer)
	return answer.Loss, answer.Seconds, err
}

func solveAmongPoints(cloud core.Cloud, k int, seed uint64) (centres []int32, err error) {
	problem, err := dualfit.FromFlatPoints(cloud.Coordinates, cloud.Dims, dualfit.Euclidean)
	if err != nil {
		return nil, err
	}
	result, err := dualfit.Solve(context.Background(), problem, dualfit.Options{K: k, Seed: seed})
	if err != nil {
		return nil, err
	}
	for _, centre := range result.Centers {
		centres = append(centres, int32(centre))
	}
	return centres, nil
}

func freeCentres(cloud core.Cloud, start []int32, seed uint64) core.Centroids {
	const standard = 1
	sets, workers := dualfit.KernelSets(), team.New(context.Background(), 0)
	defer workers.Close()
	return core.FreeCentres(layout.Machine{Kernels: sets[len(sets)-1], Team: workers}, cloud, start, standard, seed)
}
