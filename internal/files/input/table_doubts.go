package input

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// remarkOnOtherKinds names the flag for whatever else the points could be.
func (t *table) remarkOnOtherKinds(columns []int, id int) {
	if t.titledAsCoordinates(columns) || t.hasNegative(columns) {
		return
	}
	at := func(j, i int) float64 { return t.at(j, columns[i]) }
	switch {
	case len(columns) == 3 && id < 0 && t.isWhole(columns[0]) && t.isWhole(columns[1]) && !t.startsWithRepeats(columns[0], columns[1]):
		t.remark("if each row is a client, a candidate and a distance, say --input pairs")
	case len(columns) > 1 && id >= 0, len(columns) > 2 && !t.header && t.height <= 100, resemblesDistances(t.height, len(columns), at),
		min(t.height, len(columns)) == 1 && condensedSide(t.height*len(columns)) > 2:
		t.remark("if these are distances, say --input matrix")
	}
}

// remarkOnCoordinates points out columns that may not be what they are taken for.
func (t *table) remarkOnCoordinates(columns []int) {
	if t.spec.Metric == Euclidean && t.titledPair(columns, latitudeTitle, longitudeTitle) != nil {
		t.remark("for kilometres over the globe, say --metric haversine")
	}
	if len(t.columns) == 2 && t.delimiter == ',' && t.mark == 0 && len(t.sample[0].cells) == 1 && t.line(0) == t.sample[0].line+1 {
		t.remark("if commas mark decimals, say --decimal comma") // a title of one cell may be the header of one column
	}
}

// remarkOnEdges points out a first column that may be ids, a first row that may be titles, and rows that may be totals.
func (t *table) remarkOnEdges(columns []int, id int) {
	if first := columns[0]; t.chosen == nil && len(columns) > 1 && first == t.margin && t.resemblesIDs(columns) {
		t.remark(fmt.Sprintf("if column %s names the rows, say --id %d", t.nameOf(first), first+1))
	}
	if !t.header && t.spec.Header != "no" && t.startsWithTitles(columns, id) {
		t.remark(fmt.Sprintf("if line %d is a header, say --header yes", t.line(0)))
	}
	for row := 0; id >= 0 && t.columns[id].names != nil && row < t.height-1; row++ {
		name := t.written(row, id)
		if slices.ContainsFunc([]string{"total", "subtotal", "sum", "mean", "average"}, func(word string) bool { return strings.EqualFold(name, word) }) {
			t.remark(fmt.Sprintf("line %d, %q, counts as data", t.line(row), name))
			break
		}
	}
}

// resemblesIDs reports whether the first column is whole numbers that rise, or that stand beside fractions.
func (t *table) resemblesIDs(columns []int) bool {
	first := columns[0]
	if coordinateTitle(t.columns[first].title) || !t.isWhole(first) {
		return false
	}
	rises := t.height > 2
	for row := 1; row < t.height && rises; row++ {
		rises = t.at(row, first) > t.at(row-1, first)
	}
	return rises || slices.ContainsFunc(columns[1:], func(at int) bool { return !t.isWhole(at) })
}

// startsWithTitles reports whether the first row is whole numbers that count from 0, or that rise after a name.
func (t *table) startsWithTitles(columns []int, id int) bool {
	for at, column := range columns {
		value := t.at(0, column)
		if id < 0 && value != float64(at) || value != math.Floor(value) || at > 0 && value <= t.at(0, columns[at-1]) {
			return false
		}
	}
	return len(columns) > 2 && t.height > 1
}
