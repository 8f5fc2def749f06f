package guess

import (
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/frame"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// MixedColumns returns the columns that Gower's distance compares, and the one that names the rows or else −1.
// They are the coordinates of points, the columns that were declared categorical, and text that names no row.
func MixedColumns(t *frame.Frame, categorical []int) (columns []int, id int) {
	names := t.Where(func(at int) bool {
		return !slices.Contains(t.Chosen, at) && !slices.Contains(categorical, at) && namesEachRow(t, at)
	})
	id = t.IDColumn
	if id < 0 && names != nil {
		titled := slices.IndexFunc(names, func(at int) bool { return nameTitle(t.Columns[at].Title) })
		id = names[max(0, titled)]
	}
	if t.Chosen != nil {
		return t.Chosen, id
	}
	numbers, _, _ := PointColumns(t)
	numbers = WithoutLabels(t, numbers)
	return t.Where(func(at int) bool {
		if at == id || t.HasRole(at) || slices.Contains(names, at) {
			return false
		}
		return slices.Contains(categorical, at) || slices.Contains(numbers, at) || HoldsText(t, at)
	}), id
}

// HoldsText reports whether a column is not one of numbers, and has some text.
func HoldsText(t *frame.Frame, at int) bool {
	c := &t.Columns[at]
	return !c.Numeric && c.Names != nil && slices.ContainsFunc(c.Names.Values, func(cell string) bool { return parse.IsText([]byte(cell)) })
}

// namesEachRow reports whether a column is there to tell the rows apart. Categories seldom differ in
// every row, but among a few rows they may, so that takes a title or the first place too.
func namesEachRow(t *frame.Frame, at int) bool {
	const manyRows = 20
	c := &t.Columns[at]
	if c.Names == nil || t.HasRole(at) || !c.LikeID && !HoldsText(t, at) {
		return false
	}
	if nameTitle(c.Title) || t.HasHeader && namesThings(c.Title) && !classTitle(c.Title) {
		return 4*len(c.Names.Values) > 3*t.Height
	}
	return len(c.Names.Values) >= t.Height && (t.Height >= manyRows || at == t.Margin && t.IDColumn < 0 && !classTitle(c.Title))
}

var classTitle = titleMatcher(`class|cluster|target|group|category`)
