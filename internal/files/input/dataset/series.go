package dataset

import (
	"fmt"
	"math"
	"slices"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/message"
)

// Series of unequal lengths are held as Points, with NaN after the end of the shorter ones.
// A point holds one channel after another, with nothing between them.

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

// Padding returns how many steps are missing at the end of every channel, in a row of some width that
// holds them side by side. It is 0 unless the row's channels end alike.
func Padding(width, channels int, isMissing func(at int) bool) (padding int) {
	if width%channels != 0 {
		return 0
	}
	steps := width / channels
	for ; padding < steps; padding++ {
		for end := steps; end <= width; end += steps {
			if !isMissing(end - 1 - padding) {
				return padding
			}
		}
	}
	return padding
}

// WithoutPadding moves a row's channels together, over the last steps of each, and returns them.
func WithoutPadding[T any](row []T, channels, padding int) []T {
	if padding == 0 {
		return row
	}
	closed := row[:0]
	for channel := range slices.Chunk(row, len(row)/channels) {
		closed = append(closed, channel[:len(channel)-padding]...)
	}
	return closed
}

// CloseUp is WithoutPadding for a row that is padded with NaN. It leaves NaN after what it returns.
func CloseUp(row []float64, channels int) []float64 {
	closed := WithoutPadding(row, channels, Padding(len(row), channels, func(at int) bool { return math.IsNaN(row[at]) }))
	for at := len(closed); at < len(row); at++ {
		row[at] = math.NaN()
	}
	return closed
}

// CloseUpChannels applies CloseUp to every point.
func (p *Points) CloseUpChannels(channels int) {
	for at := 0; channels > 1 && at < p.Len(); at++ {
		CloseUp(p.At(at), channels)
	}
}

// DescribeSeries says how long the series are, given the least and the most numbers in a row.
func DescribeSeries(least, most, channels int) string {
	text := "series of " + message.Count(most/channels, "step")
	if least < most {
		text = fmt.Sprintf("series of %d to %d steps", least/channels, most/channels)
	}
	if channels > 1 {
		text += " in " + message.Count(channels, "channel")
	}
	return text
}

func measureSeries(clients, candidates *Points, spec Spec) (*dualfit.Problem, error) {
	window := dualfit.NoWindow
	if spec.Window != nil {
		window = *spec.Window
	}
	if candidates == clients {
		return dualfit.FromChannels(clients.allSeries(), nil, spec.ChannelCount(), window)
	}
	return dualfit.FromChannels(clients.allSeries(), candidates.allSeries(), spec.ChannelCount(), window)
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
