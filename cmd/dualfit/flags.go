package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/input"
)

// readFlags say how to read a file.
type readFlags struct {
	flags *pflag.FlagSet
	spec  input.Spec
}

func (f *readFlags) given(name string) bool { return f.flags.Changed(name) }

// addLayoutFlags adds the flags that find the rows and their numbers.
func (f *readFlags) addLayoutFlags(command *cobra.Command) {
	f.flags = command.Flags()
	f.flags.Func("input", "the `KIND` of file", func(kind string) error {
		if f.spec.Input = kind; !slices.Contains(input.Kinds(), kind) {
			return fmt.Errorf("expected one of %s", strings.Join(input.Kinds(), ", "))
		}
		return nil
	})
	offer(command, "input", input.Kinds())
	f.flags.StringSliceVar(&f.spec.Columns, "columns", nil, "the `COLUMNS` that hold coordinates, by name or by position from 1")
	f.flags.StringVar(&f.spec.ID, "id", "", "the `COLUMN` that names the rows")
}

func (f *readFlags) addReadFlags(command *cobra.Command) {
	f.addLayoutFlags(command)
	addChoice(command, &f.spec.Metric, "metric", "the distance between points")
	f.flags.StringVar(&f.spec.Candidates, "candidates", "", "a `FILE` of candidate centres other than the clients")
	f.flags.StringVar(&f.spec.Weights, "weights", "", "a `COLUMN`, or a file with one weight per client")
}

// over returns a saved way of reading, changed by the flags that were given.
func (f *readFlags) over(spec input.Spec) input.Spec {
	replaceIf(f.given("input"), &spec.Input, f.spec.Input)
	replaceIf(f.given("columns"), &spec.Columns, f.spec.Columns)
	replaceIf(f.given("id"), &spec.ID, f.spec.ID)
	replaceIf(f.given("metric"), &spec.Metric, f.spec.Metric)
	replaceIf(f.given("candidates"), &spec.Candidates, f.spec.Candidates)
	replaceIf(f.given("weights"), &spec.Weights, f.spec.Weights)
	return spec
}

func replaceIf[T any](condition bool, value *T, other T) {
	if condition {
		*value = other
	}
}

// jobFlags are what solve and sweep share: how to read, what to minimise and how hard to try.
type jobFlags struct {
	readFlags
	options      dualfit.Options
	fixed, start []string
}

func (f *jobFlags) addFlags(command *cobra.Command) {
	o := &f.options
	addChoice(command, &o.Objective, "objective", "minimise the sum of squared distances, or of distances")
	f.addReadFlags(command)
	f.flags.BoolVar(&o.Squared, "squared", false, "the matrix already holds squared distances")
	addChoice(command, &o.Round, "round", "round each distance to a whole number")
	f.flags.StringSliceVar(&f.fixed, "fixed", nil, "`CANDIDATES` that must be centres, by name or by index from 0")
	f.flags.StringSliceVar(&f.start, "start", nil, "`CANDIDATES` that the search starts from")

	addChoice(command, &o.Effort, "effort", "how much work to do")
	f.flags.Func("gap", "stop at this proven `GAP`, such as 0.001 or 0.1% (1% at standard effort)", func(text string) (err error) {
		o.Gap, err = parseGap(text)
		return err
	})
	f.flags.Func("time-limit", "stop the search after this `TIME`, such as 30s", func(text string) (err error) {
		o.TimeLimit, err = parseTimeLimit(text)
		return err
	})
	addChoice(command, &o.Algorithm, "algorithm", "the method")
	f.flags.Uint64Var(&o.Seed, "seed", 0, "the number `N` that chooses the random draws")

	addChoice(command, &o.Kernels, "kernels", "the instruction set")
	addThreadsFlag(command, &o.Threads)
	f.flags.Func("memory", "a budget of this `SIZE`, such as 2GiB (default: from what is free)", func(text string) (err error) {
		o.Memory, err = parseMemory(text)
		return err
	})
}

func addThreadsFlag(command *cobra.Command, threads *int) {
	command.Flags().IntVar(threads, "threads", 0, "use at most `N` cores (default: all)")
}

// load reads the file, and lets the flags that were given replace what it brings.
func (f *jobFlags) load(ctx context.Context, path string) (*job, error) {
	j, err := readJob(ctx, path, f.spec)
	if err != nil {
		return nil, err
	}
	own := j.options
	j.options = f.options
	j.options.K, j.options.OpeningCosts, j.options.Weights = own.K, own.OpeningCosts, own.Weights
	replaceIf(!f.given("objective"), &j.options.Objective, own.Objective)
	replaceIf(!f.given("round"), &j.options.Round, own.Round)

	_, candidates := j.problem.Dims()
	if j.options.Fixed, err = findCandidates("fixed", f.fixed, j.candidateNames(), candidates); err != nil {
		return nil, err
	}
	j.options.Start, err = findCandidates("start", f.start, j.candidateNames(), candidates)
	return j, err
}
