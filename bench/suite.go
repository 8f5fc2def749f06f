package main

import (
	"context"
	_ "embed"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
)

// A variant is one way to run dualfit, and its figures per case.
type variant struct {
	name  string
	order dualfit.Order
	// fromPoints sets dualfit's own distances against cdist followed by the peer.
	fromPoints bool
	options    dualfit.Options

	speedup, overMedian, overBest, gaps []float64
	unproven                            int
}

// solve times everything from the caller's matrix to the result.
func (m matrix) solve(order dualfit.Order, options dualfit.Options) (result *dualfit.Result, seconds float64, err error) {
	options.Squared = true
	seconds = timed(func() {
		var problem *dualfit.Problem
		problem, err = dualfit.FromMatrix(m.cells, m.n, m.n, order)
		if err == nil {
			result, err = dualfit.Solve(context.Background(), problem, options)
		}
	})
	return result, seconds, err
}

func (v *variant) solve(m matrix) (*dualfit.Result, float64, error) {
	if v.fromPoints {
		return solvePoints(m.points, v.options)
	}
	return m.solve(v.order, v.options)
}

//go:embed cdist.py
var cdistScript string

type suite struct {
	peer, chart       string
	sets              []string
	ks                []int
	seeds             int
	allVariants, skew bool
	python            string
	cdist             float64 // seconds, for the present set
	variants          []*variant
}

func suiteCommand() *cobra.Command {
	var s suite
	command := &cobra.Command{Use: "suite", Short: "Run dualfit and FasterPAM in turns on one matrix", RunE: func(*cobra.Command, []string) error { return s.run() }}
	command.Flags().StringVar(&s.peer, "peer", "", "a program that takes MATRIX.f32 N K SEED THREADS RESTARTS (default: FasterPAM in plain Go)")
	command.Flags().StringSliceVar(&s.sets, "sets", suiteSets, "sets of the suite, or made ones such as tails-6000x3")
	command.Flags().IntSliceVarP(&s.ks, "k", "k", []int{10, 100, 1000}, "numbers of centres")
	command.Flags().IntVar(&s.seeds, "seeds", 5, "runs per case")
	command.Flags().BoolVar(&s.allVariants, "variants", false, "also run row-major order, and AVX2 where AVX-512 is the default")
	command.Flags().BoolVar(&s.skew, "skew", false, "make the matrix slightly asymmetric, which denies row-major order its short cut")
	command.Flags().StringVar(&s.python, "cdist", "", "a `PYTHON` that has SciPy: also run from points, against cdist and the peer")
	command.Flags().StringVar(&s.chart, "chart", "", "draw cost against time in this .svg or .png file")
	return command
}

func (s *suite) run() error {
	for _, effort := range []dualfit.Effort{dualfit.Fast, dualfit.Standard} {
		name := effort.String()
		options := dualfit.Options{Effort: effort}
		s.variants = append(s.variants, &variant{name: name, order: dualfit.ColumnMajor, options: options})
		if s.allVariants {
			s.variants = append(s.variants, &variant{name: name + ", row-major", order: dualfit.RowMajor, options: options})
		}
		if s.allVariants && len(dualfit.KernelSets()) > 2 {
			options.Kernels = dualfit.AVX2
			s.variants = append(s.variants, &variant{name: name + ", AVX2", order: dualfit.ColumnMajor, options: options})
		}
	}
	if s.python != "" {
		s.variants = append(s.variants, &variant{name: "fast, from points", fromPoints: true, options: dualfit.Options{Effort: dualfit.Fast}})
	}
	for _, name := range s.sets {
		if err := s.runSet(name); err != nil {
			return err
		}
	}
	for _, v := range s.variants {
		fmt.Printf("%s\n  speed-up %s\n  cost / peer's median %s\n  cost / peer's best %s\n  widest gap %.4f; factor unproven in %d runs\n",
			v.name, spread(v.speedup), spread(v.overMedian), spread(v.overBest), slices.Max(v.gaps), v.unproven)
	}
	if s.chart != "" {
		return drawChart(s.chart, s.variants)
	}
	return nil
}

func (s *suite) runSet(name string) error {
	m, err := loadMatrix(name)
	if err != nil {
		return err
	}
	for i := 0; s.skew && i < m.n; i++ {
		for at := range i {
			m.cells[i*m.n+at] *= 1.00001
		}
	}
	if s.python != "" {
		timing, err := runPython(s.python, cdistScript, m.points)
		if err != nil {
			return err
		}
		s.cdist = timing.Seconds
		fmt.Printf("%s: cdist takes %.2f s\n", name, s.cdist)
	}
	other := peer{command: s.peer, matrix: m}
	if s.peer != "" {
		if other.file, err = m.save(""); err != nil {
			return err
		}
		defer os.Remove(other.file)
	}
	fmt.Printf("%s: %d points; one streaming read takes %.1f ms on one thread, %.1f ms on two\n", name, m.n, 1e3*m.readTime(1), 1e3*m.readTime(2))
	for _, k := range s.ks {
		if err := s.runCase(other, k); err != nil {
			return err
		}
	}
	return nil
}

func (s *suite) runCase(other peer, k int) error {
	var peerCosts []float64
	var peerTimes [2][]float64 // on one thread and on two
	times := make([][]float64, len(s.variants))
	costs := make([][]float64, len(s.variants))
	gaps := make([][]float64, len(s.variants))
	for seed := range s.seeds {
		for threads := 1; threads <= 2; threads++ {
			// Two threads go on only if their first run was not far slower than one.
			if threads == 2 && (s.peer == "" || seed > 0 && peerTimes[1][0] > 1.25*peerTimes[0][0]) {
				continue
			}
			start, err := other.run(k, seed, threads)
			if err != nil {
				return err
			}
			peerTimes[threads-1] = append(peerTimes[threads-1], start.Seconds)
			if threads == 1 {
				peerCosts = append(peerCosts, start.Loss)
			}
		}
		for at, v := range s.variants {
			v.options.K = k
			v.options.Seed = uint64(seed)
			result, seconds, err := v.solve(other.matrix)
			if err != nil {
				return err
			}
			times[at] = append(times[at], seconds)
			costs[at] = append(costs[at], result.Cost)
			gaps[at] = append(gaps[at], result.Gap)
			if !result.FactorProven {
				v.unproven++
			}
		}
	}
	peerTime := median(peerTimes[0])
	if len(peerTimes[1]) == s.seeds {
		peerTime = min(peerTime, median(peerTimes[1]))
	}
	fmt.Printf("  k = %-5d peer %.3f s", k, peerTime)
	for at, v := range s.variants {
		cost := median(costs[at])
		speedup := peerTime / median(times[at])
		gap := slices.Max(gaps[at])
		if v.fromPoints {
			speedup = (s.cdist + peerTime) / median(times[at])
		}
		v.speedup = append(v.speedup, speedup)
		v.gaps = append(v.gaps, gap)
		v.overMedian = append(v.overMedian, cost/median(peerCosts))
		v.overBest = append(v.overBest, cost/slices.Min(peerCosts))
		if v.name == v.options.Effort.String() {
			fmt.Printf(" | %s %.1f×, cost %.4f, gap %.4f", v.name, speedup, cost/median(peerCosts), gap)
		}
	}
	fmt.Println()
	return nil
}
