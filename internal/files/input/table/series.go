package table

import (
	"fmt"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// In a table of series, a row may end early, or go on past the width that the sample showed.

// keepTail keeps the steps that the row to come has past the table's width.
func (t *table) keepTail(row *cells.Row) error {
	end := len(row.Cells)
	if t.packed != nil && row.Filled() > t.fileWidth {
		return t.Fault(row.Line, t.fileWidth+1, "found more cells than the other rows have")
	}
	for end > len(t.Columns) && parse.IsMissing(row.Cells[end-1]) {
		end--
	}
	if end <= len(t.Columns) || t.Chosen != nil {
		return nil
	}
	var tail []float64
	for at := len(t.Columns); at < end; at++ {
		value, ok := t.number(row.Cells[at])
		if !ok || !dataset.Coordinates.Holds(value) {
			return t.badNumber(row.Line, at+1, string(row.Cells[at]), aStep)
		}
		tail = append(tail, value)
	}
	t.tails[t.Height] = tail
	t.Claim(int64(8*len(tail) + 64))
	return nil
}

const aStep = "a finite number, as a series has no gaps before its end (--missing drop leaves out such rows)"

// takeSeries returns the rows as series, and what the description says of their lengths.
func (t *table) takeSeries(columns []int) (series *dataset.Points, lengths string, err error) {
	shortest, longest := math.MaxInt, len(columns)
	for row := range t.Height {
		length, err := t.checkSeries(row, columns)
		if err != nil {
			return nil, "", err
		}
		shortest = min(shortest, length)
		longest = max(longest, length)
	}
	if longest > len(columns) && !t.Claim(8*int64(longest)*int64(t.Height)) {
		return nil, "", t.Err
	}
	series = &dataset.Points{Flat: t.Gather(columns), Dims: len(columns)}
	series.CloseUpChannels(t.Spec.ChannelCount())
	if longest > len(columns) {
		rows := series.Rows()
		for row := range rows {
			rows[row] = append(slices.Clip(rows[row]), t.tails[row]...)
		}
		series = dataset.Padded(rows)
	}
	return series, dataset.DescribeSeries(shortest, longest, t.Spec.ChannelCount()), nil
}

// stepColumns returns those of the columns that hold a row's series, which may end early. Either
// the whole row does, or each of its channels.
func (t *table) stepColumns(row int, columns []int, isMissing func(column int) bool) []int {
	if t.tails[row] != nil {
		return columns
	}
	channels := t.Spec.ChannelCount()
	padding := dataset.Padding(len(columns), channels, func(at int) bool { return isMissing(columns[at]) })
	if padding > 0 && padding*channels < len(columns) {
		columns = dataset.WithoutPadding(slices.Clone(columns), channels, padding)
	}
	for len(columns) > 1 && isMissing(columns[len(columns)-1]) {
		columns = columns[:len(columns)-1]
	}
	return columns
}

// checkSeries returns how many numbers a row's series has.
func (t *table) checkSeries(row int, columns []int) (length int, err error) {
	tail := t.tails[row]
	if last := len(t.Columns) - 1; tail != nil && columns[len(columns)-1] != last {
		return 0, t.Fault(t.Line(row), last+2, "found numbers after a column that is no part of the series; --columns chooses the steps")
	}
	isMissing := func(column int) bool { return math.IsNaN(t.At(row, column)) && !t.Columns[column].FirstText.IsAt(row) }
	steps := t.stepColumns(row, columns, isMissing)
	for _, column := range steps {
		if !dataset.Coordinates.Holds(t.At(row, column)) {
			return 0, t.badCell(row, column, aStep)
		}
	}
	length = len(steps) + len(tail)
	if channels := t.Spec.ChannelCount(); length%channels != 0 {
		return 0, t.Fault(t.Line(row), 0, fmt.Sprintf("found %s, expected %d channels of equal length; --columns chooses the steps", message.Count(length, "number"), channels))
	}
	return length, nil
}
