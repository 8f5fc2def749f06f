// Package input reads the files that the command takes.
package input

import (
	"bufio"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"os"

	"golang.org/x/text/encoding/unicode"

	"github.com/dualfit/dualfit"
)

// A Spec says how to read a file. Its zero value works it out from the file.
type Spec struct {
	// Input is one of Kinds.
	Input  string         `json:"input"`
	Metric dualfit.Metric `json:"metric"`
	// Columns are the coordinates, and ID names the rows: by name, or by position from 1.
	Columns []string `json:"columns,omitempty"`
	ID      string   `json:"id,omitempty"`
	// Candidates is a file of points.
	Candidates string `json:"candidates,omitempty"`
	// Weights is a column, or a file that ReadNumbers takes.
	Weights string `json:"weights,omitempty"`
	// Digest asks for Dataset.Digest.
	Digest bool `json:"-"`
}

// Kinds returns the values of Spec.Input.
func Kinds() []string {
	return []string{"auto", "points", "matrix", "orlib-pmed", "orlib-cap", "tsplib"}
}

// A Dataset is a file, read.
type Dataset struct {
	Problem *dualfit.Problem
	// Spec reads the same file in the same way again.
	Spec Spec
	// Options holds the weights, and what the file brings: Objective, K, OpeningCosts and Round.
	Options dualfit.Options
	// Names are nil where the file has none.
	ClientNames, CandidateNames, ColumnNames []string
	// Clients and Candidates are coordinates, where Spec.Metric gives the distances from them.
	Clients, Candidates [][]float64
	// Description says in one line how the file was read.
	Description string
	// Digest is the SHA-256 of the file's unpacked bytes, and then of the candidates' file.
	Digest string
}

// An Error is a fault in the user's file. It is a [dualfit.ErrInput].
type Error struct {
	File string
	// Line and Column count from 1, and are 0 where they do not apply.
	Line, Column int
	Reason       string
}

func (e *Error) Error() string {
	place := e.File
	if e.Line > 0 {
		place += fmt.Sprintf(", line %d", e.Line)
	}
	if e.Column > 0 {
		place += fmt.Sprintf(", column %d", e.Column)
	}
	return place + ": " + e.Reason
}

func (e *Error) Unwrap() error { return dualfit.ErrInput }

// A source is an open file, unpacked.
type source struct {
	*bufio.Reader
	name  string
	size  int64 // of a plain file that is not packed, or else -1
	close func() error
}

func (s *source) fault(line, column int, reason string) error {
	return &Error{s.name, line, column, reason}
}

const peekBytes = 1 << 16

// open opens a path, or stdin for "-". What is read also goes to digest, if that is not nil.
func open(path string, stdin io.Reader, digest hash.Hash) (*source, error) {
	s := &source{name: "standard input", size: -1, close: func() error { return nil }}
	if path != "-" || stdin == nil {
		file, err := os.Open(path)
		if err != nil {
			return nil, &Error{File: path, Reason: errors.Unwrap(err).Error()}
		}
		stdin, s.name, s.close = file, path, file.Close
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			s.size = info.Size()
		}
	}
	s.Reader = bufio.NewReaderSize(stdin, peekBytes)
	var plain io.Reader = s.Reader
	if s.startsWith("\x1f\x8b") {
		unpacked, err := gzip.NewReader(s.Reader)
		if err != nil {
			return nil, errors.Join(s.fault(0, 0, err.Error()), s.close())
		}
		plain, s.size = unpacked, -1
	}
	if digest != nil {
		plain = io.TeeReader(plain, digest)
	}
	s.Reader = bufio.NewReaderSize(plain, peekBytes)
	if s.startsWith("\xef\xbb\xbf") {
		_, _ = s.Discard(3) // they were just seen
	}
	if s.startsWith("\xff\xfe") || s.startsWith("\xfe\xff") {
		s.Reader = bufio.NewReaderSize(unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder().Reader(s.Reader), peekBytes)
	}
	return s, nil
}

