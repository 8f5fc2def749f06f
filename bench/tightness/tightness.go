// Package tightness sets the bounds of drawn problems beside their linear programs, and their costs beside the optimum.
package tightness

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"time"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

// A reference is what a problem's solve is measured by. Either figure is 0 where it is not known.
type reference struct{ Program, Optimum float64 }

type settings struct {
	python, keep, only string
	draw, seed         uint64
	exactFor           time.Duration
}

// Commands returns the subject's benchmarks.
func Commands() []*cobra.Command {
	var s settings
	command := harness.Command("tightness", "Bounds against the linear program, on drawn problems of many shapes", s.run)
	command.Flags().StringVar(&s.python, "python", "", "a Python with highspy and scipy, for the linear programs that are not kept")
	command.Flags().StringVar(&s.keep, "keep", "", "a JSON file in which to keep the linear programs' values and the optima")
	command.Flags().StringVar(&s.only, "only", "", "a pattern for the problems' names")
	command.Flags().Uint64Var(&s.draw, "draw", 0, "the seed of the problems")
	command.Flags().Uint64Var(&s.seed, "seed", 0, "the seed of the solves")
	command.Flags().DurationVar(&s.exactFor, "exact", 5*time.Second, "the time that the effort exact gets for an optimum")
	return []*cobra.Command{command, harness.Command("sites", "1,000 clients and 100,000 candidates in the plane", solveManySites)}
}

func (s *settings) run() error {
	only, err := regexp.Compile(s.only)
	if err != nil {
		return err
	}
	var figures harness.Figures
	harness.Header("problem", "cost", "bound", "proven gap", "bound / linear program", "cost / optimum", "processor seconds")
	for _, d := range drawAll(s.draw) {
		if only.MatchString(d.name) {
			if err := s.measure(d, &figures); err != nil {
				return fmt.Errorf("%s: %w", d.name, err)
			}
		}
	}
	figures.Print()
	return nil
}

func (s *settings) measure(d drawn, figures *harness.Figures) (err error) {
	var result *dualfit.Result
	d.options.Seed, d.options.Threads = s.seed, 1
	_, seconds := harness.TimedWithCPU(func() { result, err = dualfit.Solve(context.Background(), d.problem, d.options) })
	if err == nil {
		err = dualfit.Verify(context.Background(), d.problem, d.options, result)
	}
	if err != nil {
		return err
	}
	known, err := s.referenceFor(d, result)
	if err != nil {
		return err
	}
	family := "without limits: "
	if !d.options.Question().NearestServes() {
		family = "under limits: "
	}
	ratio := func(name string, value, reference float64) string {
		if reference == 0 {
			return ""
		}
		figures.Add(family+name, value/reference)
		return fmt.Sprintf("%.4f", value/reference)
	}
	fmt.Printf("| %s | %.7g | %.7g | %.2f%% | %s | %s | %.3f |\n", d.name, result.Cost, result.LowerBound, 100*result.Gap,
		ratio("bound / linear program", result.LowerBound, known.Program), ratio("cost / optimum", result.Cost, known.Optimum), seconds)
	figures.Add(family+"cost / bound", result.Cost/result.LowerBound)
	figures.Add(family+"processor seconds", seconds)
	return nil
}

// referenceFor returns the kept figures of a problem, or finds them if there is a Python.
func (s *settings) referenceFor(d drawn, start *dualfit.Result) (known reference, err error) {
	kept, key := map[string]reference{}, fmt.Sprint(d.name, ", draw ", s.draw)
	if text, err := os.ReadFile(s.keep); err == nil {
		if err := json.Unmarshal(text, &kept); err != nil {
			return known, err
		}
	}
	if known, isKept := kept[key]; isKept || s.python == "" {
		return known, nil
	}
	known.Program, err = programValue(s.python, d, start)
	if err != nil {
		return known, err
	}
	d.options.Effort, d.options.TimeLimit = dualfit.Exact, s.exactFor
	if exact, err := dualfit.Solve(context.Background(), d.problem, d.options); err == nil && exact.Stop == dualfit.StopOptimal {
		known.Optimum = exact.Cost
	}
	if s.keep == "" {
		return known, nil
	}
	kept[key] = known
	text, err := json.MarshalIndent(kept, "", " ")
	return known, cmp.Or(err, os.WriteFile(s.keep, text, 0o644))
}

func solveManySites() error {
	const draws = 5
	harness.Header("draw", "proven gap", "seconds")
	for draw := range uint64(draws) {
		d := &drawer{Rand: rand.New(rand.NewPCG(draw, 27))}
		clients, sites := d.uniform(1000, 2), d.uniform(100_000, 2)
		result, seconds, err := harness.Solve(func() (*dualfit.Problem, error) { return between(clients, sites), nil }, options{K: 50})
		if err != nil {
			return err
		}
		fmt.Printf("| %d | %.2f%% | %.2f |\n", draw, 100*result.Gap, seconds)
	}
	return nil
}
