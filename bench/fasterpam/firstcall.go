package fasterpam

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

// flags are the command's for a solve of the file.
func (file matrixFile) flags(effort dualfit.Effort) []string {
	if file.kind == distances {
		return []string{"--input", "matrix", "--effort", effort.String(), "--objective", "median"}
	}
	return []string{"--input", "matrix", "--effort", effort.String(), "--squared"}
}

// onFile is a program's solve of the mapped file.
func (file matrixFile) onFile(program string, k int, effort dualfit.Effort, more ...string) harness.Call {
	return harness.SolveCall(program, file.path, k, append(file.flags(effort), more...)...)
}

// onSlice is a call of Solve on a copy of the file, in a process of its own.
func (file matrixFile) onSlice(k int, effort dualfit.Effort) harness.Call {
	return func(seed int) *exec.Cmd {
		options := fmt.Sprintf(`{"k": %d, "effort": %q, "seed": %d, "squared": true}`, k, effort, seed)
		if file.kind == distances {
			options = fmt.Sprintf(`{"k": %d, "effort": %q, "seed": %d, "objective": "median"}`, k, effort, seed)
		}
		return self("slice", file.path, strconv.Itoa(file.n), options)
	}
}

// sliceCommand is the process that the first-call benchmark starts for a slice.
func sliceCommand() *cobra.Command {
	return &cobra.Command{Use: "slice MATRIX.npy N OPTIONS", Hidden: true, Args: cobra.ExactArgs(3), RunE: func(_ *cobra.Command, args []string) error {
		var options dualfit.Options
		n, err := strconv.Atoi(args[1])
		if err := errors.Join(err, json.Unmarshal([]byte(args[2]), &options)); err != nil {
			return err
		}
		cells := make([]float32, n*n)
		if err := readCells(args[0], harness.NpyHeaderBytes, cells); err != nil {
			return err
		}

		began := time.Now()
		problem, err := dualfit.FromMatrix(cells, n, n, dualfit.RowMajor)
		if err != nil {
			return err
		}
		result, err := dualfit.Solve(context.Background(), problem, options)
		if err != nil {
			return err
		}
		output := harness.Printed{Cost: result.Cost, Gap: result.Gap}
		output.Seconds.Solve = time.Since(began).Seconds()
		return json.NewEncoder(os.Stdout).Encode(output)
	}}
}
