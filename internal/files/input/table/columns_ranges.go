package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// findSeveral returns the columns that one word names: a range such as 2..151 or jan..dec, or all parts of a list.
func (t *table) findSeveral(word string) (columns []int, err error) {
	list := strings.TrimPrefix(word, "name:")
	for part := 0; ; part++ {
		at := t.findPart(fmt.Sprintf("%s[%d]", list, part), columns)
		if at < 0 {
			break
		}
		columns = append(columns, at)
	}
	if columns == nil {
		columns, err = t.findRange(word)
	}
	if err == nil {
		t.Revise()
	}
	return columns, err
}

// findPart returns the column of a list's next part, which follows those before it, or −1.
func (t *table) findPart(title string, before []int) int {
	if before == nil {
		return t.findTitle(title)
	}
	if next := before[len(before)-1] + 1; next < len(t.Columns) && strings.EqualFold(t.Columns[next].Title, title) {
		return next
	}
	return -1
}

// findRange takes both ends for positions if both can be, and else for names where they are.
func (t *table) findRange(word string) (columns []int, err error) {
	ends, onlyNames := strings.CutPrefix(word, "name:")
	from, to, isRange := t.cutRange(ends)
	if !isRange {
		return nil, t.noColumn(word)
	}
	find := t.find
	if onlyNames || !t.isPositional(ends) && t.findTitle(from) >= 0 && t.findTitle(to) >= 0 {
		find = func(name string) int { return t.findTitle(strings.TrimPrefix(name, "name:")) }
	}
	first, last := find(from), find(to)
	if strings.HasSuffix(ends, "..") {
		last = t.fileWidth - 1
	}
	switch {
	case first < 0:
		return nil, t.noColumn(from)
	case last < 0:
		return nil, t.noColumn(to)
	case first > last:
		return nil, t.Fault(0, 0, fmt.Sprintf("found the range %.80q, whose first column stands after its last", word))
	}
	for at := first; at <= last; at++ {
		columns = append(columns, at)
	}
	return columns, nil
}

// cutRange returns the ends of a range. One without a last end, such as "2..", runs to the last column.
func (t *table) cutRange(word string) (from, to string, isRange bool) {
	from, to, isRange = strings.Cut(word, "..")
	if to == "" {
		to = strconv.Itoa(t.fileWidth)
	}
	return strings.TrimSpace(from), strings.TrimSpace(to), isRange && from != ""
}

// isPositional reports whether a word is a position in this table, or a range between two.
func (t *table) isPositional(word string) bool {
	if from, to, isRange := t.cutRange(word); isRange {
		return t.position(from) >= 0 && t.position(to) >= 0
	}
	return t.position(word) >= 0
}

// findTitleLike also takes "geometry.x" and "x" for one another, since files hold points in different ways.
func (t *table) findTitleLike(name string) int {
	if at := t.findTitle(name); at >= 0 || t.FirstEdition {
		return at
	}
	axis := func(title string) string { return strings.ToLower(title[strings.LastIndexByte(title, '.')+1:]) }
	if !slices.Contains([]string{"x", "y", "z", "lat", "lon"}, axis(name)) {
		return -1
	}
	for at := range slices.Backward(t.Columns) { // the parts of points come last
		if axis(t.Columns[at].Title) == axis(name) {
			t.Revise()
			return at
		}
	}
	return -1
}

// cutsListShort reports whether the first file's columns, found by name, leave out the end of a longer list.
func (t *table) cutsListShort() bool {
	if len(t.Chosen) == 0 || t.FirstEdition {
		return false
	}
	last := t.Chosen[len(t.Chosen)-1]
	list, _, isPart := strings.Cut(t.Columns[last].Title, "[")
	wholeList := t.Spec.Columns == nil || slices.Contains(t.Spec.Columns, list)
	return isPart && wholeList && last+1 < len(t.Columns) && !slices.Contains(t.Chosen, last+1) && strings.HasPrefix(t.Columns[last+1].Title, list+"[")
}
