package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/resultfile"
	"github.com/dualfit/dualfit/internal/show/plot"
	"github.com/dualfit/dualfit/internal/show/report"
)

type solveCommand struct {
	jobFlags
	outputs outputs
	proof   string
}

func newSolveCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "solve FILE (-k K | --opening-cost F)",
		Short: "Choose centres, and prove a bound on the best possible cost",
		Long: `Choose exactly K centres, or as many as pay for their opening cost.

FILE holds points, strings, a matrix with a row per client and a column per
candidate, or pairs of client and candidate with their distance: as text, xlsx,
Parquet, JSON, GeoJSON, ARFF, FASTA, FPS, .npy or .npz, compressed or not.
- is standard input. One line on standard error says how it was read.

Ctrl-C prints and saves the best answer so far.`,
		Example: `  dualfit solve towns.csv -k 8
  dualfit solve towns.csv -k 8 --out result.json --out labels.csv --plot towns.png
  dualfit solve demand.csv -k 5 --weights population --objective median
  dualfit solve minutes.csv --input matrix --opening-cost 300 --objective median
  dualfit solve trips.csv -k 4 --input pairs --columns tract,store,minutes
  dualfit solve towns.csv -k 8 --effort exact --out result.json
  dualfit solve embeddings.parquet -k 1000 --effort draft --out labels.csv
  dualfit solve towns.csv -k 8 --min-load 240 --capacity 260 --outliers 1%
  dualfit solve towns.csv -k 8 --centers free
  dualfit solve words.txt -k 10 --metric edit`,
		Args: takesFiles("FILE"),
	}
	var s solveCommand
	command.Flags().SortFlags = false
	s.addGoalFlags(command, "choose ")
	s.addFlags(command)
	s.outputs.addFlags(command)
	s.outputs.addPlotFlag(command)
	command.Flags().StringVar(&s.proof, "proof", "", "write to `FILE` the proof that no answer exists, or the tree of\n--effort exact; or none (default: R.proof beside --out R.json, for a tree)")
	s.addFormFlags(command)
	setRun(command, s.run)
	return command
}

func (s *solveCommand) run(ctx context.Context, args []string) error {
	if err := cmp.Or(s.checkGoal(), s.outputs.check(s.inputs(args[0])...)); err != nil {
		return err
	}
	proofPath, err := s.proofPath(s.inputs(args[0]))
	if err != nil {
		return err
	}
	s.spec.TakeDigest = s.outputs.wantJSON() || proofPath != "" // a digest takes time, and only JSON shows it
	s.spec.DeferDigest = true
	job, err := s.load(ctx, args[0])
	if err != nil {
		return err
	}
	if err := s.outputs.checkMap(job); err != nil {
		return err
	}
	if !s.given("k") && job.options.K == 0 && job.options.OpeningCosts == nil {
		return refuse("give the number of centres with -k, or their price with --opening-cost; dualfit sweep can suggest a k")
	}

	proof, err := job.startProof(proofPath)
	if err != nil {
		return err
	}
	defer discardGrowingProof()

	var history []dualfit.Progress
	if len(s.outputs.pictures) > 0 {
		job.options.Progress = func(state dualfit.Progress) {
			if last := len(history) - 1; last < 0 || state.Cost != history[last].Cost || state.LowerBound != history[last].LowerBound {
				history = append(history, state)
			}
		}
	}
	result, err := job.solveInView(ctx)
	if none, ok := errors.AsType[*dualfit.UnservedError](err); ok && none.Result != nil && s.given("proof") && proofPath != "" {
		if failure := job.saveNoAnswer(proofPath, proof, none.Result); failure != nil {
			note("dualfit: " + job.explain(err).Error())
			return failure
		}
	}
	if err != nil {
		return job.explain(err)
	}
	if proofPath != "" && proof == nil {
		note("Nothing was written to " + proofPath + ": there is an answer, and below --effort exact its whole proof is in the result.")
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

// solveInView solves, and keeps the user informed meanwhile.
func (j *job) solveInView(ctx context.Context) (*dualfit.Result, error) {
	bar, options := newBar(), j.options
	watch := newWatch(&options, bar.note)
	stopFollowing := bar.follow(watch.describe)
	timer := time.AfterFunc(patience, watch.sayLongSearch) // one step of a large solve can take long
	result, err := j.solve(ctx, options)
	timer.Stop()
	stopFollowing()
	bar.show(watch.describe())
	bar.clear()
	return result, err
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
			replaceIf(result.Centroids != nil, &answer.Rows.CenterNames, report.CentroidNames(j.data.CentroidsInUnits(result.Centroids, j.options.Fixed)))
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
