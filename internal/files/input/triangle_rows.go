package input

import (
	"fmt"
	"slices"
)

// A triangleStart is where a triangle begins in the sample, and what its first rows show.
type triangleStart struct {
	row         int
	lower       bool
	label       int // the column of names, or −1
	firstLength int
}

// span returns the cells of a row that are its distances. Empty cells and NA may fill the other side.
func (s triangleStart) span(r *row) (from, to int) {
	from, to = min(s.label+1, len(r.cells)), len(r.cells)
	for to > from && isMissing(r.cells[to-1]) {
		to--
	}
	for from < to && isMissing(r.cells[from]) {
		from++
	}
	return from, to
}

// findTriangle looks for rows of numbers that grow or shrink by one.
func findTriangle(r *rows, spec Spec) (start triangleStart, found bool) {
	const mostTitles, window = 12, 5
	least := 3
	if spec.Input == "matrix" && len(r.sample) == 2 && len(r.sample[0].cells)+len(r.sample[1].cells) == 3 {
		least = 2
	}
	for at := 0; at <= min(mostTitles, len(r.sample)-least); at++ {
		first := r.sample[at:min(at+window, len(r.sample))]
		start = triangleStart{row: at, label: -1}
		afterCorner := at > 0 && len(r.sample[at-1].cell(r.margin)) == 0
		labels := cellsAt(first, r.margin)
		if spec.ID != "" || afterCorner && namesRows(r.sample[at-1].cells[min(r.margin+1, len(r.sample[at-1].cells)):], first) ||
			!slices.ContainsFunc(labels, isMissing) && slices.ContainsFunc(labels, isText) && (isText(labels[1]) || isText(labels[len(labels)-1])) {
			start.label = r.margin
		}
		if start.fits(first) {
			return start, true
		}
		if row := &r.sample[at]; row.filled() > 2 && isNumber(row.cell(row.filled()-1)) && isNumber(row.cell(row.filled()-2)) && at > 0 {
			break // data, which only the first row may resemble without being it
		}
	}
	return start, false
}

func (s *triangleStart) fits(first []row) bool {
	var lengths []int
	endInZero := true
	for _, row := range first {
		from, to := s.span(&row)
		if slices.ContainsFunc(row.cells[from:to], func(cell []byte) bool { return !isNumber(cell) }) && len(lengths) < 3 {
			return false
		}
		if lengths = append(lengths, to-from); to > from {
			value, _ := parseNumber(row.cells[to-1], '.')
			endInZero = endInZero && value == 0
		}
	}
	s.firstLength, s.lower = lengths[0], lengths[1] > lengths[0]
	for at, length := range lengths[:min(len(lengths), 4)] {
		if length != s.length(at) {
			return false
		}
	}
	// A title above a triangle with its diagonal looks like the empty first row of one without.
	return !s.lower || s.firstLength == 1 || s.firstLength == 0 && !endInZero
}

func (s triangleStart) length(row int) int {
	if s.lower {
		return s.firstLength + row
	}
	return s.firstLength - row
}

func (d *Dataset) readTriangle(r *rows, start triangleStart) (err error) {
	var cells pile[float64]
	var labels []string
	height, zeros, lastLine := 0, 0, 0
	for row := range r.from(start.row) {
		from, to := start.span(row)
		if to-from != start.length(height) {
			return r.fault(row.line, 0, fmt.Sprintf("found %s, expected %d in this row of a triangle", count(to-from, "distance"), max(0, start.length(height))))
		}
		for at := from; at < to; at++ {
			value, ok := r.number(row.cells[at])
			if !ok || !distances.holds(value) {
				return r.badNumber(row.line, at+1, string(row.cells[at]), aDistance)
			}
			if cells.add(value); value == 0 && (start.lower && at == to-1 || !start.lower && at == from) {
				zeros++
			}
		}
		if start.label >= 0 {
			labels = append(labels, nameOf(row.cell(start.label)))
			r.take(int64(nameBytes + len(labels[height])))
		}
		height, lastLine = height+1, row.line
		r.take(8 * int64(to-from))
	}
	shortest := min(start.length(0), start.length(height-1))
	if r.err != nil || shortest > 1 {
		return r.fault(lastLine, 0, "found the end of the file, expected more rows of the triangle")
	}
	t := &triangle{n: height, lower: start.lower, cells: cells.join()}
	titles := triangleTitles(r, start)
	if t.diagonal = shortest == 1 && (zeros == height || labels != nil && slices.Equal(titles, labels)); shortest == 1 && !t.diagonal {
		t.n++
	}
	if d.ClientNames, err = t.names(r, start, titles, labels); err != nil {
		return err
	}
	r.tookID = start.label >= 0 && (d.Spec.ID == fmt.Sprint(start.label+1) || !isPosition(d.Spec.ID))
	r.remarkOnForm()
	return d.takeTriangle(t)
}

// triangleTitles returns the row above a triangle, less its corner, if that may be a header.
func triangleTitles(r *rows, start triangleStart) []string {
	if start.row == 0 {
		return nil
	}
	above := &r.sample[start.row-1]
	cells := above.cells[:above.filled()]
	if start.label >= 0 && len(cells) > start.label && (len(cells[start.label]) == 0 || namesThings(string(cells[start.label]))) {
		cells = cells[start.label+1:]
	}
	if len(cells) < 2 {
		return nil
	}
	return texts(cells)
}

// names joins the header and the rows' names, either of which may lack one end.
func (t *triangle) names(r *rows, start triangleStart, titles, labels []string) ([]string, error) {
	above := r.sample[:start.row]
	if len(titles) == t.n+1 && labels != nil && titles[0] != labels[0] {
		titles = titles[1:]
	}
	if len(titles) >= t.n-1 && titles != nil {
		above = above[:len(above)-1]
	}
	if at := slices.IndexFunc(above, func(row row) bool { return isNumber(row.label()) }); at >= 0 {
		if size, _ := wholeNumber(above[at].label()); size != t.n || above[at].filled() > r.margin+1 {
			return nil, r.fault(above[at].line, 0, fmt.Sprintf("found %.40q above a triangle of %s, expected its size", above[at].label(), count(t.n, "item")))
		}
	}
	r.remarkOnTitles(above)
	short := len(labels) == t.n-1
	switch {
	case len(titles) > t.n:
		return nil, r.fault(r.sample[start.row-1].line, 0, fmt.Sprintf("found %s, expected %d for the triangle below", count(len(titles), "name"), t.n))
	case len(labels) == t.n:
		return labels, nil
	case short && len(titles) >= t.n-1 && t.lower:
		return append(titles[:1], labels...), nil
	case short && len(titles) >= t.n-1:
		return append(labels, titles[len(titles)-1]), nil
	case short:
		return nil, r.fault(r.sample[start.row].line, 0, "found a triangle with names whose diagonal is not 0, expected zeros, a header, or a row with a name alone")
	case len(titles) == t.n:
		return titles, nil
	}
	return nil, nil
}
