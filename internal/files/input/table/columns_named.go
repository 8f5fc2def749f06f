package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/frame"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// findNamedColumns finds the columns of --columns, --id, --weights and --opening-cost.
func (t *table) findNamedColumns() (err error) {
	t.UsedColumns = true
	t.UsedID = true
	t.OpeningCostColumn = t.findTitle(strings.TrimPrefix(t.Spec.OpeningCost, "name:"))
	t.findLoadColumns()
	if t.Spec.SecondFile {
		return t.findColumnsLikeOthers()
	}
	if t.Chosen, err = t.findAll(t.Spec.Columns, t.find); err != nil {
		return err
	}
	t.IDColumn, t.WeightColumn = t.find(t.Spec.ID), t.find(t.Spec.Weights)
	if t.IDColumn < 0 && t.Spec.ID != "" {
		return t.noColumn(t.Spec.ID)
	}
	return nil
}

// findColumnsLikeOthers takes the first file's columns by name, or else by position, or else leaves them to be recognised.
func (t *table) findColumnsLikeOthers() (err error) {
	spec, positionsHold := t.Spec, true
	byPosition := spec.Columns != nil && !slices.ContainsFunc(spec.Columns, func(word string) bool { return !t.isPositional(word) })
	byName := spec.Input == "points" && spec.FirstFileNames != nil && t.HasHeader
	if spec.Metric == dataset.DTW && len(spec.Columns) != len(spec.FirstFileNames) {
		byName = false // these series may be longer or shorter
	}
	if byName {
		t.Chosen, err = t.findAll(spec.FirstFileNames, t.findTitleLike)
	}
	if byName && err == nil && t.cutsListShort() {
		return t.Fault(0, 0, fmt.Sprintf("found lists that go on after %.80s, where those of the first file end", t.ColumnName(t.Chosen[len(t.Chosen)-1])))
	}
	if err != nil && spec.Metric == dataset.Haversine { // one file's lat is another's latitude
		found := guess.LatitudeAndLongitude(t.Frame, t.AllColumns())
		if place := guess.PlaceColumns(t.Frame, t.AllColumns()); place != nil && !slices.Equal(place, found) && t.Revise() {
			found = place
		}
		if found != nil {
			t.Chosen = found
			err = nil
		}
	}
	switch {
	case byName && (err == nil || !byPosition):
	case byPosition, spec.Columns != nil && t.HasHeader && !slices.ContainsFunc(spec.Columns, parse.IsWhole):
		t.Chosen, err = t.findAll(spec.Columns, t.find)
	default:
		positionsHold = spec.Columns == nil
	}
	find := func(word string) int {
		if at := t.find(word); !slices.Contains(t.Chosen, at) && (positionsHold || !parse.IsWhole(word)) {
			return at
		}
		return -1
	}
	t.IDColumn = find(spec.ID)
	t.WeightColumn = find(spec.Weights)
	return err
}

func (t *table) findAll(words []string, find func(string) int) (columns []int, err error) {
	taken := map[int]bool{}
	for _, word := range words {
		found := []int{find(word)}
		if found[0] < 0 {
			if found, err = t.findSeveral(word); err != nil {
				return nil, err
			}
		}
		for _, at := range found {
			if taken[at] {
				return nil, t.Fault(0, at+1, fmt.Sprintf("found the column %.40q asked for twice; give positions from 1 if two share a name", word))
			}
			columns = append(columns, at)
			taken[at] = true
		}
	}
	return columns, nil
}

// find returns a column, or −1. A number is a position from 1 where it can be one; "name:" before it makes it a name.
func (t *table) find(word string) int {
	if at := t.position(word); at >= 0 {
		if other := t.findTitle(word); other >= 0 && other != at {
			t.Remark(fmt.Sprintf("%s is a position (for the column of that name, write name:%[1]s)", word))
		}
		return at
	}
	at := t.findTitle(strings.TrimPrefix(word, "name:"))
	if at >= 0 && slices.ContainsFunc(t.Columns[at+1:], func(c frame.Column) bool { return c.Title == t.Columns[at].Title }) {
		t.Remark(fmt.Sprintf("of the columns named %.40s, the first is used", word))
	}
	return at
}

func (t *table) position(word string) int {
	if n, ok := parse.Whole([]byte(word)); ok && n <= t.fileWidth {
		return n - 1
	}
	return -1
}

func (t *table) findTitle(name string) int {
	name = parse.Name(parse.Trim([]byte(name)))
	if name == "" {
		return -1
	}
	if at := slices.IndexFunc(t.Columns, func(c frame.Column) bool { return c.Title == name }); at >= 0 {
		return at
	}
	return slices.IndexFunc(t.Columns, func(c frame.Column) bool { return strings.EqualFold(c.Title, name) })
}

func (t *table) noColumn(name string) error {
	if !t.HasHeader {
		return t.Fault(0, 0, fmt.Sprintf("found no column %.40q; the table has no header, so give a position from 1 to %d", name, len(t.Columns)))
	}
	return t.Fault(0, 0, fmt.Sprintf("found no column %.40q among %s", name, message.List(t.ColumnNames(t.AllColumns()))))
}
