package guess

import (
	"fmt"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/frame"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// IsNote reports whether a row is text that stands apart from the table, such as its source.
func IsNote(t *frame.Frame, row *cells.Row) bool {
	oneText := row.Filled() <= t.Margin+1 || t.Delimiter == ' '
	return t.Height > 0 && len(t.Columns) > 1 && oneText && parse.IsText(row.Label()) && !row.HasNumber()
}

// EndsInTotals reports whether the last row sums the others, and is named so or not at all.
func EndsInTotals(t *frame.Frame, label string) (isTotals bool, remark string) {
	last := t.Height - 1
	named := totalLabel(label)
	names := slices.IndexFunc(t.Columns, func(c frame.Column) bool { return c.Names != nil })
	if last < 1 || !named && (last < 3 || names < 0 || t.Text(last, names) != "") {
		return false, ""
	}
	present, sums, means := 0, 0, 0
	for at, c := range t.Columns {
		if c.Slot < 0 || math.IsNaN(t.At(last, at)) {
			continue
		}
		sum := 0.0
		for row := range last {
			if value := t.At(row, at); !math.IsNaN(value) {
				sum += value
			}
		}
		present++
		if isNear(t.At(last, at), sum) {
			sums++
		} else if isNear(t.At(last, at), sum/float64(last)) {
			means++
		}
	}
	switch {
	case named && (sums > 0 || means == present), sums == present && present > 0:
		return true, fmt.Sprintf("skipped line %d, of totals", t.Line(last))
	case named:
		return false, fmt.Sprintf("the last row, %.30q, is kept, as it does not sum the others", label)
	}
	return false, ""
}

// isNear allows for the rounding of a total and its parts.
func isNear(total, want float64) bool { return math.Abs(total-want) <= 1e-3*math.Abs(want) }

// StartsWithSize reports whether the first row is "150 2" above 150 points, which is as wide as they are.
func StartsWithSize(t *frame.Frame) (isSize bool, remark string) {
	if t.HasHeader || t.Spec.Header == "no" || t.Delimiter != ' ' || t.Slots != 2 || len(t.Columns) != 2 || t.Numbers[0] != float64(t.Height-1) || t.Numbers[1] != 2 {
		return false, ""
	}
	if t.Height <= 10 || t.Columns[0].Names != nil || t.Columns[1].Names != nil || slices.ContainsFunc(t.Numbers, math.IsNaN) {
		return false, fmt.Sprintf("if line %d gives the size, say --skip %[1]d", t.Line(0))
	}
	return true, fmt.Sprintf("line %d gives the size (if it is a point, say --header no)", t.Line(0))
}

// CheckSizeLine allows a line of numbers above the table if it gives the table's size.
func CheckSizeLine(t *frame.Frame, sizes *cells.Row) (remark string, err error) {
	height, _ := parse.Whole(sizes.Cell(0))
	width, _ := parse.Whole(sizes.Cell(1))
	switch {
	case height == t.Height && (sizes.Filled() == 1 || sizes.Filled() == 2 && (width == t.Slots || width == len(t.Columns))):
		return fmt.Sprintf("line %d gives the size", sizes.Line), nil
	case t.HasHeader:
		return describeTitles([]cells.Row{*sizes}), nil
	}
	return "", t.Fault(sizes.Line, 0, fmt.Sprintf("found %s, expected %d as in the other rows, or else the table's size, %d by %d; --skip %d skips the line",
		message.Count(sizes.Filled(), "number"), len(t.Columns), t.Height, len(t.Columns), sizes.Line))
}
