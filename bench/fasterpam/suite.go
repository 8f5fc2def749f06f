package fasterpam

import (
	_ "embed"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
	"github.com/dualfit/dualfit/bench/passes"
)

// A variant is one way to run dualfit.
type variant struct {
	name  string
	order dualfit.Order
	// fromPoints sets dualfit's own distances against cdist followed by the peer.
	fromPoints bool
	options    dualfit.Options
	unproven   int // runs that did not prove the paper's factor
}

func (v *variant) solve(m harness.Matrix) (*dualfit.Result, float64, error) {
	if v.fromPoints {
		return harness.Solve(harness.Euclidean(m.Points), v.options)
	}
	return m.Solve(v.order, v.options)
}

//go:embed cdist.py
var cdistScript string

type suite struct {
	peer              peer
	chart             string
	cases             harness.Cases
	seeds             int
	allVariants, skew bool
	python            string
	cdist             float64 // seconds, for the present set
	variants          []*variant
	figures           harness.Figures
}

func suiteCommand() *cobra.Command {
	var s suite
	command := harness.Command("suite", "Time repeated solves of one matrix in one process, beside FasterPAM", s.run)
	s.peer.addFlag(command)
	s.cases.AddFlags(command, harness.SuiteSets)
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
	for _, name := range s.cases.Sets {
		if err := s.runSet(name); err != nil {
			return err
		}
	}
	s.figures.Print()
	for _, v := range s.variants {
		fmt.Printf("%s: factor unproven in %d runs\n", v.name, v.unproven)
	}
	if s.chart != "" {
		return drawChart(s.chart, &s.figures)
	}
	return nil
}

func (s *suite) runSet(name string) error {
	m, err := harness.LoadMatrix(name)
	if err != nil {
		return err
	}
	for i := 0; s.skew && i < m.N; i++ {
		for at := range i {
			m.Cells[i*m.N+at] *= 1.00001
		}
	}
	if s.python != "" {
		timing, err := harness.RunPython(s.python, cdistScript, m.Points)
		if err != nil {
			return err
		}
		s.cdist = timing.Seconds
		fmt.Printf("%s: cdist takes %.2f s\n", name, s.cdist)
	}
	raw, err := harness.Save("", "", m.Cells)
	if err != nil {
		return err
	}
	defer os.Remove(raw)
	fmt.Printf("%s: %d points; one streaming read takes %.1f ms on one thread, %.1f ms on two\n", name, m.N, 1e3*passes.ReadTime(m, 1), 1e3*passes.ReadTime(m, 2))
	for _, k := range s.cases.Ks {
		if err := s.runCase(m, raw, k); err != nil {
			return err
		}
	}
	return nil
}

func (s *suite) runCase(m harness.Matrix, raw string, k int) error {
	peer, peerBest, err := s.peer.time(raw, m.N, k, s.seeds)
	if err != nil {
		return err
	}
	runs := make([]harness.Figures, len(s.variants))
	for seed := range s.seeds {
		for at, v := range s.variants {
			v.options.K = k
			v.options.Seed = uint64(seed)
			result, seconds, err := v.solve(m)
			if err != nil {
				return err
			}
			runs[at].Add("seconds", seconds)
			runs[at].Add("cost", result.Cost)
			runs[at].Add("gap", result.Gap)
			if !result.FactorProven {
				v.unproven++
			}
		}
	}
	fmt.Printf("  k = %-5d peer %.3f s", k, peer.Seconds)
	for at, v := range s.variants {
		cost := harness.Median(runs[at].Of("cost"))
		speedup := peer.Seconds / harness.Median(runs[at].Of("seconds"))
		gap := slices.Max(runs[at].Of("gap"))
		if v.fromPoints {
			speedup = (s.cdist + peer.Seconds) / harness.Median(runs[at].Of("seconds"))
		}
		s.figures.Add(v.name+speedUp, speedup)
		s.figures.Add(v.name+overPeer, cost/peer.Loss)
		s.figures.Add(v.name+", cost / peer's best", cost/peerBest)
		s.figures.Add(v.name+", widest cost / bound", 1+gap)
		if v.name == v.options.Effort.String() {
			fmt.Printf(" | %s %.1f×, cost %.4f, gap %.4f", v.name, speedup, cost/peer.Loss, gap)
		}
	}
	fmt.Println()
	return nil
}
