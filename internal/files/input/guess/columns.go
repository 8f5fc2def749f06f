package guess

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/frame"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// idNumber is written as no measurement is: with a leading zero, or with more digits than a float64 keeps.
var idNumber = regexp.MustCompile(`^(0\d+(\.\d+)?|\d{17,})$`)

// IDColumns says of each column whether its numbers name things, by its title or their spelling.
func IDColumns(t *frame.Frame, body []cells.Row) []bool {
	isID := make([]bool, len(t.Columns))
	var numeric, spelled []int
	for at, c := range t.Columns {
		if !c.Numeric {
			continue
		}
		corner := at == t.Margin
		isID[at] = len(t.Columns) > 1 && t.HasHeader && (c.Title != "" || corner) && (namesThings(c.Title) || corner && cornerTitle(c.Title))
		numeric = append(numeric, at)
		if slices.ContainsFunc(body, func(row cells.Row) bool { return idNumber.Match(row.Cell(at)) }) && !coordinateTitle(c.Title) {
			spelled = append(spelled, at)
		}
	}
	// If every column is spelled so, the program that wrote the file pads all numbers, and the spelling says nothing.
	if len(spelled) < len(numeric) {
		for _, at := range spelled {
			isID[at] = true
		}
	}
	return isID
}

// MayHoldNumbers reports whether a column is of numbers, or has only missing values in the sample and yet is in use.
func MayHoldNumbers(t *frame.Frame, at int, body []cells.Row) bool {
	c := &t.Columns[at]
	return c.Numeric || !hasValues(body, at) && (c.Title != "" || slices.ContainsFunc(body, func(row cells.Row) bool { return len(row.Cell(at)) > 0 }))
}

// MayHoldNames reports whether a column's text is worth keeping, when that of some columns before it is kept already.
func MayHoldNames(t *frame.Frame, at int, body []cells.Row, kept int) bool {
	const mostKept = 6 // the names of rows and of pairs are among the first columns of their kind
	c := &t.Columns[at]
	return (c.LikeID || !c.Numeric && hasValues(body, at)) && (kept < mostKept || nameTitle(c.Title) && kept < 2*mostKept)
}

func hasValues(body []cells.Row, column int) bool {
	return slices.ContainsFunc(body, func(row cells.Row) bool { return !parse.IsMissing(row.Cell(column)) })
}

// nameColumn returns the column that names the rows, or −1. Among those not in use it prefers one titled as names,
// then distinct text, then distinct numbers, and then the first column.
func nameColumn(t *frame.Frame, used []int) int {
	if t.IDColumn >= 0 {
		return t.IDColumn
	}
	best, bestRank := -1, 0
	for at, c := range t.Columns {
		if c.Names == nil || t.HasRole(at) || slices.Contains(used, at) {
			continue
		}
		rank := 0
		switch distinct := 4*len(c.Names.Values) > 3*t.Height; {
		case nameTitle(c.Title):
			rank = 5
		case distinct && !c.Numeric:
			rank = 4
		case distinct && !indexTitle(c.Title):
			rank = 3
		case distinct:
			rank = 2
		case at == t.Margin:
			rank = 1
		}
		if rank > bestRank {
			best = at
			bestRank = rank
		}
	}
	return best
}

// PointColumns returns the coordinates, and the column that names the rows or else −1.
func PointColumns(t *frame.Frame) (columns []int, id int, remark string) {
	columns = t.Chosen
	if columns == nil {
		columns = t.Where(func(at int) bool { return t.HoldsNumbers(at) && !t.Columns[at].LikeID })
	}
	if t.Spec.Metric == dataset.Haversine {
		columns = globeColumns(t, columns)
	}
	id = nameColumn(t, columns)
	if t.Chosen == nil && len(columns) > 2 && isIndex(t, columns) {
		if id < 0 {
			id = columns[0]
		}
		remark = fmt.Sprintf("column %s only counts the rows (--columns can make it a coordinate)", t.ColumnName(columns[0]))
		columns = columns[1:]
	}
	return columns, id, remark
}

// isIndex reports whether the first column counts the rows and is unlike a coordinate:
// by its title, or without a header by being the only column of whole numbers.
func isIndex(t *frame.Frame, columns []int) bool {
	first := columns[0]
	if first != t.Margin || t.Height < 4 || !t.CountsRows(first) {
		return false
	}
	if t.HasHeader {
		return !coordinateTitle(t.Columns[first].Title) && t.Columns[first].Title != "0"
	}
	return t.Height >= 8 && !slices.ContainsFunc(columns[1:], t.IsWhole)
}

// globeColumns returns latitude and longitude where the titles show them, or else the columns as they are.
// On a map x runs east, but --columns x,y takes x for the latitude as it is told.
func globeColumns(t *frame.Frame, columns []int) []int {
	if t.Spec.SecondFile && !t.HasHeader && t.Spec.LongitudeFirst && len(columns) == 2 {
		return []int{slices.Max(columns), slices.Min(columns)}
	}
	if found := LatitudeAndLongitude(t, columns); found != nil && (t.Chosen == nil || len(columns) == 2) {
		return found
	}
	if found := titledPair(t, columns, northTitle, eastTitle); found != nil && t.Chosen == nil {
		return found
	}
	return columns
}

// LatitudeAndLongitude returns the first of the columns titled as each, or nil unless there are both.
func LatitudeAndLongitude(t *frame.Frame, columns []int) []int {
	return titledPair(t, columns, latitudeTitle, longitudeTitle)
}

// titledPair returns the first of the columns with each kind of title, or nil unless there are both.
func titledPair(t *frame.Frame, columns []int, first, second func(title string) bool) []int {
	a := slices.IndexFunc(columns, func(at int) bool { return first(t.Columns[at].Title) })
	b := slices.IndexFunc(columns, func(at int) bool { return second(t.Columns[at].Title) })
	if a < 0 || b < 0 || a == b {
		return nil
	}
	return []int{columns[a], columns[b]}
}

// FirstNamesAmounts reports whether the first of two columns in a file of weights or opening costs says whose they are.
func FirstNamesAmounts(t *frame.Frame, columns []int, ownersAreNamed bool) bool {
	return len(columns) == 2 && t.Height > 1 && t.IsWhole(columns[0]) && (ownersAreNamed || t.CountsRows(columns[0]))
}

// IsRowCount reports whether a column is the index that R or pandas writes.
func IsRowCount(t *frame.Frame, at int) bool {
	return t.HasHeader && indexTitle(t.Columns[at].Title) && t.Columns[at].Numeric && t.CountsRows(at)
}
