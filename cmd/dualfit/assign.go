package main

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
	"github.com/dualfit/dualfit/internal/files/resultfile"
	"github.com/dualfit/dualfit/internal/jsonform"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/internal/show/report"
)

type assignCommand struct {
	readFlags
	outputs outputs
}

func newAssignCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "assign FILE RESULT.json",
		Short: "Label new rows with a saved result's centres",
		Long: `Give each row of FILE its nearest centre of a saved result, as CSV.

For a result from points or strings, FILE holds more of them. For one from a matrix
or pairs, FILE holds the new rows' distances to all candidates, or to the centres.

A row beyond the result's --max-distance gets no centre. Its capacities, least
loads and outliers do not apply to new rows.`,
		Example: `  dualfit solve towns.csv -k 8 --out result.json
  dualfit assign new-towns.csv result.json
  dualfit assign new-towns.csv result.json --out labels.csv`,
		Args: takesFiles("FILE", "RESULT.json"),
	}
	var a assignCommand
	command.Flags().SortFlags = false
	a.addLayoutFlags(command)
	a.addSymmetricFlag()
	a.outputs.addFlags(command)
	a.addFormFlags(command)
	setRun(command, a.run)
	return command
}

func (a *assignCommand) run(ctx context.Context, args []string) error {
	if err := a.outputs.check(args...); err != nil {
		return err
	}
	text, err := readResultFile(ctx, args[1])
	if err != nil {
		return err
	}
	saved, err := resultfile.Parse(text)
	if err != nil {
		return badInput{fmt.Errorf("%s: %w", input.DisplayName(args[1]), err)}
	}
	if saved.HasNoAnswer() {
		return refuse(input.DisplayName(args[1]) + ": found a claim that no answer exists, expected a result with centres")
	}
	if saved.Centroids != nil {
		saved.Centers = indicesBelow(len(saved.Centroids))
		saved.CenterCoordinates = saved.Centroids
	}
	j, err := readJob(ctx, args[0], a.specForNewRows(saved))
	if err != nil {
		return err
	}
	if err := a.outputs.checkMap(j); err != nil {
		return err
	}
	return j.data.Guard(func() error { return a.label(ctx, j, saved) })
}

func (a *assignCommand) label(ctx context.Context, j *job, saved *resultfile.Result) error {
	columns, err := j.findCenters(saved)
	if err != nil {
		return err
	}
	j.options = dualfit.Options{}.Asking(saved.ForNewClients())
	if saved.LimitsLoads() {
		note("The result has limits on loads. They do not apply here: each row gets its nearest centre, however full.")
	}
	if saved.Outliers > 0 {
		note("The result has outliers. No row here is one: each gets its nearest centre, however far.")
	}
	labels, err := dualfit.Assign(ctx, j.problem, j.options, columns)
	if err != nil {
		return j.explain(err)
	}
	rows := &report.Rows{
		Names: j.data.ClientNames, CenterNames: saved.CenterNames, Centers: saved.Centers,
		Labels: labels, Distances: j.distances(columns, labels),
	}
	if first := slices.Index(labels, -1); first >= 0 {
		note(fmt.Sprintf("Row %d, counting from 0, is the first that reaches no centre; such rows get none.", j.data.Dropped.Places([]int{first})[0]))
	}
	all := j.withDropped(rows)
	ways := writers{
		text:    all.WriteCSV,
		csv:     all.WriteCSV,
		geoJSON: func(w io.Writer) error { return j.writeMap(w, rows, j.data.Candidates.Pick(columns)) },
		json:    func(w io.Writer) error { return resultfile.WriteJSON(w, assignment(all, saved.Centroids)) },
	}
	if len(a.outputs.files) > 0 {
		ways.text = func(w io.Writer) error {
			_, err := fmt.Fprintf(w, "Labelled %s.\n", report.Count(len(labels), "row"))
			return err
		}
	}
	return a.outputs.write(ways)
}

