package main

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/driver"
)

const usage = `Usage: dualfit-beam SHARD... -k K --out DIR [flags]

Chooses K centres among points in CSV or Parquet shards, labels every point, and proves a
lower bound for centres from a pool of candidates. A SHARD is a file or a quoted pattern.

Beam's own flags (--runner, --endpoint and so on; see --help-beam) choose where it runs.
The default, Prism, listens on every network interface.

`

// options are the command's own flags.
type options struct {
	driver.Job
	json, verbose, helpBeam bool
}

func (o *options) flags() *flag.FlagSet {
	set := new(flag.FlagSet)
	set.IntVar(&o.K, "k", 0, "the number of centres")
	set.StringVar(&o.Out, "out", "", "a `directory` for the output, which the workers can write too")
	set.TextVar(&o.Objective, "objective", dualfit.Means, "the `sum` to minimise: means (squared distances) or median (distances)")
	set.Func("columns", "the coordinates, a `list` of names or positions from 1", func(list string) error {
		o.Format.Columns = strings.Split(list, ",")
		return nil
	})
	set.Func("header", "whether CSV shards start with titles, a `word`: auto (default), yes or no", func(word string) error {
		o.Format.Header = word
		if !slices.Contains([]string{"auto", "yes", "no"}, word) {
			return errors.New("expected auto, yes or no")
		}
		return nil
	})
	set.IntVar(&o.Pool, "pool", 0, "candidates to draw (default and least: 16k + 300)")
	set.IntVar(&o.Summary, "summary", 0, "weighted points in the summary (default: four times the pool, and at least 20000)")
	set.IntVar(&o.Moves, "moves", 8, "the most passes that move the centres")
	set.IntVar(&o.Rounds, "rounds", 4, "the most passes that raise the bound")
	set.Float64Var(&o.Gap, "gap", 0.01, "stop at this proven gap")
	set.Uint64Var(&o.Seed, "seed", 0, "chooses the random draws")
	set.Func("memory", "a budget for solving the summary, a `size` such as 2GiB (default: from what is free)", func(size string) error {
		bytes, err := humanize.ParseBytes(size)
		o.Memory = int64(min(bytes, math.MaxInt64))
		return err
	})
	set.BoolVar(&o.json, "json", false, "print result.json in place of the short report")
	set.BoolVar(&o.verbose, "verbose", false, "print all of Beam's log, not only its warnings")
	set.BoolVar(&o.helpBeam, "help-beam", false, "list every flag, Beam's too")
	return set
}

// parseFlags reads the command line, where Beam keeps its flags too. Shards may stand among them.
func parseFlags() *options {
	o := new(options)
	own := o.flags()
	own.VisitAll(func(f *flag.Flag) { flag.Var(f.Value, f.Name, f.Usage) })
	flag.Usage = func() {
		fmt.Fprint(os.Stderr, usage)
		own.PrintDefaults()
	}
	for flag.Parse(); flag.NArg() > 0; flag.CommandLine.Parse(flag.Args()[1:]) {
		o.Patterns = append(o.Patterns, flag.Arg(0))
	}
	return o
}
