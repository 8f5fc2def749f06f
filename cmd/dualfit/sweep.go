package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/resultfile"
	"github.com/dualfit/dualfit/internal/jsonform"
	"github.com/dualfit/dualfit/internal/show/plot"
	"github.com/dualfit/dualfit/internal/show/report"
)

type sweepCommand struct {
	jobFlags
	outputs outputs
	ks      string
}

func newSweepCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "sweep FILE -k FROM..TO",
		Short: "Give cost, bound and silhouette for each k, and suggest one",
		Long: `Solve for each k, and suggest the one with the highest mean silhouette.
--gap and --time-limit apply to each k, and the limit once more to the silhouettes.
Ctrl-C prints and saves the rows so far.`,
		Example: `  dualfit sweep towns.csv -k 2..15
  dualfit sweep towns.csv -k 5,10,20,50 --effort fast --plot sweep.svg --out sweep.csv`,
		Args: takesFiles("FILE"),
	}
	var s sweepCommand
	command.Flags().SortFlags = false
	command.Flags().StringVarP(&s.ks, "k", "k", "", "the numbers of centres: a `RANGE` such as 2..30, or a list such as 5,10,20")
	cobra.CheckErr(command.MarkFlagRequired("k"))
	s.addFlags(command)
	s.outputs.addFlags(command)
	s.outputs.addPlotFlag(command)
	s.addFormFlags(command)
	setRun(command, s.run)
	return command
}

func (s *sweepCommand) run(ctx context.Context, args []string) error {
	if s.outputs.wants(geoJSON) {
		return refuse("--out: a sweep has no map; solve writes GeoJSON for one k")
	}
	if err := s.outputs.check(s.inputs(args[0])...); err != nil {
		return err
	}
	job, err := s.load(ctx, args[0])
	if err != nil {
		return err
	}
	_, candidates := job.problem.Dims()
	ks, err := parseKs(s.ks, max(1, len(job.options.Fixed)), candidates)
	if err != nil {
		return err
	}
	bar := newBar()
	var sweep *resultfile.Sweep
	err = job.data.Guard(func() (err error) {
		sweep, err = job.sweep(ctx, ks, bar)
		return err
	})
	bar.clear()
	if err != nil {
		return job.explain(err)
	}
	if last := sweep.Rows[len(sweep.Rows)-1].K; ctx.Err() != nil && last < ks[len(ks)-1] {
		note(fmt.Sprintf("Interrupted after k = %d.", last))
	}
	return s.outputs.write(writers{
		text:    func(w io.Writer) error { return report.WriteSweep(w, sweep) },
		json:    func(w io.Writer) error { return resultfile.WriteJSON(w, sweep) },
		csv:     func(w io.Writer) error { return report.WriteSweepCSV(w, sweep) },
		picture: func(w io.Writer, format plot.Format) error { return plot.Sweep(w, format, sweep) },
	})
}

func (j *job) sweep(ctx context.Context, ks []int, bar *bar) (*resultfile.Sweep, error) {
	sweep := &resultfile.Sweep{Format: resultfile.Format, Objective: j.options.Objective}
	var results []*dualfit.Result
	var noted sync.Once
	noteOnce := func(text string) { noted.Do(func() { bar.note(text) }) } // what is long at one k is long at all
	for at, k := range ks {
		options := j.options
		options.K = k
		watch := newWatch(&options, noteOnce)
		stopFollowing := bar.follow(func() (float64, string) {
			share, text := watch.describe()
			return (float64(at) + share) / float64(len(ks)+1), fmt.Sprintf("k = %d: %s", k, text)
		})
		result, err := dualfit.Solve(ctx, j.problem, options)
		stopFollowing()
		if ctx.Err() != nil && len(results) > 0 {
			break // a half-made answer would distort the comparison
		}
		_, isUnserved := errors.AsType[*dualfit.UnservedError](err)
		if isUnserved && options.Question().HasLimits() && ctx.Err() == nil && (len(results) > 0 || at < len(ks)-1) {
			bar.note(fmt.Sprintf("Left out k = %d: %v.", k, j.explain(err)))
			continue
		}
		if err != nil {
			return nil, fmt.Errorf("at k = %d: %w", k, err)
		}
		results = append(results, result)
		sweep.Rows = append(sweep.Rows, resultfile.SweepRow{
			K: k, Cost: result.Cost, LowerBound: result.LowerBound, Gap: jsonform.Unbounded(result.Gap), Stop: result.Stop,
			Centers: j.data.DroppedCandidates.Places(result.Centers), Centroids: j.data.CentroidsInUnits(result.Centroids, j.options.Fixed),
		})
	}
	bar.show(float64(len(ks))/float64(len(ks)+1), "measuring silhouettes")
	return sweep, j.addSilhouettes(ctx, sweep, results)
}
