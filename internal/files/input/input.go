// Package input reads the files that the command takes. docs/input.md gives its rules.
//
// A [source] unpacks a file. Arrays, PHYLIP, strings and the benchmark formats have a
// reader each. Delimited text, workbooks and Parquet all become [rows], and those
// become a triangle or a [table], which holds points, a matrix or pairs.
//
// A reader never guesses in silence: it refuses, or it leaves a remark for the description.
package input

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/dualfit/dualfit"
)

// A Dataset is a file, read.
type Dataset struct {
	Problem *dualfit.Problem
	// Spec reads the same file in the same way again.
	Spec Spec
	// Options holds the weights, and what the file brings: Objective, K, OpeningCosts and Round.
	Options dualfit.Options
	// Names are nil where the file has none. Strings are their own names.
	ClientNames, CandidateNames, ColumnNames []string
	// Clients and Candidates are nil unless Spec.Metric gives the distances from
	// coordinates. They are in the file's units, whatever Scale says.
	Clients, Candidates *Points
	// Scale is nil unless Spec.Standardize is set.
	Scale *Scale
	// Description says in one line how the file was read.
	Description string
	// Digest is empty unless Spec.TakeDigest is set.
	Digest Digest

	mapping *mapping
}

// Read reads a file, or stdin for "-". A .npy matrix may stay mapped until [Dataset.Close].
func Read(path string, stdin io.Reader, spec Spec) (*Dataset, error) {
	if err := spec.settle(); err != nil {
		return nil, err
	}
	d, sum := &Dataset{Spec: spec}, newDigester(spec)
	err := d.readFile(path, stdin, sum)
	if err == nil && d.Problem == nil {
		err = d.measure(DisplayName(path), sum)
	}
	if err == nil && d.Spec.Weights != "" && d.Options.Weights == nil && !spec.others {
		err = d.readWeights()
	}
	if err == nil && spec.OpeningCost != "" && !spec.others && (d.Clients == nil || d.Options.OpeningCosts == nil) {
		err = badFlag("opening-cost", fmt.Sprintf("found %.80q, which is no number, no file, and no column beside the candidates' coordinates", spec.OpeningCost))
	}
	if err != nil {
		_ = d.Close() // the first fault says more
		return nil, err
	}
	d.Digest = sum.digest()
	return d, nil
}

func (d *Dataset) readFile(path string, stdin io.Reader, sum *digester) error {
	return withSource(path, stdin, sum, func(s *source) error {
		if err := d.readSource(s); err != nil {
			return err
		}
		if d.Spec.Skip > 0 && s.tookSkip {
			s.remark("skipped " + count(d.Spec.Skip, "line") + " at the top")
		}
		d.Description = strings.Join(append([]string{d.Description}, s.remarks...), "; ")
		return d.checkFlags(s)
	})
}

func (d *Dataset) readSource(s *source) error {
	switch {
	case s.startsWith(npyMagic):
		return d.readNPY(s)
	case s.startsWith(zipMagic) && isArchiveOfArrays(s):
		return d.readNPZ(s)
	case isBinaryTable(s):
		return withRows(s, d.Spec, d.readRows)
	}
	text, err := newLines(s, d.Spec)
	if err != nil {
		return err
	}
	if d.Spec.Input == "strings" {
		return d.readStrings(text)
	}
	text.skipComments()
	if d.Spec.Input == "auto" {
		d.Spec.Input = recogniseBenchmark(text)
	}
	switch {
	case d.Spec.Input == "orlib-pmed":
		return d.readPMedian(text)
	case d.Spec.Input == "orlib-cap":
		return d.readWarehouses(text)
	case d.Spec.Input == "tsplib":
		return d.readTSPLIB(text)
	case d.Spec.mayBe("matrix") && d.Spec.Columns == nil && isPHYLIP(text):
		return d.readPHYLIP(text)
	}
	return d.readRows(textRows(text, d.Spec))
}

func (d *Dataset) readRows(r *rows) error {
	if !d.Spec.mayBe("points", "matrix", "pairs") {
		return r.fault(0, 0, "found a table, expected text for --input "+d.Spec.Input)
	}
	if err := r.takeSample(d.Spec); err != nil {
		return err
	}
	if d.Spec.mayBe("matrix") && d.Spec.Columns == nil {
		if start, found := findTriangle(r, d.Spec); found {
			return d.readTriangle(r, start)
		}
	}
	t, err := readTable(r, d.Spec)
	if err != nil {
		return err
	}
	if d.Spec.Input == "auto" {
		if d.Spec.Input, err = t.kind(); err != nil {
			return err
		}
	}
	switch d.Spec.Input {
	case "pairs":
		return d.takePairs(t)
	case "matrix":
		return d.takeMatrix(t)
	}
	return d.takePoints(t)
}

// checkFlags refuses a flag that this kind of file would otherwise ignore.
func (d *Dataset) checkFlags(s *source) error {
	spec, flag := d.Spec, ""
	switch {
	case spec.others:
	case spec.Candidates != "" && d.Problem != nil:
		flag = "--candidates"
	case spec.Metric != Euclidean && d.Problem != nil:
		flag = "--metric"
	case spec.Standardize && d.Clients == nil:
		flag = "--standardize"
	case spec.Symmetric && !spec.mayBe("matrix", "pairs"):
		flag = "--symmetric"
	case spec.Columns != nil && !s.tookColumns:
		flag = "--columns"
	case spec.ID != "" && !s.tookID:
		flag = "--id"
	case spec.Skip > 0 && !s.tookSkip:
		flag = "--skip"
	}
	if flag != "" {
		return s.fault(0, 0, fmt.Sprintf("%s does not apply to this file, which was read as %s", flag, spec.Input))
	}
	return nil
}

// measure makes the problem from points or strings, and the candidates' file if there is one.
func (d *Dataset) measure(file string, sum *digester) error {
	sites := d
	if d.Spec.Candidates != "" {
		sites = &Dataset{Spec: d.Spec.forCandidates(d.ColumnNames)}
		if err := sites.readFile(d.Spec.Candidates, nil, sum); err != nil {
			return err
		}
		d.Description += "; candidates from " + d.Spec.Candidates + ": " + sites.Description
		d.Options.OpeningCosts = sites.Options.OpeningCosts
	}
	if d.Spec.Standardize {
		d.Scale = cmp.Or(d.Spec.scale, scaleOf(d.Clients))
		d.Description += "; standardized"
	}
	if err := d.SetCandidates(sites.Clients, sites.ClientNames); err != nil {
		return &Error{File: cmp.Or(d.Spec.Candidates, file), Reason: err.Error()}
	}
	return nil
}

// SetCandidates makes Problem the distances from the clients to other points, which are in
// the file's units, or for strings to these names.
func (d *Dataset) SetCandidates(points *Points, names []string) (err error) {
	d.Candidates, d.CandidateNames = points, names
	if d.Spec.Input == "strings" {
		d.Problem, err = measureStrings(d.ClientNames, names, d.Spec.Metric)
	} else {
		d.Problem, err = measurePoints(d.Clients, points, d.Scale, d.Spec.Metric)
	}
	return err
}
