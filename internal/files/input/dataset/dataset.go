// Package dataset declares what every format is given, a [Spec], and what it fills in, a [Dataset].
package dataset

import (
	"fmt"
	"slices"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// A Dataset is a file, read.
type Dataset struct {
	Problem *dualfit.Problem
	// Spec reads the same file in the same way again.
	Spec Spec
	// Guessed is where the readers note their guesses. Once the file is read, Spec holds them too.
	Guessed *Guesses
	// Options holds the weights, and what the file brings: Objective, K, OpeningCosts and Round.
	Options dualfit.Options
	// Names are nil where the file has none. Strings are their own names.
	ClientNames, CandidateNames, ColumnNames []string
	// ClientStrings and CandidateStrings are nil unless strings have names other than themselves.
	ClientStrings, CandidateStrings []string
	// Dropped and DroppedCandidates are the rows that --missing drop left out. No other field counts them.
	Dropped, DroppedCandidates Dropped
	// Clients and Candidates are nil unless Spec.Metric gives the distances from
	// coordinates. They are in the file's units, whatever Scale says.
	Clients, Candidates *Points
	// NorthFirst says that two coordinates are titled like latitude and then longitude.
	NorthFirst bool
	// Scale is nil unless Spec.Standardize is set.
	Scale *Scale
	// Mixed is nil unless Spec.Metric is Gower.
	Mixed []MixedColumn
	// Description says in one line how the file was read.
	Description string
	// Digest is empty unless Spec.TakeDigest is set.
	Digest source.Digest

	// Mapping is nil unless Problem or Clients read a file in place.
	Mapping *source.Mapping
}

// EastAndNorth returns a point's two coordinates in the order of a map.
func (d *Dataset) EastAndNorth(point []float64) []float64 {
	if d.Spec.Metric == Haversine || d.NorthFirst {
		return []float64{point[1], point[0]}
	}
	return point
}

// Guard runs work that reads the Problem or the points on this goroutine. If the input is a mapped file
// that shrinks or is written to meanwhile, the result is an error and not a crash.
func (d *Dataset) Guard(work func() error) error { return d.Mapping.Guard(work) }

// FinishDigest takes the digest that Spec.DeferDigest put off, if any. Call it within Guard.
func (d *Dataset) FinishDigest() {
	if digest, deferred := d.Mapping.DeferredDigest(); deferred {
		d.Digest = digest
	}
}

// Close frees a mapped file, after which the Problem and the points must not be used.
func (d *Dataset) Close() error {
	m := d.Mapping
	d.Mapping = nil
	if m == nil {
		return nil
	}
	return m.Unmap()
}

// SetCandidates makes Problem the distances from the clients to other points, which are in
// the file's units, or for strings to these names.
func (d *Dataset) SetCandidates(points *Points, names []string) (err error) {
	d.Candidates = points
	d.CandidateNames = names
	d.DroppedCandidates = Dropped{}
	if d.Spec.Input == "strings" {
		return d.SetStringCandidates(nil, names)
	}
	if err := d.CheckSparse(points); err != nil {
		return err
	}
	return d.Guard(func() error {
		switch d.Spec.Metric {
		case DTW:
			d.Problem, err = measureSeries(d.Clients, points, d.Spec)
		case Gower:
			d.Problem, err = d.measureMixed()
		default:
			d.Problem, err = measurePoints(d.Clients, points, d.Scale, d.Spec.Metric)
		}
		return err
	})
}

func measurePoints(clients, candidates *Points, scale *Scale, metric Metric) (*dualfit.Problem, error) {
	switch {
	case candidates.Dims != clients.Dims:
		return nil, fmt.Errorf("found %s, expected %d as the clients have; --columns chooses them", message.Count(candidates.Dims, "coordinate"), clients.Dims)
	case scale != nil && (len(scale.Mean) != clients.Dims || len(scale.Deviation) != clients.Dims):
		return nil, fmt.Errorf("found %s, expected %d as in the saved scale", message.Count(clients.Dims, "coordinate"), len(scale.Mean))
	case scale == nil:
		if problem, err := measurePacked(clients, candidates, metric); problem != nil || err != nil {
			return problem, err
		}
	}
	if candidates == clients {
		return problemAmong(scale.Apply(clients), dualfit.Metric(metric))
	}
	return problemBetween(scale.Apply(clients), scale.Apply(candidates), dualfit.Metric(metric))
}

func measureStrings(clients, candidates []string, metric Metric) (*dualfit.Problem, error) {
	from := dualfit.FromAlignedStrings
	if metric == Edit {
		from = dualfit.FromStrings
	}
	if slices.Equal(clients, candidates) {
		return from(clients, nil)
	}
	return from(clients, append([]string{}, candidates...)) // nil would mean the clients
}
