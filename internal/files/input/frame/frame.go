// Package frame holds a table once its cells are parsed, and answers questions of fact about it.
// Package table fills a frame, and package guess only reads it.
package frame

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strconv"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/message"
)

// A Frame is a table's rows of one width, with the numbers parsed and the text that may be needed kept.
type Frame struct {
	FileName  string
	Spec      dataset.Spec // as the user gave it
	HasHeader bool
	Margin    int  // the columns at the left that are empty
	Delimiter byte // 0 unless this is text
	Columns   []Column
	// The columns that flags name: nil, or −1, where there is none.
	Chosen                                    []int
	IDColumn, WeightColumn, OpeningCostColumn int
	// LoadColumns are those of demands, capacities and least loads.
	LoadColumns []int

	Height  int
	Slots   int        // the columns whose numbers are kept
	Numbers []float64  // row by row, with NaN where a cell is no number
	Bits    *Bits      // nil unless it takes the place of Numbers
	jumps   []lineJump // where a row's line does not follow from the row above
}

// HasRole reports whether a flag has made a column one of weights, opening costs or loads.
func (t *Frame) HasRole(at int) bool {
	return at == t.WeightColumn || at == t.OpeningCostColumn || t.IsLoad(at)
}

// IsLoad reports whether a column is one of LoadColumns.
func (t *Frame) IsLoad(at int) bool { return slices.Contains(t.LoadColumns, at) }

// Fault returns an error at a place in the file. A line or column of 0 is left out.
func (t *Frame) Fault(line, column int, reason string) error {
	return &message.Error{File: t.FileName, Line: line, Column: column, Reason: reason}
}

// DropFirstRow removes the first row. No column's text may have been kept.
func (t *Frame) DropFirstRow() {
	t.Height--
	if t.Bits != nil {
		t.Bits.keep(func(row int) bool { return row > 0 })
	} else {
		t.Numbers = t.Numbers[t.Slots:]
	}
	for at := range t.jumps {
		t.jumps[at].row--
	}
}

// DropLastRow removes the last row.
func (t *Frame) DropLastRow() {
	t.Height--
	t.Numbers = t.Numbers[:min(len(t.Numbers), t.Height*t.Slots)]
}

// A Column says what is known and kept of one column.
type Column struct {
	Title string
	// Numeric and LikeID are judged from the sample. A LikeID column holds numbers that name things.
	Numeric, LikeID bool
	Slot            int         // its place among a row's numbers, or −1
	Names           *Dictionary // nil unless its text is kept
	KeyText         *Dictionary // the text of numbers that may turn out to name clients or candidates
	Filled          bool        // whether a column without a slot has any text

	// The first cells that are no numbers, for messages. Two missing ones are kept, as one can be the diagonal's.
	missing             []OddCell
	FirstText, FirstNaN *OddCell
	missingCount        int
}

// An OddCell is one that is no number, in a column of numbers.
type OddCell struct {
	row  int
	text string
}

// IsAt reports whether there is such a cell, and in this row.
func (o *OddCell) IsAt(row int) bool { return o != nil && o.row == row }

// At returns the number in a cell, or NaN. The column must have a slot.
func (t *Frame) At(row, column int) float64 {
	slot := t.Columns[column].Slot
	if t.Bits != nil {
		return t.Bits.at(row, slot)
	}
	return t.Numbers[row*t.Slots+slot]
}

// Line returns a row's line in the file.
func (t *Frame) Line(row int) int {
	j := t.jumps[sort.Search(len(t.jumps), func(at int) bool { return t.jumps[at].row > row })-1]
	return j.line + row - j.row
}

// Points returns some columns as points. It reuses the table's memory, so it comes last.
func (t *Frame) Points(columns []int) *dataset.Points {
	if t.Bits != nil {
		return t.pointsOfBits(columns)
	}
	return &dataset.Points{Flat: t.Gather(columns), Dims: len(columns)}
}

// Gather returns some columns of Numbers row by row. It reuses the table's memory, so it comes last.
func (t *Frame) Gather(columns []int) []float64 {
	if len(columns) == t.Slots && slices.IsSorted(columns) {
		return t.Numbers
	}
	picked := make([]float64, len(columns))
	for row := range t.Height {
		for at, column := range columns {
			picked[at] = t.At(row, column)
		}
		copy(t.Numbers[row*len(columns):], picked)
	}
	return t.Numbers[:t.Height*len(columns)]
}

// RowNames returns the text of a column, or nil for the column −1.
func (t *Frame) RowNames(column int) []string {
	if column < 0 {
		return nil
	}
	names := make([]string, t.Height)
	for row := range names {
		names[row] = t.Text(row, column)
	}
	return names
}

type lineJump struct{ row, line int }

// NoteLine records the line of the row to come, and returns the memory that this takes.
func (t *Frame) NoteLine(line int) int {
	if last := len(t.jumps) - 1; last >= 0 && line-t.jumps[last].line == t.Height-t.jumps[last].row {
		return 0
	}
	t.jumps = append(t.jumps, lineJump{t.Height, line})
	return 32
}

// Text returns a cell's text, or its number spelled anew.
func (t *Frame) Text(row, column int) string {
	c := &t.Columns[column]
	if text := cmp.Or(c.Names, c.KeyText); text != nil {
		return text.at(row)
	}
	if value := t.At(row, column); !math.IsNaN(value) {
		if value == math.Trunc(value) && math.Abs(value) < 1e18 {
			return strconv.FormatInt(int64(value), 10)
		}
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	for _, odd := range []*OddCell{c.FirstText, c.FirstNaN} {
		if odd.IsAt(row) {
			return odd.text
		}
	}
	for _, odd := range c.missing {
		if odd.row == row {
			return odd.text
		}
	}
	return ""
}
