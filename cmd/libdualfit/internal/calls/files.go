package calls

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/outfile"
	"github.com/dualfit/dualfit/internal/files/resultfile"
	"github.com/dualfit/dualfit/internal/show/report"
)

// forms are the ways to show a result. They are the command's own.
var forms = map[string]func(*request, io.Writer) error{"report": writeReport, "json": writeJSON, "csv": writeCSV}

func show(_ context.Context, r *request, c *call) error {
	write, ok := forms[r.Form]
	if !ok {
		return badInput("form", fmt.Sprintf("found %.40q, expected report, json or csv", r.Form))
	}
	var text bytes.Buffer
	if err := write(r, &text); err != nil {
		return err
	}
	if path := r.arrays.bytes("path"); path != nil {
		return asFileError(outfile.Replace(string(path), text.Bytes()))
	}
	c.reply.addBytes("text", text.Bytes())
	return nil
}

// rows says which centre serves each client. Free centres go by their positions.
func (r *request) rows() (*report.Rows, error) {
	rows := &report.Rows{
		Names: r.Names, CenterNames: r.CenterNames,
		Centers: r.Result.Centers, Labels: r.Result.Labels, Distances: copied[float64](r.arrays["distances"]),
		Loads: r.Result.Loads, Outliers: report.Outliers(r.Options.Question(), r.Result.Labels),
	}
	if r.Result.Centroids != nil {
		rows.Centers = indicesBelow(len(r.Result.Centroids))
	}
	switch {
	case r.Result.Stop == dualfit.StopInfeasible:
		return nil, badInput("result", "found a claim that no answer exists, expected a result with centres")
	case len(rows.Distances) != len(rows.Labels):
		return nil, badInput("distances", fmt.Sprintf("found %d, expected one for each of %d labels", len(rows.Distances), len(rows.Labels)))
	case slices.ContainsFunc(rows.Labels, func(label int) bool { return label >= len(rows.Centers) }):
		return nil, badInput("labels", fmt.Sprintf("found one that is past the last of %d centres", len(rows.Centers)))
	}
	return rows, nil
}

// writeReport gives only the summary of a result that has no distances, as the command's verify does.
func writeReport(r *request, w io.Writer) error {
	if _, ok := r.arrays["distances"]; !ok {
		_, err := io.WriteString(w, report.Summary(r.Options, &r.Result))
		return err
	}
	rows, err := r.rows()
	if err != nil {
		return err
	}
	shown := r.Result
	shown.Centers = rows.Centers
	if shown.Centroids != nil {
		rows.CenterNames = report.CentroidNames(shown.Centroids)
	}
	answer := report.Answer{Options: r.Options, Result: &shown, Rows: *rows}
	return answer.Write(w)
}

func writeCSV(r *request, w io.Writer) error {
	rows, err := r.rows()
	if err != nil {
		return err
	}
	return rows.WriteCSV(w)
}

func writeJSON(r *request, w io.Writer) error {
	record := resultfile.New(nil, r.Options, &r.Result)
	record.Clients = r.Clients
	record.Candidates = r.Candidates
	record.Input = r.Input
	record.CenterNames = r.CenterNames
	record.CenterStrings = r.CenterStrings
	record.CenterCells = r.CenterCells
	if array, ok := r.arrays["center_coordinates"]; ok {
		centers := input.Dataset{Spec: r.Input.Spec, Candidates: &input.Points{Flat: copied[float64](array), Dims: array.width()}}
		record.CenterCoordinates = centers.CandidateRows(indicesBelow(array.Rows))
	}
	return resultfile.WriteJSON(w, record)
}

func load(_ context.Context, r *request, c *call) error {
	saved, err := resultfile.Parse(r.arrays.bytes("file"))
	if err != nil {
		return badInput("result", err.Error())
	}
	out := &c.reply
	out.setResult(*saved.Claims())
	out.addRows("center_coordinates", dataset.Padded(saved.CenterCoordinates).Rows())
	out.Options = new(saved.Options())
	out.Input = &saved.Input
	out.Clients = saved.Clients
	out.Candidates = saved.Candidates
	out.CenterNames = saved.CenterNames
	out.CenterStrings = saved.CenterStrings
	out.CenterCells = saved.CenterCells
	return nil
}
