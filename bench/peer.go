package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"unsafe"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit/layout"
)

// A peer is an outside command that reads the matrix from file, or else fasterPAM.
type peer struct {
	matrix
	command, file string
}

// A peerRun is what a peer prints for each run.
type peerRun struct {
	Loss    float64 `json:"loss"`
	Seconds float64 `json:"seconds"`
}

func (p peer) run(k, seed, threads int) (s peerRun, err error) {
	if k < 1 || k > p.n {
		return s, fmt.Errorf("found k = %d, expected 1 to %d", k, p.n)
	}
	if p.command == "" {
		s.Seconds = timed(func() { _, s.Loss = fasterPAM(p.matrix, k, uint64(seed)) })
		return s, nil
	}
	command := exec.Command(p.command, p.file, strconv.Itoa(p.n), strconv.Itoa(k), strconv.Itoa(seed), strconv.Itoa(threads), "1")
	command.Stderr = os.Stderr
	line, err := command.Output()
	if err == nil {
		err = json.Unmarshal(line, &s)
	}
	return s, err
}

func (m matrix) bytes() []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&m.cells[0])), 4*len(m.cells))
}

// save writes a temporary file, which the caller removes.
func (m matrix) save(header string) (string, error) { return m.saveIn("", header) }

// saveIn is save in a folder of the caller's choice.
func (m matrix) saveIn(dir, header string) (string, error) {
	file, err := os.CreateTemp(dir, "dualfit-*.f32")
	if err != nil {
		return "", err
	}
	_, err = file.WriteString(header)
	if err == nil {
		_, err = file.Write(m.bytes())
	}
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil { // no write-back while timing
		err = errors.Join(err, os.Remove(file.Name()))
	}
	return file.Name(), err
}

func peerCommand() *cobra.Command {
	return &cobra.Command{
		Use: "fasterpam MATRIX.f32 N K SEED THREADS RESTARTS", Short: "Run the plain-Go FasterPAM as a peer, on one thread", Args: cobra.ExactArgs(6),
		RunE: func(_ *cobra.Command, args []string) error {
			var n, k, seed, threads, restarts int
			if _, err := fmt.Sscan(fmt.Sprintln(args[1], args[2], args[3], args[4], args[5]), &n, &k, &seed, &threads, &restarts); err != nil || n < 1 {
				return fmt.Errorf("found %q, expected five whole numbers", args[1:])
			}
			file, err := os.Open(args[0])
			if err != nil {
				return err
			}
			defer file.Close()
			p := peer{matrix: matrix{cells: layout.Aligned[float32](n * n), n: n}}
			_, err = io.ReadFull(file, p.bytes())
			for at := 0; at < restarts && err == nil; at++ {
				var s peerRun
				s, err = p.run(k, seed+at, threads)
				if err == nil {
					err = json.NewEncoder(os.Stdout).Encode(s)
				}
			}
			return err
		},
	}
}
