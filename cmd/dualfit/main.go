// Dualfit chooses k centres for points or distances, and proves how far from the
// best possible they can be. Run dualfit --help, or see docs/command.md.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/show/report"
)

// version is set by a release's build, with -ldflags "-X main.version=v1.2.3".
var version string

func main() {
	postponeFirstCollection()
	ctx := watchSignals()
	command, err := newRootCommand().ExecuteContextC(ctx)
	if err == nil {
		return
	}
	if !errors.Is(err, syscall.EPIPE) { // a closed pipe, as after head, is not worth a message
		fmt.Fprintln(os.Stderr, "dualfit:", report.Harmless(err.Error()))
	}
	if _, ran := errors.AsType[runError](err); !ran {
		fmt.Fprintf(os.Stderr, "Run '%s --help' for usage.\n", command.CommandPath())
		os.Exit(2)
	}
	os.Exit(exitStatus(err))
}

func newRootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "dualfit",
		Short: "Choose k centres, and prove how far from the best possible they can be",
		Long: `Dualfit chooses centres for points, a distance matrix or a table of travel times
(k-medoids, k-median, facility location), and proves how far from the best
possible they can be.

Exit status: 0 done, 1 failure (a failed verify too), 2 bad usage or bad input.`,
		Example: `  dualfit solve towns.csv -k 8 --out result.json --plot towns.png
  dualfit verify towns.csv result.json
  dualfit assign new-towns.csv result.json
  dualfit sweep towns.csv -k 2..15`,
		Version:            versionText(),
		SilenceErrors:      true,
		SilenceUsage:       true,
		DisableSuggestions: true,
	}
	root.AddCommand(groupFlagsInHelp(newSolveCommand()), groupFlagsInHelp(newVerifyCommand()), newAssignCommand(), groupFlagsInHelp(newSweepCommand()))
	return root
}

func versionText() string {
	name := version
	if info, ok := debug.ReadBuildInfo(); ok && name == "" {
		name = info.Main.Version
	}
	sets := dualfit.KernelSets()
	return fmt.Sprintf("%s (%s, %s/%s, %s kernels)", name, runtime.Version(), runtime.GOOS, runtime.GOARCH, sets[len(sets)-1].Name)
}

// note writes a line to standard error. A failure to do so must not cost the user a result.
func note(text string) { fmt.Fprintln(os.Stderr, report.Harmless(text)) }
