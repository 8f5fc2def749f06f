package input

import (
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// What [Read] takes and returns. The types are declared below the formats, which fill them in.
type (
	// A Spec says how to read a file.
	Spec = dataset.Spec
	// A Form is the part of a Spec that says how the file was saved.
	Form = dataset.Form
	// A Metric is a distance between points or strings.
	Metric = dataset.Metric
	// A Dataset is a file, read.
	Dataset = dataset.Dataset
	// Points are coordinates in the file's units.
	Points = dataset.Points
	// A Scale standardizes points.
	Scale = dataset.Scale
	// A MixedColumn is one that Gower's distance compares.
	MixedColumn = dataset.MixedColumn
	// Dropped are the rows that --missing drop left out.
	Dropped = dataset.Dropped
	// A Digest tells one input from another.
	Digest = source.Digest
	// A Meter tells another goroutine how much of a file has been read.
	Meter = source.Meter
)

// The metrics that are read in a way of their own.
const (
	Euclidean   = dataset.Euclidean
	Cosine      = dataset.Cosine
	Haversine   = dataset.Haversine
	Hamming     = dataset.Hamming
	Jaccard     = dataset.Jaccard
	Correlation = dataset.Correlation
	DTW         = dataset.DTW
	Gower       = dataset.Gower
	Edit        = dataset.Edit
)

// Degrees is the system of places on the globe.
const Degrees = dataset.Degrees

// MissingWords returns the values of Spec.Missing.
func MissingWords() []string { return dataset.MissingWords() }

// Kinds returns the values of Spec.Input.
func Kinds() []string { return dataset.Kinds() }

// Headers returns the values of Form.Header.
func Headers() []string { return dataset.Headers() }

// Delimiters returns the values of Form.Delimiter.
func Delimiters() []string { return dataset.Delimiters() }

// Decimals returns the values of Form.Decimal.
func Decimals() []string { return dataset.Decimals() }

// PointsOf joins rows. It returns nil unless there are some, all of one length above 0.
func PointsOf(rows [][]float64) *Points { return dataset.PointsOf(rows) }

// DisplayName returns a path as messages give it.
func DisplayName(path string) string { return message.DisplayName(path) }