func (s *source) startsWith(prefix string) bool {
	start, _ := s.Peek(len(prefix))
	return string(start) == prefix
}

// Read reads a file, or stdin for "-".
func Read(path string, stdin io.Reader, spec Spec) (*Dataset, error) {
	var digest hash.Hash
	if spec.Digest {
		digest = sha256.New()
	}
	s, err := open(path, stdin, digest)
	if err != nil {
		return nil, err
	}
	defer s.close()
	d := &Dataset{Spec: spec}
	if err := d.read(s); err != nil {
		return nil, err
	}
	if _, err := io.Copy(io.Discard, s); err != nil { // for the digest, and gzip's checksum
		return nil, s.fault(0, 0, err.Error())
	}
	if d.Spec.Input != "points" && spec.Candidates != "" || d.Clients == nil && spec.Metric != dualfit.Euclidean {
		return nil, s.fault(0, 0, "--candidates and --metric need a table of points, and this was read as "+d.Spec.Input)
	}
	if d.Problem == nil {
		if err := d.measure(s, digest); err != nil {
			return nil, err
		}
	}
	if spec.Weights != "" && d.Options.Weights == nil {
		if d.Options.Weights, err = ReadNumbers(spec.Weights); err != nil {
			return nil, fmt.Errorf("--weights names neither a column nor a good file: %w", err)
		}
	}
	if digest != nil {
		d.Digest = hex.EncodeToString(digest.Sum(nil))
	}
	return d, nil
}

func (d *Dataset) read(s *source) error {
	if d.Spec.Input == "" || d.Spec.Input == "auto" {
		d.Spec.Input = recognise(s)
	}
	switch d.Spec.Input {
	case "orlib-pmed":
		return d.readPMedian(s)
	case "orlib-cap":
		return d.readWarehouses(s)
	case "tsplib":
		return d.readTSPLIB(s)
	case "auto", "points", "matrix":
		if s.startsWith(npyMagic) {
			return d.readNPY(s)
		}
		return d.readTable(s)
	}
	return s.fault(0, 0, fmt.Sprintf("found --input %q, expected one of %q", d.Spec.Input, Kinds()))
}

// measure makes the problem from the coordinates.
func (d *Dataset) measure(s *source, digest hash.Hash) (err error) {
	d.Candidates, d.CandidateNames = d.Clients, d.ClientNames
	if d.Spec.Candidates == "" {
		d.Problem, err = dualfit.FromPoints(d.Clients, d.Spec.Metric)
	} else {
		var other *source
		if other, err = open(d.Spec.Candidates, nil, digest); err != nil {
			return err
		}
		defer other.close()
		sites := Dataset{Spec: Spec{Input: "points", Columns: d.ColumnNames}}
		if err := sites.read(other); err != nil {
			return err
		}
		d.Candidates, d.CandidateNames = sites.Clients, sites.ClientNames
		d.Description += "; candidates: " + sites.Description
		d.Problem, err = dualfit.FromPointsAndCandidates(d.Clients, d.Candidates, d.Spec.Metric)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", s.name, err)
	}
	return nil
}

// ReadNumbers reads a file of weights or opening costs: one column of numbers, with or without a header and names.
func ReadNumbers(path string) ([]float64, error) {
	s, err := open(path, nil, nil)
	if err != nil {
		return nil, err
	}
	defer s.close()
	d := Dataset{Spec: Spec{Input: "points"}}
	if err := d.read(s); err != nil {
		return nil, err
	}
	numbers := make([]float64, len(d.Clients))
	for at, row := range d.Clients {
		if len(row) != 1 {
			return nil, s.fault(0, 0, fmt.Sprintf("found %d columns of numbers, expected one", len(row)))
		}
		numbers[at] = row[0]
	}
	return numbers, nil
}
