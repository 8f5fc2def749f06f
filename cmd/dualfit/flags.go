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
	questionFlags
	// options say how hard to try.
	options dualfit.Options
	start   []string
}

func (f *jobFlags) addFlags(command *cobra.Command) {
	o := &f.options
	f.addQuestionFlags(command, "")
	f.addReadFlags(command)
	f.flags.StringSliceVar(&f.start, "start", nil, "`CANDIDATES` that the search starts from")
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
	f.flags.Func("tolerance", "draft free centres until a round saves this `SHARE` (default: 0.0003)", func(text string) (err error) {
		o.Tolerance, err = strconv.ParseFloat(text, 64)
		if err != nil || !(o.Tolerance > 0) {
			return errors.New("expected a number above 0")
		}
		return nil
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

// inputs returns the names of all the files that may be read.
func (f *jobFlags) inputs(path string) []string {
	return append(f.amountFiles(), path, f.spec.Candidates, f.spec.Weights)
}

// load reads the file, and lets the flags that were given replace what it brings.
func (f *jobFlags) load(ctx context.Context, path string) (*job, error) {
	f.spec.MetricGiven = f.given("metric")
	f.spec.LeanToPoints = f.stated.FreeCenters || f.given("metric")
	f.askForColumns(&f.spec)
	j, err := readJob(ctx, path, f.spec)
	if err != nil {
		return nil, err
	}
	asked, err := f.overlay(ctx, j, j.data.Options.Question())
	if err != nil {
		return nil, err
	}
	j.options = f.options.Asking(asked)
	j.options.Start, err = j.findCandidates("start", f.start)
	return j, err
}
