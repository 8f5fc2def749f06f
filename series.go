package dualfit

import (
	"fmt"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/check"
	"github.com/dualfit/dualfit/internal/check/measure"
	"github.com/dualfit/dualfit/layout/dtw"
)

// NoWindow lets a warping path stray any number of steps.
const NoWindow = -1

// FromSeries measures time series by dynamic time warping: the root of the least sum of squared
// differences along a path that pairs their steps in order. Series may differ in length.
// Nil candidates are the clients. The series are copied.
//
// For lengths n ≤ m, the path keeps step i of the shorter series and step j of the longer to
// −window ≤ j − i ≤ window + m − n. A window saves time in proportion.
func FromSeries[T Number](clients, candidates [][]T, window int) (*Problem, error) {
	return FromChannels(clients, candidates, 1, window)
}

// FromChannels is [FromSeries] for series with several channels, which share one warping path. A row
// holds its channels one after another, all of one length. A step's squared differences are added up.
func FromChannels[T Number](clients, candidates [][]T, channels, window int) (*Problem, error) {
	if channels < 1 {
		return nil, badField("channels", fmt.Sprintf("found %d, expected 1 or more", channels))
	}
	if window < NoWindow {
		return nil, badField("window", fmt.Sprintf("found %d, expected 0 or more steps", window))
	}
	rows, err := copyBoth(clients, candidates, func(field string, rows [][]float64) error { return checkSeries(field, rows, channels) })
	if err != nil {
		return nil, err
	}
	interleave(rows.Clients, channels)
	interleave(rows.Candidates, channels)
	series := &dtw.Series{Clients: rows.Clients, Candidates: candidatesOf(rows), Symmetric: candidates == nil, Window: window, Channels: channels}
	return fromOwnRows(series.Input(), rows, func(r measure.Rows) check.Distances { return measure.Warping(r, channels, window) })
}

// interleave turns rows that hold one channel after another into rows that hold one step after another.
func interleave(rows [][]float64, channels int) {
	var byChannel []float64
	for _, row := range rows {
		byChannel = append(byChannel[:0], row...)
		steps := len(row) / channels
		for at, x := range byChannel {
			row[at%steps*channels+at/steps] = x
		}
	}
}

// checkSeries refuses series whose squared differences could leave float64's range.
func checkSeries(field string, series [][]float64, channels int) error {
	const most, least = 1e140, 1e-135
	for row, steps := range series {
		if len(steps) == 0 {
			return badRow(field, row, "found no numbers, expected a series of one or more")
		}
		if len(steps)%channels != 0 {
			return badRow(field, row, fmt.Sprintf("found %d numbers, expected %d channels of equal length", len(steps), channels))
		}
		if at := slices.IndexFunc(steps, func(x float64) bool { return !(math.Abs(x) <= most) }); at >= 0 {
			return &InputError{Field: field, Row: row, Column: at, Reason: fmt.Sprintf("found %v, expected a finite number within ±%g", steps[at], most)}
		}
		if size := max(slices.Max(steps), -slices.Min(steps)); size > 0 && size < least {
			return badRow(field, row, fmt.Sprintf("found only numbers within ±%g, whose squares vanish; expected a larger unit", least))
		}
	}
	return nil
}
