package guess

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/frame"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// MatrixColumns returns the candidates' columns, and the column that names the rows or else −1.
func MatrixColumns(t *frame.Frame) (columns []int, id int) {
	if t.Chosen != nil {
		return t.Chosen, nameColumn(t, t.Chosen)
	}
	all := t.Where(t.HoldsNumbers)
	if last := len(all) - 1; last > 1 && totalLabel(t.Columns[all[last]].Title) && sumsRow(t, all) {
		all = all[:last]
	}
	isSquare := func(columns []int) bool { return len(columns) == t.Height && t.HasEmptyDiagonal(columns) }
	firstNamesRows := func() bool {
		return titledByIDs(t, all[1:]) || t.Height > 2 && isSquare(all[1:]) && mayName(t, all[0]) || len(all) > 2 && t.HasHeader && isIndex(t, all)
	}
	switch {
	case len(all) == 0, isSquare(all):
		return all, nameColumn(t, all)
	case t.IDColumn < 0 && all[0] == t.Margin && firstNamesRows():
		id = nameColumn(t, all[1:])
		if id < 0 {
			id = all[0]
		}
		return all[1:], id
	}
	columns = slices.DeleteFunc(slices.Clone(all), func(at int) bool { return t.Columns[at].LikeID })
	if 2*len(columns) < len(all) && len(all) > 2 { // the candidates themselves are named like ids
		columns = all
		if t.IDColumn < 0 && all[0] == t.Margin && t.Columns[all[0]].LikeID && !indexedLike(t.Columns[all[0]].Title, t.Columns[all[1]].Title) {
			columns = all[1:]
		}
	}
	return columns, nameColumn(t, columns)
}

// sumsRow reports whether the last of some columns is the sum or the mean of the others, in the first row.
func sumsRow(t *frame.Frame, columns []int) bool {
	sum, n, last := 0.0, 0.0, len(columns)-1
	for _, at := range columns[:last] {
		if value := t.At(0, at); !t.Columns[at].LikeID && !math.IsNaN(value) {
			sum += value
			n++
		}
	}
	return isNear(t.At(0, columns[last]), sum) || isNear(t.At(0, columns[last]), sum/n)
}

// titledByIDs reports whether numbers title these columns, after a corner that is a word.
func titledByIDs(t *frame.Frame, columns []int) bool {
	return len(columns) > 0 && parse.IsText([]byte(t.Columns[t.Margin].Title)) && mayName(t, t.Margin) &&
		!slices.ContainsFunc(columns, func(at int) bool { return !parse.IsWhole(t.Columns[at].Title) })
}

// mayName reports whether a column is marked as one of ids, or holds distinct whole numbers.
func mayName(t *frame.Frame, column int) bool {
	return t.Columns[column].LikeID || t.IsWhole(column) && len(t.KeysOf(column, t.Height).Names) == t.Height
}

// indexedLike reports whether two titles differ only in their digits.
func indexedLike(a, b string) bool {
	isDigit := func(r rune) bool { return r >= '0' && r <= '9' }
	return a != "" && slices.Equal(slices.DeleteFunc([]rune(a), isDigit), slices.DeleteFunc([]rune(b), isDigit))
}

// MayBeCondensed reports whether a single row or column of distances may be a condensed matrix.
// It may not if it has names or weights, or if it gives new rows.
func MayBeCondensed(t *frame.Frame, id int) bool {
	return !t.Spec.SecondFile && t.WeightColumn < 0 && t.LoadColumns == nil && (id < 0 || t.Columns[id].Numeric) && (t.Height > 1 || !t.HasHeader)
}

// DiagonalIsLeftOut reports whether all of it is missing, as R leaves it. A single missing cell is a fault.
func DiagonalIsLeftOut(t *frame.Frame, columns []int) bool {
	for row, at := range columns {
		if !math.IsNaN(t.At(row, at)) || t.Columns[at].FirstText.IsAt(row) {
			return false
		}
	}
	return true
}
