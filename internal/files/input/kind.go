package input

import (
	"math"
	"slices"
	"strings"
)

// kind tells points, a matrix and pairs apart, or refuses to.
func (t *table) kind() (string, error) {
	if !t.spec.mayBe("matrix") {
		return "points", nil
	}
	if pairs, err := t.holdsPairs(); pairs || err != nil {
		return "pairs", err
	}
	columns, id := t.matrixColumns()
	if t.chosen != nil || len(columns) < 2 || t.titledAsCoordinates(columns) && !t.namesMatch(columns, id) {
		return "points", nil
	}
	at := func(j, i int) float64 { return t.at(j, columns[i]) }
	const either = "may be points or a matrix of distances; say which with --input points or --input matrix"
	switch square := t.height == len(columns); {
	case t.namesMatch(columns, id) && (square || !t.hasNegative(columns)), square && t.hasEmptyDiagonal(columns):
		return "matrix", nil
	case t.hasNegative(columns):
	case square:
		return "", t.fault(0, 0, "this square table "+either)
	case id >= 0 && t.header && resemblesDistances(t.height, len(columns), at):
		return "", t.fault(0, 0, "this table "+either)
	}
	return "points", nil
}

func (t *table) titledAsCoordinates(columns []int) bool {
	titled := 0
	for _, at := range columns {
		if coordinateTitle(t.columns[at].title) {
			titled++
		}
	}
	// R names the columns of any matrix V1 or X1 and so on.
	return 2*titled > len(columns) && (t.height != len(columns) || len(columns) <= 3 && !strings.HasSuffix(t.columns[columns[0]].title, "1"))
}

// namesMatch reports whether every column is named after a row, or every row after a column.
func (t *table) namesMatch(columns []int, id int) bool {
	if id < 0 || !t.header || t.columns[id].numeric && t.height != len(columns) {
		return false
	}
	titles, found := map[string]bool{}, 0
	for _, at := range columns {
		titles[t.columns[at].title] = true
	}
	for row := range t.height {
		if name := t.written(row, id); titles[name] {
			titles[name], found = false, found+1
		}
	}
	// pandas counts both rows and columns from 0, whatever they hold.
	counted := t.columns[id].numeric && t.written(0, id) == "0" && t.columns[id].slot >= 0 && t.countsRows(id)
	return found > 1 && found == min(t.height, len(columns)) && !counted
}

// hasEmptyDiagonal reports whether the diagonal holds nothing but zeros and cells that are no numbers.
func (t *table) hasEmptyDiagonal(columns []int) bool {
	for row, column := range columns {
		if value := t.at(row, column); value != 0 && !math.IsNaN(value) {
			return false
		}
	}
	return true
}

func (t *table) hasNegative(columns []int) bool {
	for row := range t.height {
		if slices.ContainsFunc(columns, func(column int) bool { return t.at(row, column) < 0 }) {
			return true
		}
	}
	return false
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
					apart, together, largest = max(apart, math.Abs(x-y)), min(together, x+y), max(largest, x, y)
				}
			}
			if pairs, spread = pairs+1, spread+apart; apart > 0 && apart <= slack*together && together <= 4*apart {
				obeying++
			}
		}
	}
	return 4*obeying >= 3*pairs && spread/float64(pairs) >= largest/5
}
