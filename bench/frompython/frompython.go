// Package frompython times the Python package beside Go, and beside Python's usual tools.
package frompython

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

//go:embed frompython.py
var fromPythonScript string

// A pythonBench times the same solves from Go and from Python, in turns, and then Python's usual tools.
type pythonBench struct {
	python           string
	ks               []int
	seeds, peerSeeds int
	figures          harness.Figures
}

// Commands returns the subject's benchmarks.
func Commands() []*cobra.Command {
	var b pythonBench
	var matrices, wide []string
	command := harness.Command("python", "Solve from Python beside Go, kmedoids and scikit-learn", func() error {
		defer b.figures.Print()
		return errors.Join(b.runSuite("matrix", matrices), b.runSuite("points", wide))
	})
	command.Flags().StringVar(&b.python, "python", "python3", "a `PYTHON` that has this checkout's package, kmedoids and scikit-learn")
	command.Flags().StringSliceVar(&matrices, "sets", harness.SuiteSets, `sets to solve as matrices, or ""`)
	command.Flags().StringSliceVar(&wide, "wide", harness.WideSuite, `sets to solve as points, or ""`)
	command.Flags().IntSliceVarP(&b.ks, "k", "k", harness.SuiteKs, "numbers of centres")
	command.Flags().IntVar(&b.seeds, "seeds", 5, "runs from Go, and from Python")
	command.Flags().IntVar(&b.peerSeeds, "peer-seeds", 1, "runs of the peer, or 0")
	return []*cobra.Command{command}
}

// A pythonSet is a matrix of squared distances, or points.
type pythonSet struct {
	kind    string
	cells   []float32
	columns int
}

func loadPythonSet(kind, name string) (pythonSet, error) {
	if kind == "matrix" {
		m, err := harness.LoadMatrix(name)
		return pythonSet{kind, m.Cells, m.N}, err
	}
	points, err := harness.LoadSingles(name)
	return pythonSet{kind, points.Flat, points.Dims}, err
}

// solve times everything from the cells to the result, as the script does. Unlike harness.Timed, it does not collect
// garbage first. After that of letGo, a second collection would cost Go the pooled blocks that Python keeps.
func (s pythonSet) solve(k, seed int) (run harness.PeerRun, err error) {
	began := time.Now()
	var problem *dualfit.Problem
	if s.kind == "matrix" {
		problem, err = dualfit.FromMatrix(s.cells, s.columns, s.columns, dualfit.RowMajor)
	} else {
		problem, err = dualfit.FromFlatPoints(s.cells, s.columns, dualfit.Euclidean)
	}
	if err != nil {
		return run, err
	}
	result, err := dualfit.Solve(context.Background(), problem, dualfit.Options{K: k, Squared: s.kind == "matrix", Seed: uint64(seed)})
	if err != nil {
		return run, err
	}
	return harness.PeerRun{Loss: result.Cost, Seconds: time.Since(began).Seconds()}, nil
}

func (b *pythonBench) runSuite(kind string, names []string) error {
	if b.seeds < 1 {
		return errors.New("--seeds: expected 1 or more")
	}
	for _, name := range names {
		set, err := loadPythonSet(kind, name)
		if err != nil {
			return err
		}
		if err := b.runSet(name, set); err != nil {
			return err
		}
	}
	return nil
}

func (b *pythonBench) runSet(name string, set pythonSet) error {
	script, err := startScript(b.python, set)
	if err != nil {
		return err
	}
	defer script.stop()
	// Go has long been running, so Python too loads its library before any timing.
	if _, err := script.run("dualfit", 2, 0); err != nil {
		return err
	}
	for _, k := range b.ks {
		fmt.Printf("%s, k = %d: ", name, k)
		if err := b.runCase(script, set, k); err != nil {
			return err
		}
		fmt.Println()
	}
	return nil
}

// letGo has both sides give back their last solve's memory, so that each starts on pages that the other has just
// freed. In a virtual machine, pages that have been free for longer can take several times as long to fill.
func letGo() {
	runtime.GC()
	time.Sleep(50 * time.Millisecond) // for the finalizers, and for the C library's own collection
}

func (b *pythonBench) runCase(script *runningScript, set pythonSet, k int) error {
	var goTimes, times, ratios, costs []float64
	for seed := range b.seeds {
		fromGo, goErr := set.solve(k, seed)
		letGo()
		fromPython, pythonErr := script.run("dualfit", k, seed)
		letGo()
		if err := errors.Join(goErr, pythonErr); err != nil {
			return err
		}
		if fromGo.Loss != fromPython.Loss {
			return fmt.Errorf("the cost is %v from Go and %v from Python: install this checkout's package", fromGo.Loss, fromPython.Loss)
		}
		goTimes = append(goTimes, fromGo.Seconds)
		times = append(times, fromPython.Seconds)
		ratios = append(ratios, fromPython.Seconds/fromGo.Seconds)
		costs = append(costs, fromPython.Loss)
	}
	b.figures.Add(set.kind+": Python's time / Go's", harness.Median(ratios))
	fmt.Printf("Go %.4f s, Python %.4f s, ratio %.3f", harness.Median(goTimes), harness.Median(times), harness.Median(ratios))
	if b.peerSeeds < 1 {
		return nil
	}
	var peerRuns []harness.PeerRun
	for seed := range b.peerSeeds {
		peer, err := script.run("peer", k, seed)
		if err != nil {
			return err
		}
		peerRuns = append(peerRuns, peer)
	}
	peer := harness.MedianRun(peerRuns)
	b.figures.Add(set.kind+": speed-up over the peer", peer.Seconds/harness.Median(times))
	b.figures.Add(set.kind+": cost / the peer's", harness.Median(costs)/peer.Loss)
	fmt.Printf("; the peer %.3f s, cost / its cost %.4f", peer.Seconds, harness.Median(costs)/peer.Loss)
	return nil
}

// A runningScript is frompython.py, holding one set.
type runningScript struct {
	command *exec.Cmd
	jobs    io.WriteCloser
	answers *json.Decoder
}

func startScript(python string, set pythonSet) (*runningScript, error) {
	command := harness.Python(python, fromPythonScript, set.kind, strconv.Itoa(len(set.cells)/set.columns), strconv.Itoa(set.columns))
	jobs, inErr := command.StdinPipe()
	answers, outErr := command.StdoutPipe()
	if err := errors.Join(inErr, outErr); err != nil {
		return nil, err
	}
	if err := command.Start(); err != nil {
		return nil, err
	}
	script := &runningScript{command, jobs, json.NewDecoder(answers)}
	if _, err := jobs.Write(harness.Bytes(set.cells)); err != nil {
		script.stop()
		return nil, fmt.Errorf("%s: %w", python, err)
	}
	return script, nil
}

func (s *runningScript) run(job string, k, seed int) (run harness.PeerRun, err error) {
	if _, err := fmt.Fprintln(s.jobs, job, k, seed); err != nil {
		return run, err
	}
	err = s.answers.Decode(&run)
	return run, err
}

func (s *runningScript) stop() {
	s.jobs.Close()
	_ = s.command.Wait() // a failure has shown in an earlier read or write
}
