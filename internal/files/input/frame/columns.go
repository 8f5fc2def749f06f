package frame

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// Where returns the columns that keep accepts, in order.
func (t *Frame) Where(keep func(column int) bool) (columns []int) {
	for at := range t.Columns {
		if keep(at) {
			columns = append(columns, at)
		}
	}
	return columns
}

// AllColumns returns every column.
func (t *Frame) AllColumns() []int { return t.Where(func(int) bool { return true }) }

// ColumnName returns a column's title, or else its position from 1.
func (t *Frame) ColumnName(column int) string {
	if title := t.Columns[column].Title; title != "" {
		return title
	}
	return strconv.Itoa(column + 1)
}

// ColumnNames returns the name of each column.
func (t *Frame) ColumnNames(columns []int) (names []string) {
	for _, column := range columns {
		names = append(names, t.ColumnName(column))
	}
	return names
}

// HoldsNumbers reports whether a column is free to be coordinates or distances.
func (t *Frame) HoldsNumbers(at int) bool {
	c := &t.Columns[at]
	return c.Slot >= 0 && at != t.IDColumn && !t.HasRole(at) && c.missingCount < t.Height
}

// CountsRows reports whether a column rises by one from row to row.
func (t *Frame) CountsRows(column int) bool {
	for row := range t.Height {
		if t.At(row, column) != t.At(0, column)+float64(row) {
			return false
		}
	}
	return t.Height > 1 && t.IsWhole(column)
}

// IsWhole reports whether a column holds whole numbers alone.
func (t *Frame) IsWhole(column int) bool {
	if t.HoldsBits(column) {
		return true
	}
	for row := range t.Height {
		if value := t.At(row, column); value != math.Floor(value) {
			return false
		}
	}
	return true
}

// HasNegative reports whether any of the columns holds a number below 0.
func (t *Frame) HasNegative(columns []int) bool {
	for row := range t.Height {
		if slices.ContainsFunc(columns, func(column int) bool { return t.At(row, column) < 0 }) {
			return true
		}
	}
	return false
}

// HasEmptyDiagonal reports whether the diagonal holds nothing but zeros and cells that are no numbers.
// Rounding noise counts as 0.
func (t *Frame) HasEmptyDiagonal(columns []int) bool {
	distance := t.Distances(columns)
	for row := range columns {
		if value := distance(row, row); value != 0 && !math.IsNaN(value) {
			return false
		}
	}
	return true
}

// Distances returns the cells of some columns as package dualfit would take them, which is without rounding noise.
func (t *Frame) Distances(columns []int) func(row, at int) float64 {
	given := view{t, columns}
	problem, err := dualfit.FromDense(given)
	if err != nil || t.Spec.FirstEdition {
		return given.At
	}
	return problem.Distance
}

// A view is some columns of a frame as a matrix.
type view struct {
	frame   *Frame
	columns []int
}

func (v view) Dims() (rows, columns int) { return v.frame.Height, len(v.columns) }

func (v view) At(row, at int) float64 {
	return v.frame.Spec.Distance(v.frame.At(row, v.columns[at]))
}

// NoteOdd counts a cell that is no number, and keeps the first few for messages.
func (c *Column) NoteOdd(row int, cell []byte) {
	if c.FirstNaN == nil && bytes.EqualFold(bytes.TrimLeft(cell, "-"), []byte("nan")) {
		c.FirstNaN = &OddCell{row, string(cell)}
	}
	if !parse.IsMissing(cell) {
		if c.FirstText == nil {
			c.FirstText = &OddCell{row, fmt.Sprintf("%.60s", cell)}
		}
		return
	}
	c.missingCount++
	if len(c.missing) < 2 {
		c.missing = append(c.missing, OddCell{row, string(cell)})
	}
}
