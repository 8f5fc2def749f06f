package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
	"github.com/dualfit/dualfit/internal/files/resultfile"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/internal/show/report"
)

// A job is a file that has been read, and the options to solve it with.
type job struct {
	file     string // as messages name it
	data     *input.Dataset
	problem  *dualfit.Problem
	options  dualfit.Options
	readTime time.Duration
}

// readJob reads a file, and says on standard error how.
func readJob(ctx context.Context, path string, spec input.Spec) (*job, error) {
	began := time.Now()
	stopShowing := showReading(path, &spec)
	data, err := untilInterrupted(ctx, func() (*input.Dataset, error) { return input.Read(path, os.Stdin, spec) })
	stopShowing()
	if err != nil {
		return nil, err
	}
	j := &job{file: input.DisplayName(path), data: data, problem: data.Problem, options: data.Options, readTime: time.Since(began)}
	note(j.file + ": " + data.Description)
	return j, nil
}

// solve is dualfit.Solve, with an error in place of an answer from a mapped file that changed meanwhile.
func (j *job) solve(ctx context.Context, options dualfit.Options) (result *dualfit.Result, err error) {
	err = j.data.Guard(func() error {
		result, err = dualfit.Solve(ctx, j.problem, options)
		return err
	})
	return result, err
}

// explain puts the library's errors in the command's terms.
func (j *job) explain(err error) error {
	if bad, ok := errors.AsType[*dualfit.InputError](err); ok && bad.Row >= 0 && bad.Column >= 0 {
		return fmt.Errorf("%s: %w (rows and columns count from 0)", j.file, err)
	}
	if unserved, ok := errors.AsType[*dualfit.UnservedError](err); ok && unserved.Client >= 0 && j.clientNames() != nil {
		return fmt.Errorf("%w (client %d is %.60q)", err, unserved.Client, j.clientNames()[unserved.Client])
	}
	switch {
	case errors.Is(err, dualfit.ErrMemory):
		return fmt.Errorf("%w; --memory sets the budget", err)
	case errors.Is(err, context.Canceled):
		return errInterrupted
	}
	return err
}

// candidatesAreClients reports whether the distances are those among one set of things.
func (j *job) candidatesAreClients() bool {
	clients, candidates := j.problem.Dims()
	rows, columns := j.data.ClientNames, j.data.CandidateNames
	return clients == candidates && j.data.Spec.Candidates == "" && j.data.Spec.Input != "orlib-cap" &&
		(rows == nil || columns == nil || slices.Equal(rows, columns))
}

func (j *job) candidateNames() []string {
	if j.data.CandidateNames == nil && j.candidatesAreClients() {
		return j.data.ClientNames
	}
	return j.data.CandidateNames
}

func (j *job) candidateOwners() input.Owners {
	_, candidates := j.problem.Dims()
	return input.Owners{Names: j.candidateNames(), Count: candidates, Dropped: j.data.DroppedCandidates}
}

// distances returns each client's distance to its centre.
func (j *job) distances(centers, labels []int) []float64 {
	q := j.options.Question()
	distances := make([]float64, len(labels))
	for client, label := range labels {
		distances[client] = report.DistanceToCenter(j.problem, &q, client, centers, label)
	}
	return distances
}

func (j *job) rows(result *dualfit.Result) *report.Rows {
	return &report.Rows{
		Names: j.data.ClientNames, CenterNames: pick.At(j.candidateNames(), result.Centers),
		Centers: j.data.DroppedCandidates.Places(result.Centers), Labels: result.Labels, Distances: j.distances(result.Centers, result.Labels),
		Loads: result.Loads, Outliers: report.Outliers(j.options.Question(), result.Labels),
	}
}

func (j *job) record(result *dualfit.Result) *resultfile.Result {
	began := time.Now()
	j.data.FinishDigest()
	digestTime := time.Since(began)
	record := resultfile.New(j.problem, j.options, result)
	record.Input = resultfile.Input{Spec: j.data.Spec, ColumnNames: j.data.ColumnNames, Scale: j.data.Scale, Mixed: j.data.Mixed, Digest: j.data.Digest}
	record.Input.HasCoordinates = record.HasNoAnswer() && j.data.Clients != nil
	record.CenterNames = pick.At(j.candidateNames(), result.Centers)
	record.CenterCoordinates = j.data.CandidateRows(result.Centers)
	record.CenterCells = j.data.CandidateCells(result.Centers)
	record.CenterStrings = pick.At(j.data.CandidateStrings, result.Centers)
	record.Centroids = j.data.CentroidsInUnits(result.Centroids, j.options.Fixed)
	record.Seconds.Read = (j.readTime + digestTime).Seconds()
	record.AddDropped(j.data.Dropped, j.data.DroppedCandidates)
	return record
}
