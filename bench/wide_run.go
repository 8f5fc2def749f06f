package main

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dualfit/dualfit"
)

//go:embed wide.py
var wideScript string

// A wideRunner starts the command and the peers, each in a fresh process.
type wideRunner struct {
	python  string
	dir     string // holds the command and the sets' files
	command string
}

// withWideRunner builds the command in a folder that lasts for one call of use.
func withWideRunner(python string, use func(wideRunner) error) error {
	dir, err := os.MkdirTemp("", "dualfit-wide-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	r := wideRunner{python: python, dir: dir}
	r.command, err = buildCommand(dir)
	if err != nil {
		return err
	}
	return use(r)
}

// A wideRun is what one process reports.
type wideRun struct {
	Seconds float64 `json:"seconds"`
	Solving float64 `json:"solving"` // FasterPAM's part of the seconds
	Loss    float64 `json:"loss"`
	Rate    float64 `json:"rate"`    // multiply-adds a second
	Kernels string  `json:"kernels"` // OpenBLAS's
	gap     float64
}

// peer runs a job of wide.py. With avx2, OpenBLAS is held to those kernels.
func (r wideRunner) peer(job, file string, k, count int, avx2 bool) (run wideRun, err error) {
	command := exec.Command(r.python, "-c", wideScript, job, file, strconv.Itoa(k), strconv.Itoa(count))
	command.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "OPENBLAS_") })
	if avx2 {
		command.Env = append(command.Env, "OPENBLAS_CORETYPE=Haswell")
	}
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		return run, fmt.Errorf("%s: %w", r.python, err)
	}
	err = json.Unmarshal(output, &run)
	return run, err
}

// solve times the whole command, from its start to its end, and gives the medians over some seeds.
func (r wideRunner) solve(file string, k, seeds int, flags ...string) (wideRun, error) {
	var times, costs, gaps []float64
	for seed := range seeds {
		arguments := []string{"solve", file, "--input", "points", "--json", "-k", strconv.Itoa(k), "--seed", strconv.Itoa(seed)}
		began := time.Now()
		output, err := exec.Command(r.command, append(arguments, flags...)...).Output()
		times = append(times, time.Since(began).Seconds())
		if err != nil {
			return wideRun{}, fmt.Errorf("solving %s: %w", file, err)
		}
		var result dualfit.Result
		if err := json.Unmarshal(output, &result); err != nil {
			return wideRun{}, err
		}
		costs = append(costs, result.Cost)
		gaps = append(gaps, result.Gap)
	}
	return wideRun{Seconds: median(times), Loss: median(costs), gap: slices.Max(gaps)}, nil
}
