package guess

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/frame"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// PointsHint goes with a matrix that may be points.
const PointsHint = "if these are coordinates, say --input points"

// SaySimilarity is the flag that every hint at similarities names.
const SaySimilarity = "--similarity"

// OtherKindHint names the flag for whatever else the points could be.
func OtherKindHint(t *frame.Frame, columns []int, id int) string {
	if titledAsCoordinates(t, columns) || t.HasNegative(columns) {
		return ""
	}
	at := func(j, i int) float64 { return t.At(j, columns[i]) }
	switch {
	case len(columns) == 3 && id < 0 && t.IsWhole(columns[0]) && t.IsWhole(columns[1]) && !startsWithRepeats(t, columns[0], columns[1]):
		return "if each row is a client, a candidate and a distance, say --input pairs"
	case len(columns) > 1 && id >= 0, len(columns) > 2 && !t.HasHeader && t.Height <= 100, resemblesDistances(t.Height, len(columns), at),
		min(t.Height, len(columns)) == 1 && dataset.CondensedSide(t.Height*len(columns)) > 2:
		return "if these are distances, say --input matrix"
	}
	return ""
}

// GlobeHint points out latitude and longitude that are measured as if on a plane.
func GlobeHint(t *frame.Frame, columns []int) string {
	if placeOnPlane(t, columns) != nil {
		return "for kilometres over the globe, say --metric haversine"
	}
	return ""
}

// DecimalCommaHint points out two columns under a title of one cell, which may be one column with decimal commas.
func DecimalCommaHint(t *frame.Frame, s Sample, mark byte) string {
	if len(t.Columns) == 2 && t.Delimiter == ',' && mark == 0 && len(s.Rows[0].Cells) == 1 && t.Line(0) == s.Rows[0].Line+1 {
		return "if commas mark decimals, say --decimal comma"
	}
	return ""
}

// EdgeHints points out a first column that may be ids, a first row that may be titles, and rows that may be totals.
func EdgeHints(t *frame.Frame, columns []int, id int) (hints []string) {
	if first := columns[0]; t.Chosen == nil && len(columns) > 1 && first == t.Margin && resemblesIDs(t, columns) {
		hints = append(hints, fmt.Sprintf("if column %s names the rows, say --id %d", t.ColumnName(first), first+1))
	}
	if !t.HasHeader && t.Spec.Header != "no" && startsWithTitles(t, columns, id) {
		hints = append(hints, fmt.Sprintf("if line %d is a header, say --header yes", t.Line(0)))
	}
	for row := 0; id >= 0 && t.Columns[id].Names != nil && row < t.Height-1; row++ {
		name := t.Text(row, id)
		if slices.ContainsFunc([]string{"total", "subtotal", "sum", "mean", "average"}, func(word string) bool { return strings.EqualFold(name, word) }) {
			hints = append(hints, fmt.Sprintf("line %d, %q, counts as data", t.Line(row), name))
			break
		}
	}
	return hints
}

// resemblesIDs reports whether the first column is whole numbers that rise, or that stand beside fractions.
func resemblesIDs(t *frame.Frame, columns []int) bool {
	first := columns[0]
	if coordinateTitle(t.Columns[first].Title) || !t.IsWhole(first) {
		return false
	}
	rises := t.Height > 2
	for row := 1; row < t.Height && rises; row++ {
		rises = t.At(row, first) > t.At(row-1, first)
	}
	return rises || slices.ContainsFunc(columns[1:], func(at int) bool { return !t.IsWhole(at) })
}

// startsWithTitles reports whether the first row is whole numbers that count from 0, or that rise after a name.
func startsWithTitles(t *frame.Frame, columns []int, id int) bool {
	for at, column := range columns {
		value := t.At(0, column)
		if id < 0 && value != float64(at) || value != math.Floor(value) || at > 0 && value <= t.At(0, columns[at-1]) {
			return false
		}
	}
	return len(columns) > 2 && t.Height > 1
}

// SquareHint points out a matrix that seems to hold similarities, or only one triangle. It reads a corner alone.
func SquareHint(n int, at func(j, i int) float64) string {
	n = min(n, 32)
	var below, above, largestOnDiagonal int
	for j := range n {
		largest := at(j, j) > 0
		for i := range n {
			largest = largest && (at(j, i) <= at(j, j) || math.IsInf(at(j, i), 1) && at(j, j) == at(0, 0) || isNear(at(j, i), at(j, j)))
			if at(j, i) != 0 && i < j {
				below++
			} else if at(j, i) != 0 && i > j {
				above++
			}
		}
		if largest {
			largestOnDiagonal++
		}
	}
	switch {
	case n > 2 && min(below, above) == 0 && 2*max(below, above) > n*(n-1)/2:
		return "one side of the diagonal is all 0 (--symmetric fills it from the other)"
	case largestOnDiagonal == n && (n > 2 || n == 2 && at(0, 1) < at(0, 0)):
		return "the largest values are on the diagonal, and count as distances, not as similarities (say " + SaySimilarity + fmt.Sprintf(" %.4g if they are)", at(0, 0))
	}
	return ""
}

// SimilarityHint points out values that seem to be similarities, where no diagonal shows it:
// by their title, or because most lie just under 1 or 100, as correlations and percent identities do.
func SimilarityHint(title string, rows, columns int, at func(j, i int) float64) string {
	const hint = "the values count as distances, not as similarities such as percent identity (if they are, say " + SaySimilarity + " with the greatest possible, such as 1 or 100)"
	if title != "" && !distanceTitle(title) && similarityWord(title) {
		return hint
	}
	var values []float64
	for j := range min(rows, 32) {
		for i := range min(columns, 32) {
			if value := at(j, i); value > 0 && !math.IsInf(value, 1) {
				values = append(values, value)
			}
		}
	}
	slices.Sort(values)
	for _, top := range []float64{1, 100} {
		if len(values) > 1 && values[len(values)-1] <= top && values[len(values)/2] >= 0.7*top && !distanceTitle(title) {
			return hint
		}
	}
	return ""
}

// StringHints points out lines that seem to hold more than a string.
func StringHints(lines []string) (hints []string) {
	first := lines[:min(len(lines), 20)]
	if strings.HasPrefix(first[0], ">") {
		hints = append(hints, "lines that start with > count as strings too: without --header no, FASTA is read as such")
	}
	for _, delimiter := range []string{"\t", ",", ";"} {
		if len(first) > 1 && !slices.ContainsFunc(first, func(line string) bool { return !strings.Contains(line, delimiter) }) {
			hints = append(hints, "each whole line is one string, not split into columns")
		}
	}
	return hints
}

// LookAlikes returns two names that differ only in case or punctuation, or "" twice.
func LookAlikes(k *frame.Keys) (a, b string) {
	seen := map[string]string{}
	for _, name := range k.Names {
		plain := strings.ReplaceAll(plainTitle(norm.NFKC.String(name)), " ", "")
		if other, found := seen[plain]; found && !parse.IsNumber([]byte(name)) {
			return other, name
		}
		seen[plain] = name
	}
	return "", ""
}
