package guess

import (
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/frame"
)

// IsRagged reports whether the sample is series whose rows of numbers differ in length.
// Their first row is then no header of numbers, whatever it looks like.
func (s Sample) IsRagged() bool {
	first := slices.IndexFunc(s.Rows, func(row cells.Row) bool { return row.HasNumber() })
	return s.HoldsSeries && !s.Typed && first >= 0 && slices.ContainsFunc(s.Rows[first:], func(row cells.Row) bool {
		return row.HasNumber() && len(row.Cells) != len(s.Rows[first].Cells)
	})
}

// SeriesColumns is [WithoutLabels] for the steps of series, where a label can stand only before or after them.
func SeriesColumns(t *frame.Frame, columns []int) []int {
	left := WithoutLabels(t, columns)
	steps := columns[slices.Index(columns, left[0]) : slices.Index(columns, left[len(left)-1])+1]
	if 2*len(steps) < len(columns) {
		return columns
	}
	return steps
}
