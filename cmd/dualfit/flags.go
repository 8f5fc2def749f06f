package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/show/report"
)

// replaceIf sets a value to another if a condition holds.
func replaceIf[T any](condition bool, value *T, other T) {
	if condition {
		*value = other
	}
}

// jobFlags are what solve and sweep share: how to read, what to minimise and how hard to try.
type jobFlags struct {
	readFlags
	limitFlags
	options      dualfit.Options
	fixed, start []string
}

func (f *jobFlags) addFlags(command *cobra.Command) {
	o := &f.options
	addChoiceFlag(command, &o.Objective, "objective", "minimise the sum of squared distances, or of distances")
	f.addReadFlags(command)
	f.flags.BoolVar(&o.Squared, "squared", false, "the matrix already holds squared distances")
	addChoiceFlag(command, &o.Round, "round", "round each distance to a whole number")
	f.flags.StringSliceVar(&f.fixed, "fixed", nil, "`CANDIDATES` that must be centres, by name or by index from 0")
	f.flags.StringSliceVar(&f.start, "start", nil, "`CANDIDATES` that the search starts from")
	f.addLimitFlags(command, "")

	addCentersFlag(command, &o.FreeCenters, "where centres may stand, as a `WORD`")

	addChoiceFlag(command, &o.Effort, "effort", "how much work to do")
	f.flags.Func("gap", "stop at this proven `GAP`, such as 0.001 or 0.1% (1% at standard effort)", func(text string) (err error) {
		o.Gap, err = parseGap(text)
		if o.Gap >= 1 && !strings.HasSuffix(text, "%") {
			note(fmt.Sprintf("--gap %s means %s; for %[1]s%%, write the percent sign.", text, report.Percent(o.Gap)))
		}
		return err
	})
	f.flags.Func("time-limit", "stop the search after this `TIME`, such as 30s", func(text string) (err error) {
		o.TimeLimit, err = parseTimeLimit(text)
		return err
	})
	addChoiceFlag(command, &o.Algorithm, "algorithm", "the method")
	f.flags.Func("epsilon", "the `NUMBER` ε of the paper's theorems (default: 0.1)", func(text string) (err error) {
		o.Epsilon, err = strconv.ParseFloat(text, 64)
		if err != nil || !(o.Epsilon > 0) {
			return errors.New("expected a number above 0")
		}
		return nil
	})
	f.flags.Var(newDecimalFlag(&o.Seed), "seed", "the number `N` that chooses the random draws")

	addChoiceFlag(command, &o.Kernels, "kernels", "the instruction set")
	addThreadsFlag(command, &o.Threads)
	f.flags.Func("memory", "a budget of this `SIZE`, such as 2GiB (default: from what is free)", func(text string) (err error) {
		o.Memory, err = parseMemory(text)
		return err
	})
}

func addThreadsFlag(command *cobra.Command, threads *int) {
	command.Flags().Var(newDecimalFlag(threads), "threads", "use at most `N` cores (default: all)")
}

// load reads the file, and lets the flags that were given replace what it brings.
func (f *jobFlags) load(ctx context.Context, path string) (*job, error) {
	f.spec.MetricGiven = f.given("metric")
	f.spec.LeanToPoints = f.options.FreeCenters || f.given("metric")
	f.askForColumns(&f.spec)
	j, err := readJob(ctx, path, f.spec)
	if err != nil {
		return nil, err
	}
	fromFile := j.options
	j.options = f.options
	j.options.K = fromFile.K
	j.options.OpeningCosts = fromFile.OpeningCosts
	j.options.Weights = fromFile.Weights
	replaceIf(!f.given("objective"), &j.options.Objective, fromFile.Objective)
	replaceIf(!f.given("round"), &j.options.Round, fromFile.Round)
	if err := f.setLimits(ctx, j, &j.options); err != nil {
		return nil, err
	}

	if j.options.Fixed, err = j.findCandidates("fixed", f.fixed); err != nil {
		return nil, err
	}
	j.options.Start, err = j.findCandidates("start", f.start)
	return j, err
}
