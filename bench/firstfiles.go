package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strings"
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

const npyHeaderBytes = 128

// A matrixFile is a .npy file of n × n float32 numbers.
type matrixFile struct {
	path string
	n    int
	kind matrixKind
}

// prepare finds a folder for the files, and builds the command unless one is given.
func (b *firstCalls) prepare() (cleanUp func(), err error) {
	scratch, err := os.MkdirTemp("", "dualfit-")
	if err != nil {
		return nil, err
	}
	cleanUp = func() { _ = os.RemoveAll(scratch) } // the system clears its temporary folder in the end
	if b.dir == "" {
		b.dir = scratch
	}
	err = os.MkdirAll(b.dir, 0o777)
	if err == nil && b.command == "" {
		b.command, err = buildCommand(scratch)
	}
	if err != nil {
		cleanUp()
	}
	return cleanUp, err
}

// buildCommand builds this tree's command in a folder, and returns its path.
func buildCommand(dir string) (string, error) {
	path := filepath.Join(dir, "dualfit.exe") // Windows needs the ending
	build := exec.Command("go", "build", "-o", path, "github.com/dualfit/dualfit/cmd/dualfit")
	build.Stderr = os.Stderr
	return path, build.Run()
}

// matrixFile returns a set's matrix, which it saves the first time.
func (b *firstCalls) matrixFile(set string, kind matrixKind) (matrixFile, error) {
	file := matrixFile{path: filepath.Join(b.dir, fmt.Sprintf("%s-%s.npy", set, kind)), kind: kind}
	if info, err := os.Stat(file.path); err == nil {
		file.n = int(math.Sqrt(float64(info.Size()-npyHeaderBytes) / 4))
		return file, nil
	}
	defer debug.FreeOSMemory() // now, and not beside a timing
	m, err := loadMatrix(set)
	if err != nil {
		return file, err
	}
	for row := range m.n {
		cells := m.cells[row*m.n:][:m.n]
		for column, cell := range cells {
			cells[column] = kind.cell(cell, row, column)
		}
	}
	file.n = m.n
	saved, err := m.saveIn(b.dir, npyHeader(m.n, m.n, kind.isColumnMajor()))
	if err != nil {
		return file, err
	}
	return file, os.Rename(saved, file.path)
}

func npyHeader(rows, columns int, columnMajor bool) string {
	order := "False"
	if columnMajor {
		order = "True"
	}
	fields := fmt.Sprintf("{'descr': '<f4', 'fortran_order': %s, 'shape': (%d, %d)}", order, rows, columns)
	return fmt.Sprintf("\x93NUMPY\x01\x00\x76\x00%-117s\n", fields)
}

// timePeer returns the peer's median cost, and its median time on the better of one thread and two.
func (b *firstCalls) timePeer(file matrixFile, k int) (figures peerRun, err error) {
	stem := strings.TrimSuffix(file.path, ".npy")
	kept := fmt.Sprintf("%s-%d-%s.json", stem, k, filepath.Base(b.peer))
	if text, err := os.ReadFile(kept); err == nil {
		err = json.Unmarshal(text, &figures)
		return figures, err
	}
	if err := copyCells(file.path, stem+".f32"); err != nil {
		return figures, err
	}
	runs, err := b.runPeer(stem+".f32", file.n, k, 1, b.seeds)
	if err != nil {
		return figures, err
	}
	figures = medianRun(runs)
	if b.peer != "" {
		// Two threads seldom help it, so they get every seed only if they win the first.
		both, err := b.runPeer(stem+".f32", file.n, k, 2, 1)
		if err == nil && both[0].Seconds < runs[0].Seconds {
			both, err = b.runPeer(stem+".f32", file.n, k, 2, b.seeds)
			figures.Seconds = min(figures.Seconds, medianRun(both).Seconds)
		}
		if err != nil {
			return figures, err
		}
	}
	text, err := json.Marshal(figures)
	return figures, errors.Join(err, os.WriteFile(kept, text, 0o666))
}

func medianRun(runs []peerRun) peerRun {
	losses, seconds := []float64{}, []float64{}
	for _, run := range runs {
		losses = append(losses, run.Loss)
		seconds = append(seconds, run.Seconds)
	}
	return peerRun{median(losses), median(seconds)}
}

// runPeer returns a run for each of the peer's starts.
func (b *firstCalls) runPeer(raw string, n, k, threads, starts int) ([]peerRun, error) {
	args := strings.Fields(fmt.Sprint(n, k, 0, threads, starts))
	command := exec.Command(b.peer, append([]string{raw}, args...)...)
	runs := make([]peerRun, starts)
	if b.peer == "" {
		self, err := os.Executable()
		if err != nil {
			return runs, err
		}
		command = exec.Command(self, append([]string{"fasterpam", raw}, args...)...)
	}
	command.Stderr = os.Stderr
	output, err := command.Output()
	decoder := json.NewDecoder(strings.NewReader(string(output)))
	for at := 0; at < starts && err == nil; at++ {
		err = decoder.Decode(&runs[at])
	}
	return runs, err
}

// copyCells saves a .npy file without its header, as the peer reads it, unless that is done.
func copyCells(npy, raw string) error {
	if _, err := os.Stat(raw); err == nil {
		return nil
	}
	from, err := os.Open(npy)
	if err != nil {
		return err
	}
	defer from.Close()
	to, err := os.Create(raw)
	if err != nil {
		return err
	}
	_, err = io.Copy(to, io.NewSectionReader(from, npyHeaderBytes, math.MaxInt64-npyHeaderBytes))
	return errors.Join(err, to.Sync(), to.Close()) // no write-back while timing
}
