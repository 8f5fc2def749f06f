package guess

import (
	"fmt"
	"math"
	"strings"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/frame"
)

// TableKind tells points, a matrix and pairs apart. The error is a question for the user.
func TableKind(t *frame.Frame) (kind, hint string, err error) {
	if !t.Spec.MayBe("matrix") {
		return "points", "", nil
	}
	isPairs, hint, err := holdsPairs(t)
	if t.Spec.Similarity != nil { // which rules out points
		if columns := PairColumns(t); isPairs || len(columns) == 3 && !t.HoldsNumbers(columns[0]) && !t.HoldsNumbers(columns[1]) {
			return "pairs", "", nil
		}
		return "matrix", "", err
	}
	if isPairs || err != nil {
		return "pairs", hint, err
	}
	kind, err = pointsOrMatrix(t)
	return kind, hint, err
}

// pointsOrMatrix decides by the titles, the diagonal and the signs. Where both readings are plausible, it asks.
func pointsOrMatrix(t *frame.Frame) (string, error) {
	columns, id := MatrixColumns(t)
	if t.Chosen != nil || len(columns) < 2 || titledAsCoordinates(t, columns) && !NamesMatch(t, columns, id) {
		return "points", nil
	}
	at := func(j, i int) float64 { return t.At(j, columns[i]) }
	const either = "may be points or a matrix of distances; say which with --input points or --input matrix"
	switch square := t.Height == len(columns); {
	case startsSquareMatrix(t, columns):
		return "", t.Fault(0, 0, fmt.Sprintf("found the first %d rows of a symmetric matrix of %d: the file seems to be cut short; "+
			"to read it as it is, say --input matrix or --input points", t.Height, len(columns)))
	case NamesMatch(t, columns, id) && (square || !t.HasNegative(columns)), square && t.HasEmptyDiagonal(columns):
		return "matrix", nil
	case t.HasNegative(columns):
	case square:
		return "", t.Fault(0, 0, "this square table "+either)
	case id >= 0 && t.HasHeader && resemblesDistances(t.Height, len(columns), at):
		return "", t.Fault(0, 0, "this table "+either)
	}
	return "points", nil
}

// startsSquareMatrix reports whether a table has fewer rows than columns, which are symmetric about a diagonal of zeros.
func startsSquareMatrix(t *frame.Frame, columns []int) bool {
	if t.Height < 3 || t.Height >= len(columns) || t.Spec.FirstEdition {
		return false
	}
	for j := range min(t.Height, 32) {
		for i := range j + 1 {
			if value := t.At(j, columns[i]); value != t.At(i, columns[j]) || (i == j) != (value == 0) {
				return false
			}
		}
	}
	return true
}

// titledAsCoordinates reports whether most of the columns have titles such as x or lat.
func titledAsCoordinates(t *frame.Frame, columns []int) bool {
	titled := 0
	for _, at := range columns {
		if coordinateTitle(t.Columns[at].Title) {
			titled++
		}
	}
	// R names the columns of any matrix V1 or X1 and so on.
	return 2*titled > len(columns) && (t.Height != len(columns) || len(columns) <= 3 && !strings.HasSuffix(t.Columns[columns[0]].Title, "1"))
}

// NamesMatch reports whether every column is named after a row, or every row after a column.
func NamesMatch(t *frame.Frame, columns []int, id int) bool {
	if id < 0 || !t.HasHeader || t.Columns[id].Numeric && t.Height != len(columns) {
		return false
	}
	titles, found := map[string]bool{}, 0
	for _, at := range columns {
		titles[t.Columns[at].Title] = true
	}
	for row := range t.Height {
		if name := t.Text(row, id); titles[name] {
			titles[name] = false
			found++
		}
	}
	// pandas counts both rows and columns from 0, whatever they hold.
	counted := t.Columns[id].Numeric && t.Text(0, id) == "0" && t.Columns[id].Slot >= 0 && t.CountsRows(id)
	return found > 1 && found == min(t.Height, len(columns)) && !counted
}

// resemblesDistances tries the triangle inequality on a sample. Between two candidates, no client's
// distances differ by more than any client's add up to. Features seldom obey that, unless they hardly differ.
func resemblesDistances(rows, columns int, at func(j, i int) float64) bool {
	const mostRows, mostColumns, slack = 256, 16, 1.25 // roads and timetables are not quite metrics
	if rows < 8 || columns < 3 {
		return false
	}
	pairs, obeying, spread, largest := 0, 0, 0.0, 0.0
	for a := range min(columns, mostColumns) {
		for b := range a {
			apart, together := 0.0, math.Inf(1)
			for j := 0; j < rows; j += (rows + mostRows - 1) / mostRows {
				if x, y := at(j, a), at(j, b); x+y < math.Inf(1) {
					apart = max(apart, math.Abs(x-y))
					together = min(together, x+y)
					largest = max(largest, x, y)
				}
			}
			pairs++
			spread += apart
			if apart > 0 && apart <= slack*together && together <= 4*apart {
				obeying++
			}
		}
	}
	return 4*obeying >= 3*pairs && spread/float64(pairs) >= largest/5
}

// ArrayKind tells points from a matrix. A vector is one column. It reads only a corner of the array, which may be larger than memory.
func ArrayKind(rows, columns int, vector bool, at func(j, i int) float64, spec dataset.Spec) (kind, hint string) {
	if !spec.MayBe("matrix") {
		return "points", ""
	}
	if spec.Similarity != nil {
		return "matrix", ""
	}
	negative, zeroDiagonal := false, true
	for j := range min(rows, 32) {
		for i := range min(columns, 32) {
			negative = negative || at(j, i) < 0
			zeroDiagonal = zeroDiagonal && (i != j || at(j, i) == 0)
		}
	}
	switch {
	case vector && dataset.CondensedSide(rows) == 0:
		return "points", ""
	case !vector && rows != columns && spec.LeanToPoints:
		return "points", ""
	case !vector && rows != columns && !(zeroDiagonal && columns > 1) && (negative || columns <= 3 && rows > columns):
		return "points", "if these are distances, say --input matrix"
	}
	return "matrix", PointsHint
}
