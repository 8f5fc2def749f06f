package dualfit

import (
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
)

// A Metric measures the distance between two points. All but [Cosine], [Correlation], [DTW] and
// [Gower] with missing cells obey the triangle inequality, which the paper's factor needs; the bound does not.
type Metric int

// The metrics.
const (
	Euclidean   Metric = iota // the straight line
	Manhattan                 // the sum of the coordinates' differences
	Chebyshev                 // the largest of the coordinates' differences
	Cosine                    // 1 − the cosine of the angle
	Haversine                 // kilometres over the globe, from latitude and longitude in degrees
	Hamming                   // the number of coordinates that differ
	Jaccard                   // of the coordinates that are nonzero in either point, the share that are not in both
	Correlation               // 1 − Pearson's r between the two points' coordinates
	DTW                       // dynamic time warping; [FromSeries] also takes a window
	Gower                     // the mean difference as a share of each column's range; [FromMixed] also takes categories
)

// EditDistance is the least number of characters to insert, delete or replace
// to turn a into b (Levenshtein's distance, a true metric). A character is a
// Unicode code point. To cluster strings, pass it to [FromFunc].
func EditDistance(a, b string) float64 { return metric.Edit(a, b) }

// input describes the distances between points that prepare has returned.
func (m Metric) input(clients, candidates *metric.Vectors) (*layout.Input, error) {
	if _, ofSets := setDistances[m]; ofSets {
		return fromSets(clients, candidates, m)
	}
	p := &points.Points{Clients: clients, Candidates: candidates, Dims: clients.Dims, Pair: metric.SquaredEuclidean}
	squared := false
	switch m {
	case Euclidean:
		squared = metric.SquaresFit(clients.Doubles) && (candidates == clients || metric.SquaresFit(candidates.Doubles))
		if squared {
			p.SquareFactor = 1
		} else {
			p.Pair = metric.Euclidean
			p.Scalar = true
		}
	case Manhattan:
		p.Pair = metric.Manhattan
		p.Norm = kernels.SumOfDifferences
	case Chebyshev:
		p.Pair = metric.Chebyshev
		p.Norm = kernels.LargestDifference
	case Cosine, Correlation:
		p.Finish = metric.CosineFromChord
		p.Unfinish = metric.ChordFromCosine
		p.SquareFactor = metric.CosineFromChord(1)
		p.AbsoluteError = metric.CosineError
		if m == Correlation {
			p.AbsoluteError = metric.CorrelationError
		}
	case Haversine:
		p.Pair = metric.SignedChord
		p.Finish = metric.ArcFromChord
		p.FinishMany = metric.ArcsFromChords
		p.Unfinish = metric.ChordAboveArc
		p.AbsoluteError = metric.ArcError
	}
	return p.Input(squared), nil
}

// prepare checks coordinates and moves them to the space in which the metric is measured.
// It may overwrite them. Errors name the field.
func (m Metric) prepare(field string, given *metric.Vectors) (*metric.Vectors, error) {
	if bad := given.CheckRange(); bad != nil {
		return nil, badPoint(field, bad)
	}
	switch m {
	case Euclidean, Hamming, Jaccard:
		return given, nil
	case Cosine:
		return given, badPoint(field, given.Normalize())
	case Correlation:
		standardized, bad := given.Standardized()
		return standardized, badPoint(field, bad)
	case Haversine:
		sphere, bad := metric.OnSphere(given.Widened().Doubles, given.Dims)
		return &metric.Vectors{Dims: 3, Doubles: sphere}, badPoint(field, bad)
	}
	return given.Widened(), nil
}

// badPoint returns the public error for a fault, or nil if there is none.
func badPoint(field string, bad *metric.Fault) error {
	if bad == nil {
		return nil
	}
	return &InputError{Field: field, Row: bad.Row, Column: bad.Column, Reason: bad.Reason}
}
