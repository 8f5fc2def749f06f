package dataset

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit"
)

// Series of unequal lengths are held as Points, with NaN after the end of the shorter ones.

// Padded joins rows of any lengths in that way. It returns nil if there are no numbers.
func Padded(rows [][]float64) *Points {
	longest := 0
	for _, row := range rows {
		longest = max(longest, len(row))
	}
	if longest == 0 {
		return nil
	}
	p := &Points{Flat: slices.Repeat([]float64{math.NaN()}, len(rows)*longest), Dims: longest}
	for at, row := range rows {
		copy(p.At(at), row)
	}
	return p
}

// Series returns a point without the NaN at its end.
func (p *Points) Series(index int) []float64 {
	series := p.At(index)
	for len(series) > 0 && math.IsNaN(series[len(series)-1]) {
		series = series[:len(series)-1]
	}
	return series
}

func (p *Points) allSeries() [][]float64 {
	all := make([][]float64, p.Len())
	for at := range all {
		all[at] = p.Series(at)
	}
	return all
}

func measureSeries(clients, candidates *Points, window *int) (*dualfit.Problem, error) {
	steps := dualfit.NoWindow
	if window != nil {
		steps = *window
	}
	if candidates == clients {
		return dualfit.FromSeries(clients.allSeries(), nil, steps)
	}
	return dualfit.FromSeries(clients.allSeries(), candidates.allSeries(), steps)
}

// CandidateRows returns some candidates as a result saves them, or nil if they have no coordinates or are sparse.
func (d *Dataset) CandidateRows(indices []int) [][]float64 {
	if d.Candidates != nil && d.Candidates.Sparse != nil {
		return nil
	}
	rows := d.Candidates.Pick(indices)
	if d.Spec.Metric == DTW {
		for at := range rows {
			rows[at] = d.Candidates.Series(indices[at])
		}
	}
	return rows
}

// PointsOfRows undoes CandidateRows. It returns nil for rows that are no points.
func (d *Dataset) PointsOfRows(rows [][]float64) *Points {
	if d.Spec.Metric == DTW {
		return Padded(rows)
	}
	return PointsOf(rows)
}
