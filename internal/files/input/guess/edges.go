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
// It is the first edition's rule, which [ConfirmTotals] has the last word on.
func EndsInTotals(t *frame.Frame, label string) (isTotals bool) {
	last := t.Height - 1
	named := totalLabel(label)
	names := slices.IndexFunc(t.Columns, func(c frame.Column) bool { return c.Names != nil })
	if last < 1 || !named && (last < 3 || names < 0 || t.Text(last, names) != "") {
		return false
	}
	row := tallyLastRow(t)
	return named && (row.sums > 0 || row.means == row.present) || row.sums == row.present && row.present > 0
}

// ConfirmTotals doubts a label that may as well be a name, such as Total Garden or the Total filling station,
// unless the numbers bear it out. It also knows the labels of more languages.
func ConfirmTotals(t *frame.Frame, label string, suspected bool) bool {
	if t.Height < 2 || !suspected && !otherTotal(label) {
		return false
	}
	row := tallyLastRow(t)
	switch {
	case !suspected:
		return row.sums > 0 && row.unexplained == 0
	case !totalLabel(label), meanLabel(label), row.present == 0:
		return true
	case bareTotal(label):
		return row.sums > 0 || row.unexplained == 0 && t.Height > 3
	}
	return row.sums > 0 && t.Height > 2 && (row.unexplained == 0 || row.sums > row.unexplained)
}

// DescribeLastRow says what became of a last row that is totals, or is named so.
func DescribeLastRow(t *frame.Frame, label string, isTotals bool) string {
	switch {
	case isTotals:
		return fmt.Sprintf("skipped line %d, of totals", t.Line(t.Height-1))
	case t.Height > 1 && totalLabel(label):
		return fmt.Sprintf("the last row, %.30q, is kept, as it does not sum the others", label)
	}
	return ""
}

// A lastRow counts the numbers in a table's last row: all of them, those near their column's sum or mean,
// and the measurements that are neither its sum nor its mean as closely as rounding allows.
type lastRow struct{ present, sums, means, unexplained int }

func tallyLastRow(t *frame.Frame) (tally lastRow) {
	last := t.Height - 1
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
		tally.present++
		value, mean := t.At(last, at), sum/float64(last)
		if isNear(value, sum) {
			tally.sums++
			continue
		}
		if isNear(value, mean) {
			tally.means++
		}
		if !c.LikeID && !isRounded(value, mean) {
			tally.unexplained++
		}
	}
	return tally
}

// isRounded reports whether a value is another one, rounded to some number of decimals.
func isRounded(value, exact float64) bool {
	for unit := 1.0; unit <= 1e9; unit *= 10 {
		if math.Abs(value-math.Round(exact*unit)/unit) <= 1e-12*math.Abs(value) {
			return true
		}
	}
	return math.Abs(value-exact) <= 1e-9*math.Abs(exact)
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
