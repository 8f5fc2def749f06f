package input

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
)

// A table is rows of one width, with the numbers parsed and the text that may be needed kept.
type table struct {
	*rows
	spec    Spec
	header  bool
	columns []column
	// The columns that flags name: nil, or −1, where there is none.
	chosen              []int
	id, weights, prices int

	height int
	slots  int       // the columns whose numbers are kept
	cells  []float64 // row by row, with NaN where a cell is no number
	jumps  []jump    // where a row's line does not follow from the row above
}

type jump struct{ row, line int }

type column struct {
	title string
	// numeric and idLike are judged from the sample. An idLike column holds numbers that name things.
	numeric, idLike bool
	slot            int         // its place among a row's numbers, or −1
	names           *dictionary // nil unless its text is kept
	keys            *dictionary // the text of numbers that may turn out to name clients or candidates
	filled          bool        // whether a column without a slot has any text

	// The first cells that are no numbers, for messages. Two may be missing, as one can be the diagonal's.
	missing      []oddCell
	text, nan    *oddCell
	missingCount int
}

type oddCell struct {
	row  int
	text string
}

func (o *oddCell) isAt(row int) bool { return o != nil && o.row == row }

func (t *table) at(row, column int) float64 { return t.cells[row*t.slots+t.columns[column].slot] }

func (t *table) line(row int) int {
	j := t.jumps[sort.Search(len(t.jumps), func(at int) bool { return t.jumps[at].row > row })-1]
	return j.line + row - j.row
}

// written returns a cell's text, or its number spelled anew.
func (t *table) written(row, column int) string {
	c := &t.columns[column]
	if text := cmp.Or(c.names, c.keys); text != nil {
		return text.at(row)
	}
	if value := t.at(row, column); !math.IsNaN(value) {
		if value == math.Trunc(value) && math.Abs(value) < 1e18 {
			return strconv.FormatInt(int64(value), 10)
		}
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	for _, odd := range []*oddCell{c.text, c.nan} {
		if odd.isAt(row) {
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

func (t *table) badCell(row, column int, expected string) error {
	if row == 0 && !t.header && t.columns[column].text.isAt(0) {
		expected += fmt.Sprintf("; if this line is a header, say --header yes, and if a title, --skip %d", t.line(0))
	}
	return t.badNumber(t.line(row), column+1, t.written(row, column), expected)
}

// A valueRange is what the cells of a column may hold.
type valueRange struct {
	low, high float64
	expected  string
}

var (
	distances   = valueRange{0, math.Inf(1), aDistance}
	weights     = valueRange{0, math.MaxFloat64, "a weight of 0 or more"}
	prices      = valueRange{0, math.MaxFloat64, "an opening cost of 0 or more"}
	coordinates = valueRange{-math.MaxFloat64, math.MaxFloat64, "a finite number"}
	latitudes   = valueRange{-90, 90, "a latitude from -90 to 90 (--columns takes latitude, then longitude)"}
	longitudes  = valueRange{-180, 180, "a longitude from -180 to 180"}
)

func (v valueRange) holds(value float64) bool { return value >= v.low && value <= v.high }

// check reports the first cell of some columns that is out of range.
func (t *table) check(columns []int, allowed valueRange) error {
	for row := range t.height {
		for _, column := range columns {
			if !allowed.holds(t.at(row, column)) {
				return t.badCell(row, column, allowed.expected)
			}
		}
	}
	return nil
}

// values returns a copy of one column.
func (t *table) values(column int, allowed valueRange) ([]float64, error) {
	all := make([]float64, t.height)
	for row := range all {
		all[row] = t.at(row, column)
	}
	return all, t.check([]int{column}, allowed)
}

// gather returns some columns row by row. It reuses the table's memory, so it comes last.
func (t *table) gather(columns []int) []float64 {
	if len(columns) == t.slots && slices.IsSorted(columns) {
		return t.cells
	}
	picked := make([]float64, len(columns))
	for row := range t.height {
		for at, column := range columns {
			picked[at] = t.at(row, column)
		}
		copy(t.cells[row*len(columns):], picked)
	}
	return t.cells[:t.height*len(columns)]
}

// rowNames returns nil for the column −1.
func (t *table) rowNames(column int) []string {
	if column < 0 {
		return nil
	}
	names := make([]string, t.height)
	for row := range names {
		names[row] = t.written(row, column)
	}
	return names
}
