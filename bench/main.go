// Bench measures dualfit beside a peer, the machine's limits and published optima.
// See docs/performance.md.
package main

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"time"

	"github.com/pkg/profile"
	"github.com/spf13/cobra"
)

func main() {
	var profiled bool
	stop := func() {}
	root := &cobra.Command{Use: "bench", SilenceUsage: true, PersistentPreRun: func(*cobra.Command, []string) {
		if profiled {
			stop = profile.Start(profile.CPUProfile, profile.ProfilePath(".")).Stop
		}
	}}
	root.PersistentFlags().BoolVar(&profiled, "profile", false, "write cpu.pprof")
	root.AddCommand(algorithmsCommand(), exactCommand(), wideCommand(), dtwCommand(), largeCommand(), mappedCommand(), suiteCommand(), knownCommand(), stagesCommand(), limitsCommand(), growthCommand(), peerCommand(), freeCommand(), constrainedCommand(), guestCommand(), pythonCommand(), tablesCommand(), firstCommand(), sliceCommand())
	err := root.Execute()
	stop()
	if err != nil {
		os.Exit(1)
	}
}

// timed returns the seconds that work takes, with earlier garbage out of the way.
func timed(work func()) float64 {
	runtime.GC()
	began := time.Now()
	work()
	return time.Since(began).Seconds()
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func geometricMean(values []float64) float64 {
	logs := 0.0
	for _, value := range values {
		logs += math.Log(value)
	}
	return math.Exp(logs / float64(len(values)))
}

// spread gives the geometric mean and the range.
func spread(values []float64) string {
	return fmt.Sprintf("%.4f (%.4f to %.4f)", geometricMean(values), slices.Min(values), slices.Max(values))
}
