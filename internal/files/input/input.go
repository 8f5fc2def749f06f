// Package input reads the files that the command takes. docs/input.md gives the rules for users,
// and docs/design/input.md the packages below this one.
//
// [Read] opens a source and hands it to the first of the [formats] that recognises it. Delimited text, workbooks
// and Parquet all give rows of cells, which package table reads as points, a matrix or pairs.
//
// A reader never guesses in silence: it refuses, or it leaves a remark for the description.
package input

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// Read reads a file, or stdin for "-". A .npy matrix may stay mapped until [Dataset.Close].
func Read(path string, stdin io.Reader, spec Spec) (*Dataset, error) {
	if err := spec.Normalize(); err != nil {
		return nil, err
	}
	d, err := read(path, stdin, spec)
	if err != nil && spec.Guesses != nil && path != "-" {
		// The guesses may be about another file, which its digest shows better than this fault does.
		spec.Guesses = nil
		if other, otherErr := read(path, stdin, spec); otherErr == nil {
			return other, nil
		}
	}
	return d, err
}

func read(path string, stdin io.Reader, spec Spec) (*Dataset, error) {
	var sum *source.Digester
	if spec.TakeDigest {
		sum = source.NewDigester(spec.OnlySHA256)
	}
	d := &Dataset{Spec: spec}
	err := readFile(d, path, stdin, sum)
	err = cmp.Or(d.Spec.CheckSeriesFlags(), err)
	if err == nil && d.Problem == nil {
		err = measure(d, message.DisplayName(path), sum)
	}
	if err == nil && d.Spec.Weights != "" && d.Options.Weights == nil && !spec.SecondFile {
		err = readWeights(d)
	}
	if err == nil && spec.OpeningCost != "" && !spec.SecondFile && (d.Clients == nil || d.Options.OpeningCosts == nil) {
		err = message.BadFlag("opening-cost", fmt.Sprintf("found %.80q, which is no number, no file, and no column beside the candidates' coordinates", spec.OpeningCost))
	}
	if err == nil {
		err = checkLoadColumns(d)
	}
	if err != nil {
		_ = d.Close() // the first fault says more
		return nil, err
	}
	d.Digest = sum.Digest()
	d.Spec.Guesses = d.Guessed
	return d, nil
}

func readFile(d *Dataset, path string, stdin io.Reader, sum *source.Digester) error {
	return source.With(path, stdin, sum, d.Spec.Meter, func(s *source.Source) error {
		if err := readSource(d, s); err != nil {
			return err
		}
		if d.Clients != nil && d.Clients.Dims == 2 && d.Spec.Metric == Haversine && !d.Guessed.Radians {
			err := d.Guard(func() error {
				s.Remark(guess.RadiansHint(d.Clients))
				return nil
			})
			if err != nil {
				return err
			}
		}
		if d.Spec.Similarity != nil {
			s.Remark(fmt.Sprintf("each distance is %v less the similarity", *d.Spec.Similarity))
		}
		if d.Dropped.Rows != nil {
			s.Remark(describeDropped(d.Dropped))
		}
		d.Guessed.Revised = s.Revised || d.Spec.Similarity != nil || d.Dropped.Rows != nil
		if d.Spec.Skip > 0 && s.UsedSkip {
			s.Remark("skipped " + message.Count(d.Spec.Skip, "line") + " at the top")
		}
		d.Description = strings.Join(append([]string{d.Description}, s.Remarks...), "; ")
		return checkFlags(d, s)
	})
}

// checkFlags refuses a flag that this kind of file would otherwise ignore.
func checkFlags(d *Dataset, s *source.Source) error {
	spec, flag := d.Spec, ""
	switch {
	case spec.Similarity != nil && !spec.MayBe("matrix", "pairs"):
		flag = "--similarity"
	case spec.SecondFile:
	case spec.DropsMissing() && spec.Input != "points":
		flag = "--missing"
	case spec.Candidates != "" && d.Problem != nil:
		flag = "--candidates"
	case spec.Metric != Euclidean && d.Problem != nil:
		flag = "--metric"
	case spec.Standardize && d.Clients == nil:
		flag = "--standardize"
	case spec.Symmetric && !spec.MayBe("matrix", "pairs"):
		flag = "--symmetric"
	case spec.Columns != nil && !s.UsedColumns:
		flag = "--columns"
	case len(spec.Categorical) > 0 && d.Mixed == nil:
		flag = "--categorical"
	case spec.ID != "" && !s.UsedID:
		flag = "--id"
	case spec.Skip > 0 && !s.UsedSkip:
		flag = "--skip"
	}
	if flag != "" {
		return s.Fault(0, 0, fmt.Sprintf("%s does not apply to this file, which was read as %s", flag, spec.Input))
	}
	return nil
}

// measure makes the problem from points or strings, and the candidates' file if there is one.
func measure(d *Dataset, file string, sum *source.Digester) error {
	sites := d
	if d.Spec.Candidates != "" {
		sites = &Dataset{Spec: d.Spec.ForCandidates(d.ColumnNames)}
		sites.Spec.FirstFileGuesses = d.Guessed
		sites.Spec.FirstFileMixed = d.Mixed
		if d.Spec.Guesses != nil {
			sites.Spec.Guesses = d.Spec.Guesses.Candidates
		}
		if err := readFile(sites, d.Spec.Candidates, nil, sum); err != nil {
			return err
		}
		d.Guessed.Candidates = sites.Guessed
		if sites.Mixed != nil {
			d.Mixed = sites.Mixed // with the categories that only candidates have
		}
		d.Description += "; candidates from " + d.Spec.Candidates + ": " + sites.Description
		d.Options.OpeningCosts = sites.Options.OpeningCosts
		d.Options.Capacities, d.Options.MinLoads = sites.Options.Capacities, sites.Options.MinLoads
	}
	if err := d.CheckSparse(sites.Clients); err != nil {
		return err
	}
	if d.Spec.Standardize {
		d.Scale = cmp.Or(d.Spec.FirstFileScale, dataset.ScaleOf(d.Clients))
		d.Description += "; standardized"
	}
	var err error
	if d.Spec.Input == "strings" {
		err = d.SetStringCandidates(sites.ClientStrings, sites.ClientNames)
	} else {
		err = d.SetCandidates(sites.Clients, sites.ClientNames)
	}
	if err != nil {
		return &message.Error{File: cmp.Or(d.Spec.Candidates, file), Reason: err.Error()}
	}
	d.DroppedCandidates = sites.Dropped
	return nil
}
