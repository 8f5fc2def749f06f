package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
)

// A call is one solve in a process of its own: the command on a mapped file, or Solve on a slice.
type call struct {
	file       matrixFile
	k, threads int
	effort     dualfit.Effort
	onSlice    bool
}

// A timing holds medians over the seeds, but for the gap, which is the widest.
type timing struct {
	seconds   float64 // to build and solve
	whole     float64 // seconds for the process, from start to end
	cost, gap float64
}

// printed is the part of the command's JSON that is timed.
type printed struct {
	Cost    float64 `json:"cost"`
	Gap     float64 `json:"gap"`
	Seconds struct {
		Build float64 `json:"build"`
		Solve float64 `json:"solve"`
	} `json:"seconds"`
}

// inTurns times calls one after another for each seed, so that all meet the same noise.
func (b *firstCalls) inTurns(calls ...call) ([]timing, error) {
	runs := make([]struct{ seconds, whole, costs, gaps []float64 }, len(calls))
	for seed := range b.seeds {
		for at, c := range calls {
			command, err := b.process(c, seed)
			if err != nil {
				return nil, err
			}
			began := time.Now()
			output, err := command.Output()
			whole := time.Since(began).Seconds()
			if exit, failed := errors.AsType[*exec.ExitError](err); failed {
				return nil, fmt.Errorf("%v: %s", command, exit.Stderr)
			}
			var result printed
			if err := errors.Join(err, json.Unmarshal(output, &result)); err != nil {
				return nil, err
			}
			run := &runs[at]
			run.seconds = append(run.seconds, result.Seconds.Build+result.Seconds.Solve)
			run.whole = append(run.whole, whole)
			run.costs = append(run.costs, result.Cost)
			run.gaps = append(run.gaps, result.Gap)
		}
	}
	var timings []timing
	for _, run := range runs {
		timings = append(timings, timing{median(run.seconds), median(run.whole), median(run.costs), slices.Max(run.gaps)})
	}
	return timings, nil
}

func (b *firstCalls) process(c call, seed int) (*exec.Cmd, error) {
	options := dualfit.Options{K: c.k, Effort: c.effort, Seed: uint64(seed), Threads: c.threads, Squared: true}
	if c.file.kind == distances {
		options.Squared = false
		options.Objective = dualfit.Median
	}
	if c.onSlice {
		self, selfErr := os.Executable()
		encoded, err := json.Marshal(options)
		return exec.Command(self, "slice", c.file.path, strconv.Itoa(c.file.n), string(encoded)), errors.Join(selfErr, err)
	}
	args := []string{
		"solve", c.file.path, "--input", "matrix", "--json", "-k", strconv.Itoa(c.k), "--seed", strconv.Itoa(seed),
		"--effort", c.effort.String(), "--objective", options.Objective.String(), "--squared=" + strconv.FormatBool(options.Squared),
	}
	if c.threads > 0 {
		args = append(args, "--threads", strconv.Itoa(c.threads))
	}
	return exec.Command(b.command, args...), nil
}

// sliceCommand is the process that the first-call benchmark starts for a slice.
func sliceCommand() *cobra.Command {
	return &cobra.Command{Use: "slice MATRIX.npy N OPTIONS", Hidden: true, Args: cobra.ExactArgs(3), RunE: func(_ *cobra.Command, args []string) error {
		var options dualfit.Options
		n, err := strconv.Atoi(args[1])
		if err := errors.Join(err, json.Unmarshal([]byte(args[2]), &options)); err != nil {
			return err
		}
		file, err := os.Open(args[0])
		if err != nil {
			return err
		}
		defer file.Close()
		m := matrix{cells: make([]float32, n*n), n: n}
		if _, err := file.ReadAt(m.bytes(), npyHeaderBytes); err != nil && err != io.EOF {
			return err
		}

		began := time.Now()
		problem, err := dualfit.FromMatrix(m.cells, n, n, dualfit.RowMajor)
		if err != nil {
			return err
		}
		result, err := dualfit.Solve(context.Background(), problem, options)
		if err != nil {
			return err
		}
		output := printed{Cost: result.Cost, Gap: result.Gap}
		output.Seconds.Solve = time.Since(began).Seconds()
		return json.NewEncoder(os.Stdout).Encode(output)
	}}
}
