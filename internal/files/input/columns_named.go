package input

import (
	"fmt"
	"slices"
	"strings"
)

func (t *table) findNamedColumns() (err error) {
	t.tookColumns, t.tookID = true, true
	if t.prices = t.findTitle(strings.TrimPrefix(t.spec.OpeningCost, "name:")); t.spec.others {
		return t.findColumnsLikeOthers()
	}
	if t.chosen, err = t.findAll(t.spec.Columns, t.find); err != nil {
		return err
	}
	if t.id, t.weights = t.find(t.spec.ID), t.find(t.spec.Weights); t.id < 0 && t.spec.ID != "" {
		return t.noColumn(t.spec.ID)
	}
	return nil
}

// findColumnsLikeOthers takes the first file's columns by name, or else by position, or else leaves them to be recognised.
func (t *table) findColumnsLikeOthers() (err error) {
	spec, positionsHold := t.spec, true
	byPosition := spec.Columns != nil && !slices.ContainsFunc(spec.Columns, func(word string) bool { return t.position(word) < 0 })
	byName := spec.Input == "points" && spec.names != nil && t.header
	if byName {
		t.chosen, err = t.findAll(spec.names, t.findTitle)
	}
	if err != nil && spec.Metric == Haversine { // one file's lat is another's latitude
		if found := t.titledPair(t.allColumns(), latitudeTitle, longitudeTitle); found != nil {
			t.chosen, err = found, nil
		}
	}
	switch {
	case byName && (err == nil || !byPosition):
	case byPosition, spec.Columns != nil && t.header && !slices.ContainsFunc(spec.Columns, isPosition):
		t.chosen, err = t.findAll(spec.Columns, t.find)
	default:
		positionsHold = spec.Columns == nil
	}
	find := func(word string) int {
		if at := t.find(word); !slices.Contains(t.chosen, at) && (positionsHold || !isPosition(word)) {
			return at
		}
		return -1
	}
	t.id, t.weights = find(spec.ID), find(spec.Weights)
	return err
}

func (t *table) findAll(words []string, find func(string) int) (columns []int, err error) {
	taken := map[int]bool{}
	for _, word := range words {
		at := find(word)
		switch {
		case at < 0:
			return nil, t.noColumn(word)
		case taken[at]:
			return nil, t.fault(0, at+1, fmt.Sprintf("found the column %.40q asked for twice; give positions from 1 if two share a name", word))
		}
		columns, taken[at] = append(columns, at), true
	}
	return columns, nil
}

// find returns a column, or −1. A number is a position from 1 where it can be one; "name:" before it makes it a name.
func (t *table) find(word string) int {
	if at := t.position(word); at >= 0 {
		if other := t.findTitle(word); other >= 0 && other != at {
			t.remark(fmt.Sprintf("%s is a position (for the column of that name, write name:%[1]s)", word))
		}
		return at
	}
	at := t.findTitle(strings.TrimPrefix(word, "name:"))
	if at >= 0 && slices.ContainsFunc(t.columns[at+1:], func(c column) bool { return c.title == t.columns[at].title }) {
		t.remark(fmt.Sprintf("of the columns named %.40s, the first is used", word))
	}
	return at
}

func isPosition(word string) bool {
	_, ok := wholeNumber([]byte(word))
	return ok
}

func (t *table) position(word string) int {
	if n, ok := wholeNumber([]byte(word)); ok && n <= len(t.columns) {
		return n - 1
	}
	return -1
}

func (t *table) findTitle(name string) int {
	if name = nameOf(trim([]byte(name))); name == "" {
		return -1
	}
	if at := slices.IndexFunc(t.columns, func(c column) bool { return c.title == name }); at >= 0 {
		return at
	}
	return slices.IndexFunc(t.columns, func(c column) bool { return strings.EqualFold(c.title, name) })
}

func (t *table) noColumn(name string) error {
	if !t.header {
		return t.fault(0, 0, fmt.Sprintf("found no column %.40q; the table has no header, so give a position from 1 to %d", name, len(t.columns)))
	}
	return t.fault(0, 0, fmt.Sprintf("found no column %.40q among %s", name, list(t.namesOf(t.allColumns()))))
}
