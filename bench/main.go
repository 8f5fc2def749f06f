// Bench measures dualfit beside its peers, the machine's limits and published optima.
// Each subject has a folder, and all stand on the package harness. See docs/performance.md.
package main

import (
	"os"

	"github.com/pkg/profile"
	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit/bench/abilities"
	"github.com/dualfit/dualfit/bench/algorithms"
	"github.com/dualfit/dualfit/bench/constrained"
	"github.com/dualfit/dualfit/bench/draft"
	"github.com/dualfit/dualfit/bench/dtw"
	"github.com/dualfit/dualfit/bench/fasterpam"
	"github.com/dualfit/dualfit/bench/free"
	"github.com/dualfit/dualfit/bench/frompython"
	"github.com/dualfit/dualfit/bench/indexed"
	"github.com/dualfit/dualfit/bench/kmeans"
	"github.com/dualfit/dualfit/bench/mixed"
	"github.com/dualfit/dualfit/bench/passes"
	"github.com/dualfit/dualfit/bench/published"
	"github.com/dualfit/dualfit/bench/scale"
	"github.com/dualfit/dualfit/bench/tightness"
	"github.com/dualfit/dualfit/bench/unreachable"
	"github.com/dualfit/dualfit/bench/wide"
)

var subjects = []func() []*cobra.Command{
	abilities.Commands,
	algorithms.Commands,
	constrained.Commands,
	draft.Commands,
	dtw.Commands,
	fasterpam.Commands,
	free.Commands,
	frompython.Commands,
	indexed.Commands,
	kmeans.Commands,
	mixed.Commands,
	passes.Commands,
	published.Commands,
	scale.Commands,
	tightness.Commands,
	unreachable.Commands,
	wide.Commands,
}

func main() {
	var profiled bool
	stop := func() {}
	root := &cobra.Command{Use: "bench", SilenceUsage: true, PersistentPreRun: func(*cobra.Command, []string) {
		if profiled {
			stop = profile.Start(profile.CPUProfile, profile.ProfilePath(".")).Stop
		}
	}}
	root.PersistentFlags().BoolVar(&profiled, "profile", false, "write cpu.pprof")
	for _, commands := range subjects {
		root.AddCommand(commands()...)
	}
	err := root.Execute()
	stop()
	if err != nil {
		os.Exit(1)
	}
}
