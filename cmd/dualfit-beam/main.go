// Command dualfit-beam chooses centres for more points than one machine holds, on Apache Beam.
// See docs/beam.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"net"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners"

	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/driver"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/shard"
)

func main() {
	o := parseFlags()
	if o.helpBeam {
		flag.PrintDefaults()
		return
	}
	if !o.verbose {
		log.LogLevel = "warn"
	}
	beam.Init() // on a worker, this does not return
	if err := run(o); err != nil {
		fmt.Fprintln(os.Stderr, "dualfit-beam:", err)
		if _, bad := errors.AsType[shard.Fault](err); bad {
			os.Exit(2)
		}
		os.Exit(1)
	}
}

func run(o *options) error {
	if *jobopts.Async {
		return shard.Fault("--async cannot work: each pass needs the one before")
	}
	if startsPrism() && !onlyLoopback() {
		fmt.Fprintln(os.Stderr, "warning: Prism listens on every network interface, with no authentication; see docs/beam.md")
	}
	if self, err := os.Executable(); err == nil && *jobopts.WorkerBinary == "" && suitsWorkers() {
		*jobopts.WorkerBinary = self // or else Beam compiles the source again for every pass
	}
	// Beam leaves a temporary file behind for every job.
	scratch, err := os.MkdirTemp("", "dualfit-beam-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	os.Setenv("TMPDIR", scratch)

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	o.Runner = runOnBeam
	o.Progress = func(line string) { fmt.Fprintln(os.Stderr, line) }
	result, err := driver.Solve(ctx, o.Job)
	if err != nil {
		return err
	}
	if o.json {
		return result.Write(os.Stdout)
	}
	gap := "unbounded"
	if result.Gap != nil {
		gap = fmt.Sprintf("%.2f%%", 100**result.Gap)
	}
	_, err = fmt.Printf("%d centres for %d points (%v)\ncost         %.10g\nlower bound  %.10g, for centres from the pool of %d candidates\ngap          %s over that pool\noutput       %s\n",
		result.K, result.Clients, result.Objective, result.Cost, result.LowerBound, result.Candidates, gap, o.Out)
	return err
}

func startsPrism() bool {
	return *jobopts.Endpoint == "" && slices.Contains([]string{"", "prism", "prismrunner"}, strings.ToLower(*runners.Runner))
}

// suitsWorkers reports whether this program is built as Beam builds its workers.
func suitsWorkers() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && runtime.GOOS == "linux" && runtime.GOARCH == "amd64" && slices.Contains(info.Settings, debug.BuildSetting{Key: "CGO_ENABLED", Value: "0"})
}

// onlyLoopback reports whether no other machine can reach a port of this process.
func onlyLoopback() bool {
	interfaces, err := net.Interfaces()
	return err == nil && !slices.ContainsFunc(interfaces, func(i net.Interface) bool {
		return i.Flags&net.FlagUp != 0 && i.Flags&net.FlagLoopback == 0
	})
}
