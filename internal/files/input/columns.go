package input

import (
	"math"
	"regexp"
	"slices"
	"strconv"
)

// idNumber is written as no measurement is: with a leading zero, or with more digits than a float64 keeps.
var idNumber = regexp.MustCompile(`^(0\d+(\.\d+)?|\d{17,})$`)

// planColumns finds the columns that flags name, and decides what to keep of each column.
func (t *table) planColumns(h *head) error {
	t.columns = make([]column, h.width)
	for at := range t.columns {
		if t.columns[at] = (column{numeric: h.numeric[at], slot: -1}); t.header {
			t.columns[at].title = h.titles[at]
		}
	}
	body := t.sample[h.body:]
	t.markIDs(body)
	if err := t.findNamedColumns(); err != nil {
		return err
	}
	chosen := make([]bool, h.width)
	for _, at := range t.chosen {
		chosen[at] = true
	}
	const mostKept = 6 // the names of rows and of pairs are among the first columns of their kind
	kept := 0
	for at := range t.columns {
		c := &t.columns[at]
		hasText := slices.ContainsFunc(body, func(row row) bool { return !isMissing(row.cell(at)) })
		mayBeNumbers := c.numeric || !hasText && (c.title != "" || slices.ContainsFunc(body, func(row row) bool { return len(row.cell(at)) > 0 }))
		if chosen[at] || at == t.weights || at == t.prices || mayBeNumbers && t.chosen == nil {
			c.slot, t.slots = t.slots, t.slots+1
		}
		mayName := (c.idLike || hasText && !c.numeric) && (kept < mostKept || nameTitle(c.title) && kept < 2*mostKept)
		if at == t.id || mayName {
			c.names, kept = newDictionary(), kept+1
		}
	}
	if t.spec.Input == "pairs" {
		return t.planPairs(body)
	}
	if t.spec.mayBe("pairs") {
		t.keepKeys(body)
	}
	return nil
}

// markIDs finds the columns of numbers that name things, by their titles or their spelling.
func (t *table) markIDs(body []row) {
	var numeric, spelled []int
	for at := range t.columns {
		if c := &t.columns[at]; c.numeric {
			corner := at == t.margin
			c.idLike = t.header && (c.title != "" || corner) && (namesThings(c.title) || corner && cornerTitle(c.title))
			numeric = append(numeric, at)
			if slices.ContainsFunc(body, func(row row) bool { return idNumber.Match(row.cell(at)) }) && !coordinateTitle(c.title) {
				spelled = append(spelled, at)
			}
		}
	}
	if len(numeric) == 1 && len(t.columns) == 1 {
		t.columns[0].idLike = false
	}
	if len(spelled) < len(numeric) { // or else the program that wrote the file pads every number
		for _, at := range spelled {
			t.columns[at].idLike = true
		}
	}
}

func (t *table) where(keep func(column int) bool) (columns []int) {
	for at := range t.columns {
		if keep(at) {
			columns = append(columns, at)
		}
	}
	return columns
}

func (t *table) allColumns() []int { return t.where(func(int) bool { return true }) }

// nameOf returns a column's title, or else its position from 1.
func (t *table) nameOf(column int) string {
	if title := t.columns[column].title; title != "" {
		return title
	}
	return strconv.Itoa(column + 1)
}

func (t *table) namesOf(columns []int) (names []string) {
	for _, column := range columns {
		names = append(names, t.nameOf(column))
	}
	return names
}

// holdsNumbers reports whether a column is free to be coordinates or distances.
func (t *table) holdsNumbers(at int) bool {
	c := &t.columns[at]
	return c.slot >= 0 && at != t.id && at != t.weights && at != t.prices && c.missingCount < t.height
}

// countsRows reports whether a column rises by one from row to row.
func (t *table) countsRows(column int) bool {
	for row := range t.height {
		if t.at(row, column) != t.at(0, column)+float64(row) {
			return false
		}
	}
	return t.height > 1 && t.isWhole(column)
}

func (t *table) isWhole(column int) bool {
	for row := range t.height {
		if value := t.at(row, column); value != math.Floor(value) {
			return false
		}
	}
	return true
}

// nameColumn chooses among the columns that are not in use: names before distinct text, and that before numbers.
func (t *table) nameColumn(used []int) int {
	if t.id >= 0 {
		return t.id
	}
	best, bestRank := -1, 0
	for at, c := range t.columns {
		if c.names == nil || at == t.weights || at == t.prices || slices.Contains(used, at) {
			continue
		}
		rank := 0
		switch distinct := 4*len(c.names.values) > 3*t.height; {
		case nameTitle(c.title):
			rank = 5
		case distinct && !c.numeric:
			rank = 4
		case distinct && !indexTitle(c.title):
			rank = 3
		case distinct:
			rank = 2
		case at == t.margin:
			rank = 1
		}
		if rank > bestRank {
			best, bestRank = at, rank
		}
	}
	return best
}

// describeRoles says what became of each column that is not among those used.
func (t *table) describeRoles(used []int, id int) (text string) {
	if id >= 0 {
		text += "; names from column " + list([]string{t.nameOf(id)})
	}
	if t.weights >= 0 && !t.spec.others {
		text += "; weights from column " + list([]string{t.nameOf(t.weights)})
	}
	inUse := make([]bool, len(t.columns))
	if t.givesPrices() {
		text, inUse[t.prices] = text+"; opening costs from column "+list([]string{t.nameOf(t.prices)}), true
	}
	for _, at := range used {
		inUse[at] = true
	}
	ignored := t.where(func(at int) bool {
		c := t.columns[at]
		return !inUse[at] && at != id && (at != t.weights || t.spec.others) && (c.title != "" || c.filled || c.slot >= 0)
	})
	names := t.namesOf(ignored)
	for at, column := range ignored {
		if t.columns[column].title == "" && (t.header || at == 0) {
			names[at] = map[bool]string{true: "column ", false: "columns "}[t.header || len(names) == 1] + names[at]
		}
	}
	if names != nil {
		text += "; ignored: " + list(names)
	}
	return text
}

func (t *table) givesPrices() bool { return t.prices >= 0 && t.spec.holdsCandidates() }

// takeWeights reads the column of weights, if there is one.
func (d *Dataset) takeWeights(t *table) (err error) {
	if t.weights >= 0 && !t.spec.others {
		d.Options.Weights, err = t.values(t.weights, weights)
	}
	return err
}
