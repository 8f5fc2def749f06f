package dualfit

import (
	"fmt"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/check"
	"github.com/dualfit/dualfit/internal/check/measure"
	"github.com/dualfit/dualfit/layout/gower"
)

// A Column says how [FromMixed] compares the cells of one column.
type Column struct {
	// Categorical says that the numbers stand for categories, which are equal or differ by 1.
	Categorical bool
	// Range is the difference of two numbers that counts as 1. If it is 0, it is the column's
	// largest number less its smallest.
	Range float64
}

// FromMixed measures rows of numbers and categories by Gower's distance: the mean, over the
// columns that both rows have, of how much they differ there. NaN is a missing cell, and two rows
// with no column in common are unreachable from each other. Nil candidates are the clients, and nil
// columns all hold numbers. The rows are copied.
//
// To label new rows on the scale of the old ones, pass the columns that [WithRanges] gave for those.
func FromMixed[T Number](clients, candidates [][]T, columns []Column) (*Problem, error) {
	if columns == nil && len(clients) > 0 {
		columns = make([]Column, len(clients[0]))
	}
	rows, err := copyBoth(clients, candidates, func(field string, rows [][]float64) error { return checkMixed(field, rows, len(columns)) })
	if err != nil {
		return nil, err
	}
	ranges := make([]float64, len(columns)) // 0 stands for categories
	for at, column := range WithRanges(columns, slices.Concat(rows.Clients, rows.Candidates)) {
		if column.Categorical {
			continue
		}
		if !(column.Range > 0 && column.Range <= math.MaxFloat64) {
			return nil, badRow("columns", at, fmt.Sprintf("found a range of %v, expected a finite number above 0", column.Range))
		}
		ranges[at] = column.Range
	}
	mixed := &gower.Rows{Clients: rows.Clients, Candidates: candidatesOf(rows), Symmetric: candidates == nil, Ranges: ranges}
	return fromOwnRows(mixed.Input(), rows, func(r measure.Rows) check.Distances { return measure.Gower(r, ranges) })
}

// WithRanges returns a copy of the columns in which each Range of 0 is replaced by that of the
// rows' numbers, or by 1 where those are all the same.
func WithRanges[T Number](columns []Column, rows [][]T) []Column {
	columns = slices.Clone(columns)
	for at, column := range columns {
		if column.Categorical || column.Range != 0 {
			continue
		}
		low, high := math.Inf(1), math.Inf(-1)
		for _, row := range rows {
			if at < len(row) && !math.IsNaN(float64(row[at])) {
				low = min(low, float64(row[at]))
				high = max(high, float64(row[at]))
			}
		}
		columns[at].Range = 1
		if high > low {
			columns[at].Range = high - low
		}
	}
	return columns
}

func checkMixed(field string, rows [][]float64, columns int) error {
	const most = 1e290
	for row, cells := range rows {
		if len(cells) != columns || columns == 0 {
			return badRow(field, row, fmt.Sprintf("found %d cells, expected one for each of %d columns, and at least one", len(cells), columns))
		}
		if at := slices.IndexFunc(cells, func(x float64) bool { return math.Abs(x) > most }); at >= 0 {
			return &InputError{Field: field, Row: row, Column: at, Reason: fmt.Sprintf("found %v, expected a number within ±%g, or NaN for a missing one", cells[at], most)}
		}
	}
	return nil
}