// specForNewRows asks for the same coordinates, by name where they have names, and for no other file.
func (a *assignCommand) specForNewRows(saved *resultfile.Result) input.Spec {
	spec := a.applyTo(saved.Input.Spec)
	names := saved.Input.ColumnNames
	// These are not taken from the saved result, since in another file they could drop rows, add rows or change distances.
	spec.Skip = a.spec.Skip
	spec.Symmetric = a.spec.Symmetric
	replaceIf(spec.Input == "strings", &spec.Header, a.spec.Header)
	if spec.Input != saved.Input.Input && !a.given("columns") {
		spec.Columns = nil
	}
	switch {
	case spec.Input == "pairs":
		names = saved.CenterNames
	case a.given("columns"):
		names = nil
	}
	spec.TakeDigest = hasOwnCandidates(spec.Input)
	spec.OnlySHA256 = saved.Input.SHA256 != ""
	spec.FirstFileMixed = saved.Input.Mixed
	return spec.ForNewRows(names, saved.Input.Scale)
}

// hasOwnCandidates reports whether a kind of file cannot give distances to another file's candidates.
func hasOwnCandidates(kind string) bool {
	return kind == "orlib-pmed" || kind == "orlib-cap" || kind == "tsplib"
}

// findCenters returns the problem's candidate for each saved centre. For points and strings it
// first replaces the problem with that from the rows to the centres.
func (j *job) findCenters(saved *resultfile.Result) (columns []int, err error) {
	inOrder := indicesBelow(len(saved.Centers))
	_, candidates := j.problem.Dims()
	points := j.data.Clients
	centers := j.data.PointsOfRows(saved.CenterCoordinates)
	if cells := saved.CenterCells; cells != nil {
		centers = &input.Points{Sparse: cells, Dims: cells.Dims}
	}
	switch {
	case centers != nil && points != nil && points.Dims != centers.Dims && j.data.Spec.Metric != input.DTW:
		return nil, refuse(fmt.Sprintf("%s: found %d coordinates, expected %d as the centres have; --columns chooses them", j.file, points.Dims, centers.Dims))
	case centers != nil && points != nil, j.data.Spec.Input == "strings" && saved.CenterNames != nil:
		if saved.CenterStrings != nil && points == nil {
			err = j.data.SetStringCandidates(saved.CenterStrings, saved.CenterNames)
		} else {
			err = j.data.SetCandidates(centers, saved.CenterNames)
		}
		if err != nil {
			return nil, badInput{fmt.Errorf("%s: %w", j.file, err)}
		}
		j.problem = j.data.Problem
		return inOrder, nil
	case points != nil || j.data.Spec.Input == "strings":
		return nil, refuse(j.file + ": found points or strings, expected distances, since the result's centres have no coordinates")
	case hasOwnCandidates(j.data.Spec.Input) && j.data.Digest != saved.Input.Digest:
		return nil, refuse(j.file + ": this file's candidates are not the result's; give the distances to its centres with --input matrix")
	case saved.CenterNames != nil && j.data.CandidateNames != nil:
		return j.findNamedCenters(saved)
	case j.data.Spec.Input == "pairs":
		return nil, refuse(j.file + ": found pairs, expected a matrix, since the result's centres have no names")
	case candidates == saved.Candidates:
		return saved.Centers, nil
	case candidates == len(saved.Centers):
		return inOrder, nil
	}
	return nil, refuse(fmt.Sprintf("%s: found %d columns of distances, expected one for each of %d candidates or of %d centres",
		j.file, candidates, saved.Candidates, len(saved.Centers)))
}

func (j *job) findNamedCenters(saved *resultfile.Result) (columns []int, err error) {
	names := j.data.CandidateNames
	if len(names) == saved.Candidates && slices.EqualFunc(saved.CenterNames, pick.At(names, saved.Centers), sameInJSON) {
		return saved.Centers, nil
	}
	for _, name := range saved.CenterNames {
		column := slices.Index(names, name)
		if column < 0 || slices.Contains(names[column+1:], name) || slices.Contains(columns, column) {
			return nil, refuse(fmt.Sprintf("%s: expected exactly one column of distances to the centre %q", j.file, name))
		}
		columns = append(columns, column)
	}
	return columns, nil
}

func assignment(rows *report.Rows, centroids [][]float64) *resultfile.Assignment {
	a := &resultfile.Assignment{
		Format: resultfile.Format, Centroids: centroids, CenterNames: rows.CenterNames,
		Names: rows.Names, Labels: rows.Labels, Distances: jsonform.Convert[jsonform.Unbounded](rows.Distances),
	}
	replaceIf(centroids == nil, &a.Centers, rows.Centers)
	return a
}
