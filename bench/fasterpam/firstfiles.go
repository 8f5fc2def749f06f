package fasterpam

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

// A matrixKind says what a set's matrix holds.
type matrixKind string

const (
	squares   matrixKind = "squares"
	distances matrixKind = "distances"
	// These are a matrix of squares whose two directions differ by up to a fifth, as travel times do, in the two orders.
	skewedRows    matrixKind = "skewed-rows"
	skewedColumns matrixKind = "skewed-columns"
	// In these, the two directions differ as little as rounding makes them.
	roundedRows    matrixKind = "rounded-rows"
	roundedColumns matrixKind = "rounded-columns"
)

// cell returns what a file holds in a line, given the square that belongs there.
func (kind matrixKind) cell(square float32, line, at int) float32 {
	if kind.isColumnMajor() {
		line, at = at, line
	}
	switch kind {
	case distances:
		return float32(math.Sqrt(float64(square)))
	case skewedRows, skewedColumns:
		hash := (uint64(line)<<32 | uint64(at)) * 0x9e3779b97f4a7c15
		hash = (hash ^ hash>>32) * 0x9e3779b97f4a7c15
		return square * (1 + 0.2*float32(hash>>40)/(1<<24))
	case roundedRows, roundedColumns:
		if at < line {
			return square * 1.00001
		}
	}
	return square
}

func (kind matrixKind) isColumnMajor() bool { return kind == skewedColumns || kind == roundedColumns }

// A matrixFile is a .npy file of n × n float32 numbers.
type matrixFile struct {
	path string
	n    int
	kind matrixKind
}

// matrixFile returns a set's matrix, which it saves the first time.
func (b *firstCalls) matrixFile(set string, kind matrixKind) (matrixFile, error) {
	file := matrixFile{path: filepath.Join(b.dir, fmt.Sprintf("%s-%s.npy", set, kind)), kind: kind}
	if info, err := os.Stat(file.path); err == nil {
		file.n = int(math.Sqrt(float64(info.Size()-harness.NpyHeaderBytes) / 4))
		return file, nil
	}
	defer debug.FreeOSMemory() // now, and not beside a timing
	m, err := harness.LoadMatrix(set)
	if err != nil {
		return file, err
	}
	for row := range m.N {
		cells := m.Cells[row*m.N:][:m.N]
		for column, cell := range cells {
			cells[column] = kind.cell(cell, row, column)
		}
	}
	file.n = m.N
	saved, err := harness.Save(b.dir, harness.NpyHeader(m.N, m.N, kind.isColumnMajor()), m.Cells)
	return file, cmp.Or(err, os.Rename(saved, file.path))
}

// timePeer returns the peer's figures, which it saves the first time.
func (b *firstCalls) timePeer(file matrixFile, k int) (figures harness.PeerRun, err error) {
	stem := strings.TrimSuffix(file.path, ".npy")
	kept := fmt.Sprintf("%s-%d-%s.json", stem, k, filepath.Base(string(b.peer)))
	if text, err := os.ReadFile(kept); err == nil {
		err = json.Unmarshal(text, &figures)
		return figures, err
	}
	if err := file.copyCells(stem + ".f32"); err != nil {
		return figures, err
	}
	figures, _, err = b.peer.time(stem+".f32", file.n, k, b.seeds)
	if err != nil {
		return figures, err
	}
	text, err := json.Marshal(figures)
	return figures, errors.Join(err, os.WriteFile(kept, text, 0o666))
}

// copyCells saves the file without its header, as the peer reads it, unless that is done.
func (file matrixFile) copyCells(raw string) error {
	if _, err := os.Stat(raw); err == nil {
		return nil
	}
	defer debug.FreeOSMemory() // now, and not beside a timing
	cells := make([]float32, file.n*file.n)
	if err := readCells(file.path, harness.NpyHeaderBytes, cells); err != nil {
		return err
	}
	saved, err := harness.Save(filepath.Dir(raw), "", cells)
	return cmp.Or(err, os.Rename(saved, raw))
}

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
