package input

import (
	"fmt"
	"math"
	"slices"
)

// dropTotals takes off a last row that sums the others, and is named so or not at all.
func (t *table) dropTotals(label string) {
	last := t.height - 1
	named := totalLabel(label)
	names := slices.IndexFunc(t.columns, func(c column) bool { return c.names != nil })
	if last < 1 || !named && (last < 3 || names < 0 || t.written(last, names) != "") {
		return
	}
	present, sums, means := 0, 0, 0
	for at, c := range t.columns {
		if c.slot < 0 || math.IsNaN(t.at(last, at)) {
			continue
		}
		sum := 0.0
		for row := range last {
			if value := t.at(row, at); !math.IsNaN(value) {
				sum += value
			}
		}
		if present++; isNear(t.at(last, at), sum) {
			sums++
		} else if isNear(t.at(last, at), sum/float64(last)) {
			means++
		}
	}
	switch {
	case named && (sums > 0 || means == present), sums == present && present > 0:
		t.remark(fmt.Sprintf("skipped line %d, of totals", t.line(last)))
		t.height, t.cells = last, t.cells[:last*t.slots]
	case named:
		t.remark(fmt.Sprintf("the last row, %.30q, is kept, as it does not sum the others", label))
	}
}

// isNear allows for the rounding of a total and its parts.
func isNear(total, want float64) bool { return math.Abs(total-want) <= 1e-3*math.Abs(want) }

// checkSizes allows a line of numbers above the table if it gives the table's size.
func (t *table) checkSizes(sizes *row) error {
	if sizes == nil {
		t.dropSizesOfTwoColumns()
		return nil
	}
	height, _ := wholeNumber(sizes.cell(0))
	width, _ := wholeNumber(sizes.cell(1))
	switch {
	case height == t.height && (sizes.filled() == 1 || sizes.filled() == 2 && (width == t.slots || width == len(t.columns))):
		t.remark(fmt.Sprintf("line %d gives the size", sizes.line))
	case t.header:
		t.remarkOnTitles([]row{*sizes})
	default:
		return t.fault(sizes.line, 0, fmt.Sprintf("found %s, expected %d as in the other rows, or else the table's size, %d by %d; --skip %d skips the line",
			count(sizes.filled(), "number"), len(t.columns), t.height, len(t.columns), sizes.line))
	}
	return nil
}

// dropSizesOfTwoColumns handles "150 2" above 150 points, which is as wide as they are.
func (t *table) dropSizesOfTwoColumns() {
	if t.header || t.spec.Header == "no" || t.delimiter != ' ' || t.slots != 2 || len(t.columns) != 2 || t.cells[0] != float64(t.height-1) || t.cells[1] != 2 {
		return
	}
	if t.height <= 10 || t.columns[0].names != nil || t.columns[1].names != nil || slices.ContainsFunc(t.cells, math.IsNaN) {
		t.remark(fmt.Sprintf("if line %d gives the size, say --skip %[1]d", t.line(0)))
		return
	}
	t.remark(fmt.Sprintf("line %d gives the size (if it is a point, say --header no)", t.line(0)))
	t.height, t.cells = t.height-1, t.cells[2:]
	for at := range t.jumps {
		t.jumps[at].row--
	}
}
