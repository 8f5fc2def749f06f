package guess

import (
	"fmt"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// A TriangleStart is where a triangle begins in the sample, and what its first rows show.
type TriangleStart struct {
	Row         int
	Lower       bool
	Label       int // the column of names, or −1
	FirstLength int
}

// FindTriangle looks for rows of numbers that grow or shrink by one.
func FindTriangle(s Sample, spec dataset.Spec) (start TriangleStart, found bool) {
	const mostTitles, window = 12, 5
	least := 3
	if spec.Input == "matrix" && len(s.Rows) == 2 && len(s.Rows[0].Cells)+len(s.Rows[1].Cells) == 3 {
		least = 2
	}
	for at := 0; at <= min(mostTitles, len(s.Rows)-least); at++ {
		first := s.Rows[at:min(at+window, len(s.Rows))]
		start = TriangleStart{Row: at, Label: -1}
		afterCorner := at > 0 && len(s.Rows[at-1].Cell(s.Margin)) == 0
		labels := cells.Column(first, s.Margin)
		namedByHeader := afterCorner && namesRows(s.Rows[at-1].Cells[min(s.Margin+1, len(s.Rows[at-1].Cells)):], first)
		namedByText := !slices.ContainsFunc(labels, parse.IsMissing) && (parse.IsText(labels[1]) || parse.IsText(labels[len(labels)-1]))
		if spec.ID != "" || namedByHeader || namedByText {
			start.Label = s.Margin
		}
		if start.fits(first) {
			return start, true
		}
		if row := &s.Rows[at]; row.Filled() > 2 && parse.IsNumber(row.Cell(row.Filled()-1)) && parse.IsNumber(row.Cell(row.Filled()-2)) && at > 0 {
			break // this row is data, so no triangle starts below it; only the first row may be titles that are numbers
		}
	}
	return start, false
}

// fits reports whether the first rows grow or shrink by one, and notes which.
func (s *TriangleStart) fits(first []cells.Row) bool {
	var lengths []int
	endInZero := true
	for _, row := range first {
		from, to := s.Distances(&row)
		if slices.ContainsFunc(row.Cells[from:to], func(cell []byte) bool { return !parse.IsNumber(cell) }) && len(lengths) < 3 {
			return false
		}
		lengths = append(lengths, to-from)
		if to > from {
			value, _ := parse.Number(row.Cells[to-1], '.')
			endInZero = endInZero && value == 0
		}
	}
	s.FirstLength = lengths[0]
	s.Lower = lengths[1] > lengths[0]
	for at, length := range lengths[:min(len(lengths), 4)] {
		if length != s.Length(at) {
			return false
		}
	}
	// A title above a triangle with its diagonal looks like the empty first row of one without.
	return !s.Lower || s.FirstLength == 1 || s.FirstLength == 0 && !endInZero
}

// Length returns how many distances a row must have.
func (s TriangleStart) Length(row int) int {
	if s.Lower {
		return s.FirstLength + row
	}
	return s.FirstLength - row
}

// TriangleTitles returns the row above a triangle, less its corner, if that may be a header.
func TriangleTitles(s Sample, start TriangleStart) []string {
	if start.Row == 0 {
		return nil
	}
	above := &s.Rows[start.Row-1]
	cells := above.Cells[:above.Filled()]
	if start.Label >= 0 && len(cells) > start.Label && (len(cells[start.Label]) == 0 || namesThings(string(cells[start.Label]))) {
		cells = cells[start.Label+1:]
	}
	if len(cells) < 2 {
		return nil
	}
	return parse.Names(cells)
}

// TriangleNames names the n items of a triangle. It joins the header and the rows' names, either of which may lack one end.
func TriangleNames(s Sample, start TriangleStart, n int, titles, labels []string) (names []string, remark string, err error) {
	above := s.Rows[:start.Row]
	if len(titles) == n+1 && labels != nil && titles[0] != labels[0] {
		titles = titles[1:]
	}
	if len(titles) >= n-1 && titles != nil {
		above = above[:len(above)-1]
	}
	if at := slices.IndexFunc(above, func(row cells.Row) bool { return parse.IsNumber(row.Label()) }); at >= 0 {
		if size, _ := parse.Whole(above[at].Label()); size != n || above[at].Filled() > s.Margin+1 {
			return nil, "", s.fault(above[at].Line, 0, fmt.Sprintf("found %.40q above a triangle of %s, expected its size", above[at].Label(), message.Count(n, "item")))
		}
	}
	remark = describeTitles(above)
	short := len(labels) == n-1
	switch {
	case len(titles) > n:
		return nil, "", s.fault(s.Rows[start.Row-1].Line, 0, fmt.Sprintf("found %s, expected %d for the triangle below", message.Count(len(titles), "name"), n))
	case len(labels) == n:
		return labels, remark, nil
	case short && len(titles) >= n-1 && start.Lower:
		return append(titles[:1], labels...), remark, nil
	case short && len(titles) >= n-1:
		return append(labels, titles[len(titles)-1]), remark, nil
	case short:
		return nil, "", s.fault(s.Rows[start.Row].Line, 0, "found a triangle with names whose diagonal is not 0, expected zeros, a header, or a row with a name alone")
	case len(titles) == n:
		return titles, remark, nil
	}
	return nil, remark, nil
}

// TriangleHasDiagonal reports whether the cells along a triangle's slope are its diagonal:
// they are all 0, or the rows and the columns have the same names.
func TriangleHasDiagonal(slopeIsZero bool, titles, labels []string) bool {
	return slopeIsZero || labels != nil && slices.Equal(titles, labels)
}

// SlopeIsDiagonal reports whether a slope that is not all 0 is a diagonal all the same. It is if it holds only
// rounding noise, or if it is 1 or 100 throughout and nothing is larger, as among similarities.
func SlopeIsDiagonal(slope, all []float64) bool {
	if len(slope) < 3 {
		return false
	}
	low, high, largest := slices.Min(slope), slices.Max(slope), slices.Max(all)
	isNoise := max(-low, high) <= dataset.NoiseShare*largest && high < 1e-3
	return isNoise || low == largest && (low == 1 || low == 100) && slices.Min(all) < low
}

// Distances returns the cells of a row that are its distances. Empty cells and NA may fill the other side.
func (s TriangleStart) Distances(r *cells.Row) (from, to int) {
	from = min(s.Label+1, len(r.Cells))
	to = len(r.Cells)
	for to > from && parse.IsMissing(r.Cells[to-1]) {
		to--
	}
	for from < to && parse.IsMissing(r.Cells[from]) {
		from++
	}
	return from, to
}
