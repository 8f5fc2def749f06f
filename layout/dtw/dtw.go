// Package dtw computes costs between time series by dynamic time warping. The distance is no
// metric, so every pair is computed: [warp.Lanes] pairs at a time, one to a lane.
//
// It is an implementation detail of package dualfit and may change.
package dtw

import (
	"math"
	"sync"

	"github.com/dualfit/dualfit/layout"
)

// Series are the clients and the candidates. Each has at least one step, and holds one step after
// another, with a number for each channel.
//
// A pair's value is the least sum of squared differences along a warping path. It is read off
// a table with a row for each step of one series and a column for each step of the other.
type Series struct {
	Clients, Candidates [][]float64
	// Symmetric says that the candidates are the clients.
	Symmetric bool
	// Window is how many steps a path may stray, beyond the difference of the two lengths.
	// It is negative if there is no limit.
	Window int
	// Channels is 1 or more. They share one path.
	Channels int

	panels sync.Pool // of *panel
}

// Input returns the series as an input of squared distances.
func (s *Series) Input() *layout.Input {
	rows, columns := longest(s.Clients)/s.Channels, longest(s.Candidates)/s.Channels
	allowed := bandOf(s.Window, rows, columns)
	cells := float64(rows) * float64(min(columns, allowed.behind+allowed.ahead+1))
	in := &layout.Input{
		Clients: len(s.Clients), Candidates: len(s.Candidates), Value: s.Value, Squared: true, Source: s, Symmetric: s.Symmetric,
		Error: layout.Error{Terms: rows + columns + s.Channels - 1},
		Work:  layout.Work{Pair: 50 + float64(float64(2+s.Channels)*cells), Block: 5 + float64(0.05*float64(1+s.Channels)*cells)},
	}
	if s.Symmetric {
		in.Order = byLength(s.Clients)
	}
	return in
}

// IsWhole is part of layout.Source.
func (s *Series) IsWhole(layout.Rule) bool { return false }

func longest(series [][]float64) (numbers int) {
	for _, one := range series {
		numbers = max(numbers, len(one))
	}
	return numbers
}

// A band holds the cells of a table that a path may visit: in row r, the columns from
// r − behind to r + ahead.
type band struct{ behind, ahead int }

func bandOf(window, rows, columns int) band {
	if window < 0 || window > rows+columns {
		window = rows + columns
	}
	return band{behind: window + max(0, rows-columns), ahead: window + max(0, columns-rows)}
}

// span returns the first column of a row that is in the band, and the one after the last.
func (b band) span(row, columns int) (from, to int) {
	return max(0, row-b.behind), min(columns, row+b.ahead+1)
}

// Value measures one pair. It gives the same bits as the kernels.
func (s *Series) Value(client, candidate int) float64 {
	a, b, channels := s.Clients[client], s.Candidates[candidate], s.Channels
	rows, columns := len(a)/channels, len(b)/channels
	allowed := bandOf(s.Window, rows, columns)
	// sums holds one row of the table, after a cell for the column before the first.
	sums := layout.Filled(1+columns, math.Inf(1))
	sums[0] = 0
	for row := range rows {
		x := a[row*channels:][:channels]
		from, to := allowed.span(row, columns)
		diagonal, left := sums[from], math.Inf(1)
		sums[from] = left
		for column := from; column < to; column++ {
			above := sums[column+1]
			left = squaredGap(x, b[column*channels:]) + min(above, diagonal, left)
			sums[column+1] = left
			diagonal = above
		}
	}
	return sums[columns]
}

// squaredGap adds up the squared gaps between a step and the first of some others.
func squaredGap(x, steps []float64) (sum float64) {
	for channel, y := range steps[:len(x)] {
		sum += float64((x[channel] - y) * (x[channel] - y))
	}
	return sum
}
