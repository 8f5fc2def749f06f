package harness

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"
)

// A Workspace is a temporary folder, and the dualfit command to time.
type Workspace struct {
	Dir, Program string
}

// InWorkspace makes a workspace that lasts for one call of use. Without a program, it builds this tree's.
func InWorkspace(program string, use func(Workspace) error) error {
	dir, err := os.MkdirTemp("", "dualfit-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if program == "" {
		program = filepath.Join(dir, "dualfit.exe") // Windows needs the ending
		build := exec.Command("go", "build", "-o", program, "github.com/dualfit/dualfit/cmd/dualfit")
		build.Stderr = os.Stderr
		if err := build.Run(); err != nil {
			return err
		}
	}
	return use(Workspace{dir, program})
}

// A Call returns, for a seed, a process that solves once and prints a Printed.
type Call func(seed int) *exec.Cmd

// SolveCall is the command's solve of a file.
func SolveCall(program, file string, k int, flags ...string) Call {
	return func(seed int) *exec.Cmd {
		args := []string{"solve", file, "--json", "-k", strconv.Itoa(k), "--seed", strconv.Itoa(seed)}
		return exec.Command(program, append(args, flags...)...)
	}
}

// Printed is the part of the command's JSON that a Timing needs.
type Printed struct {
	Cost    float64 `json:"cost"`
	Gap     float64 `json:"gap"`
	Seconds struct {
		Build float64 `json:"build"`
		Solve float64 `json:"solve"`
	} `json:"seconds"`
}

// A Timing holds medians over the seeds, but for the gap, which is the widest.
type Timing struct {
	Seconds   float64 // to build and solve
	Whole     float64 // seconds for the process, from start to end
	Cost, Gap float64
	Peak      float64 // MiB that the process held, or 0 where the system does not tell
}

// InTurns times calls one after another for each seed, so that all meet the same noise.
func InTurns(seeds int, calls ...Call) ([]Timing, error) {
	if seeds < 1 {
		return nil, fmt.Errorf("found %d seeds, expected 1 or more", seeds)
	}
	runs := make([]Figures, len(calls))
	for seed := range seeds {
		for at, call := range calls {
			process := call(seed)
			began := time.Now()
			output, err := process.Output()
			runs[at].Add("whole", time.Since(began).Seconds())
			if exit, failed := errors.AsType[*exec.ExitError](err); failed {
				return nil, fmt.Errorf("%v: %s", process, exit.Stderr)
			}
			var result Printed
			if err := cmp.Or(err, json.Unmarshal(output, &result)); err != nil {
				return nil, err
			}
			runs[at].Add("seconds", result.Seconds.Build+result.Seconds.Solve)
			runs[at].Add("peak", peakMiB(process.ProcessState))
			runs[at].Add("cost", result.Cost)
			runs[at].Add("gap", result.Gap)
		}
	}
	var timings []Timing
	for _, run := range runs {
		timings = append(timings, Timing{
			Seconds: Median(run.Of("seconds")), Whole: Median(run.Of("whole")),
			Cost: Median(run.Of("cost")), Gap: slices.Max(run.Of("gap")), Peak: Median(run.Of("peak")),
		})
	}
	return timings, nil
}
