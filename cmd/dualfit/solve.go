package main

import (
	"context"
	"errors"
	"io"
	"sync"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/resultfile"
	"github.com/dualfit/dualfit/internal/show/plot"
	"github.com/dualfit/dualfit/internal/show/report"
)

type solveCommand struct {
	jobFlags
	outputs     outputs
	openingCost string
	proof       string
}

func newSolveCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "solve FILE (-k K | --opening-cost F)",
		Short: "Choose centres, and prove a bound on the best possible cost",
		Long: `Choose exactly K centres, or as many as pay for their opening cost.

FILE holds points, strings, a matrix with a row per client and a column per
candidate, or pairs of client and candidate with their distance: as text, xlsx,
Parquet, JSON, GeoJSON, ARFF, FASTA, .npy or .npz, compressed or not. - is
standard input. One line on standard error says how it was read.

Ctrl-C prints and saves the best answer so far.`,
		Example: `  dualfit solve towns.csv -k 8
  dualfit solve towns.csv -k 8 --out result.json --out labels.csv --plot towns.png
  dualfit solve demand.csv -k 5 --weights population --objective median
  dualfit solve minutes.csv --input matrix --opening-cost 300 --objective median
  dualfit solve trips.csv -k 4 --input pairs --columns tract,store,minutes
  dualfit solve towns.csv -k 8 --effort exact --out result.json
  dualfit solve towns.csv -k 8 --min-load 240 --capacity 260 --outliers 1%
  dualfit solve towns.csv -k 8 --centers free
  dualfit solve words.txt -k 10 --metric edit`,
		Args: takesFiles("FILE"),
	}
	var s solveCommand
	command.Flags().SortFlags = false
	command.Flags().VarP(newDecimalFlag(&s.options.K), "k", "k", "choose exactly `K` centres, fixed ones included")
	command.Flags().StringVar(&s.openingCost, "opening-cost", "", "leave the number of centres free, at the price `F`: a number,\na file with one cost per candidate, or a column of the candidates")
	s.addFlags(command)
	s.outputs.addFlags(command)
	s.outputs.addPlotFlag(command)
	command.Flags().StringVar(&s.proof, "proof", "", "with --effort exact, write the tree to `FILE`, or none\n(default: R.proof beside --out R.json)")
	s.addFormFlags(command)
	setRun(command, s.run)
	return command
}

func (s *solveCommand) run(ctx context.Context, args []string) error {
	if s.given("k") && s.given("opening-cost") {
		return refuse("found both -k and --opening-cost, expected one of them")
	}
	if err := s.outputs.check(args[0], s.spec.Candidates, s.spec.Weights, s.openingCost, s.capacity, s.minLoad, s.demand); err != nil {
		return err
	}
	proofPath, err := s.proofPath(args[0], s.spec.Candidates, s.spec.Weights, s.openingCost, s.demand)
	if err != nil {
		return err
	}
	s.spec.TakeDigest = s.outputs.wantJSON() // a digest takes time, and only JSON shows it
	s.spec.DeferDigest = true
	replaceIf(namesColumn(s.openingCost), &s.spec.OpeningCost, s.openingCost)
	job, err := s.load(ctx, args[0])
	if err != nil {
		return err
	}
	if err := s.outputs.checkMap(job); err != nil {
		return err
	}
	if err := s.setGoal(ctx, job); err != nil {
		return err
	}

	proof, err := job.startProof(proofPath)
	if err != nil {
		return err
	}
	defer discardGrowingProof()

	var history []dualfit.Progress
	bar := newBar()
	job.options.PassProgress = bar.showPass
	if bar != nil || len(s.outputs.pictures) > 0 {
		job.options.Progress = func(state dualfit.Progress) {
			bar.showSolve(shareDone(job.options, state), "", state)
			if last := len(history) - 1; last < 0 || state.Cost != history[last].Cost || state.LowerBound != history[last].LowerBound {
				history = append(history, state)
			}
		}
	}
	stopWarning := warnOfLongSearch(&job.options, bar)
	result, err := job.solve(ctx, job.options)
	stopWarning()
	bar.clear()
	if err != nil {
		return job.explain(err)
	}
	// The text report includes the warnings. With --json it is not printed, so they go to standard error.
	if s.outputs.json {
		for _, warning := range report.Warnings(job.options, result) {
			note(warning)
		}
	}
	ways, err := job.writers(result, history)
	if err != nil {
		return err
	}
	return job.data.Guard(func() error { return errors.Join(proof.commit(), s.outputs.write(ways)) })
}

// setGoal lets -k or --opening-cost replace what the file brings.
func (s *solveCommand) setGoal(ctx context.Context, job *job) (err error) {
	switch {
	case s.given("k"):
		job.options.K = s.options.K
		job.options.OpeningCosts = nil
	case s.given("opening-cost") && s.spec.OpeningCost == "":
		job.options.K = 0
		job.options.OpeningCosts, err = untilInterrupted(ctx, func() ([]float64, error) { return job.parseOpeningCosts(s.openingCost) })
	case job.options.K == 0 && job.options.OpeningCosts == nil:
		return refuse("give the number of centres with -k, or their price with --opening-cost; dualfit sweep can suggest a k")
	}
	return err
}

// writers returns the ways to write a result. Each computes what it needs only when it is called.
func (j *job) writers(result *dualfit.Result, history []dualfit.Progress) (writers, error) {
	view, shown, err := j.asCandidates(result)
	rows := sync.OnceValue(func() *report.Rows { return view.rows(shown) })
	record := sync.OnceValue(func() *resultfile.Result { return j.record(result) })
	return writers{
		text: func(w io.Writer) error {
			answer := report.Answer{Options: j.options, Result: shown, Rows: *rows()}
			answer.Rows.Names = j.clientNames()
			replaceIf(result.Centroids != nil, &answer.Rows.CenterNames, report.CentroidNames(j.data.CentroidsInUnits(result.Centroids)))
			return answer.Write(w)
		},
		json:    func(w io.Writer) error { return resultfile.WriteJSON(w, record()) },
		csv:     func(w io.Writer) error { return j.withDropped(rows()).WriteCSV(w) },
		geoJSON: func(w io.Writer) error { return j.writeMap(w, rows(), view.data.Candidates.Pick(shown.Centers)) },
		picture: func(w io.Writer, format plot.Format) error {
			return view.picture(shown, rows(), history).Draw(w, format)
		},
	}, err
}
