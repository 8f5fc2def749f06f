package input

import (
	"cmp"
	"fmt"
	"slices"
)

// holdsPairs reports whether the table is plainly one of pairs. If it may be one, it asks.
func (t *table) holdsPairs() (bool, error) {
	columns := t.pairColumns()
	if len(columns) != 3 {
		return false, nil
	}
	a, b := t.columns[columns[0]], t.columns[columns[1]]
	kept := cmp.Or(a.names, a.keys) != nil && cmp.Or(b.names, b.keys) != nil
	if t.canKey(columns[0]) && t.canKey(columns[1]) && t.holdsNumbers(columns[2]) {
		switch {
		case kept && t.titledAsPairs(columns):
			return true, nil
		case t.chosen != nil:
			return kept && (!a.numeric || !b.numeric), nil
		}
		if g := t.gridOf(columns[0], columns[1]); g != nil && kept && t.isPlainly(g, columns[2]) {
			return true, nil
		} else if g != nil && t.mayBe(g) {
			return false, t.askAboutPairs(g)
		}
	}
	named := t.where(func(at int) bool {
		return t.chosen == nil && t.canKey(at) && (t.columns[at].names != nil || t.isEnd(at))
	})
	for at, second := range named[:min(len(named), 8)] {
		for _, first := range named[:at] {
			if g := t.gridOf(first, second); g != nil && t.mayBe(g) {
				return false, t.askAboutPairs(g)
			} else if g != nil {
				t.remark("if each row is a pair, say " + sayPairs)
			}
		}
	}
	return false, nil
}

func (t *table) titledAsPairs(columns []int) bool {
	a, b, c := t.columns[columns[0]].title, t.columns[columns[1]].title, t.columns[columns[2]].title
	return clientTitle(a) && candidateTitle(b) && !coordinateTitle(a) && !coordinateTitle(c)
}

// keepKeys keeps numbers as they are written where the sample may be the start of pairs, since 7 and 07 are two names.
func (t *table) keepKeys(body []row) {
	columns := t.pairColumns()
	if len(columns) != 3 {
		return
	}
	a, b := t.columns[columns[0]], t.columns[columns[1]]
	firsts, seconds, pairs := map[string]bool{}, map[string]bool{}, map[[2]string]bool{}
	for _, row := range body {
		first, second := string(row.cell(columns[0])), string(row.cell(columns[1]))
		firsts[first], seconds[second], pairs[[2]string{first, second}] = true, true, true
	}
	inRuns := len(pairs) == len(body) && min(len(firsts), len(seconds)) <= min(len(body)/2, 20)
	besideNames := (a.names != nil || b.names != nil) && (t.chosen != nil || min(len(firsts), len(seconds)) < len(body))
	if inRuns || besideNames || t.titledAsPairs(columns) {
		for _, at := range columns[:2] {
			if c := &t.columns[at]; c.names == nil && c.slot >= 0 && !coordinateTitle(c.title) {
				c.keys = newDictionary()
			}
		}
	}
}

func (t *table) askAboutPairs(g *grid) error {
	numbers := t.otherNumbers(g)
	distance := numbers[max(0, slices.IndexFunc(numbers, func(at int) bool { return distanceTitle(t.columns[at].title) }))]
	client, candidate := g.first, g.second
	if len(g.a.names) < len(g.b.names) {
		client, candidate = candidate, client
	}
	return t.fault(0, 0, fmt.Sprintf("this table may be points or pairs; say --input points, or --input pairs with the columns of "+
		"client, candidate and distance, such as --columns %.40s,%.40s,%.40s", t.nameOf(client), t.nameOf(candidate), t.nameOf(distance)))
}

// isEnd reports whether a column's title is that of one end of a journey.
func (t *table) isEnd(at int) bool {
	return clientTitle(t.columns[at].title) || candidateTitle(t.columns[at].title)
}

// canKey reports whether a column can name clients or candidates.
func (t *table) canKey(at int) bool {
	c := t.columns[at]
	return at != t.weights && (c.names != nil || c.slot >= 0 && !coordinateTitle(c.title) && t.isWhole(at))
}

// A grid is two columns whose values repeat, though no pair of them does.
type grid struct {
	first, second int
	a, b          *keys
	named         int  // how many of the two are not plain numbers
	dense         bool // at least half of all pairs are there
}

// firstRows are enough to rule out pairs in most tables of points, at little cost.
const firstRows = 1000

func (t *table) startsWithRepeats(first, second int) bool {
	height := min(t.height, firstRows)
	return (&grid{a: t.keysOf(first, height), b: t.keysOf(second, height)}).hasRepeats()
}

// gridOf returns nil if the columns are none.
func (t *table) gridOf(first, second int) *grid {
	g := &grid{first: first, second: second}
	for _, at := range []int{first, second} {
		if t.columns[at].names != nil {
			g.named++
		}
	}
	measured := g.named > 0 || t.hasDistanceTitle()
	for _, height := range slices.Compact([]int{min(t.height, firstRows), t.height}) {
		g.a, g.b = t.keysOf(first, height), t.keysOf(second, height)
		fewer, more := min(len(g.a.names), len(g.b.names)), max(len(g.a.names), len(g.b.names))
		g.dense = int64(fewer)*int64(more) <= 2*int64(t.height)
		if height == t.height && (fewer < 2 || more == height) || !measured && (!g.dense || 2*fewer > height) || g.hasRepeats() {
			return nil
		}
	}
	return g
}

func (g *grid) hasRepeats() bool {
	pairs := make([]int64, len(g.a.ofRow))
	for row := range pairs {
		pairs[row] = int64(g.a.ofRow[row])<<32 | int64(g.b.ofRow[row])
	}
	slices.Sort(pairs)
	return len(slices.Compact(pairs)) < len(g.a.ofRow)
}

func (t *table) hasDistanceTitle() bool {
	return slices.ContainsFunc(t.columns, func(c column) bool { return c.numeric && distanceTitle(c.title) })
}

func (t *table) otherNumbers(g *grid) []int {
	return t.where(func(at int) bool {
		return at != g.first && at != g.second && t.holdsNumbers(at) && !t.columns[at].idLike
	})
}

// isPlainly reports whether nothing but pairs explains a grid in the first two columns, with numbers in the third.
func (t *table) isPlainly(g *grid, third int) bool {
	selves := 0
	for row := range t.height {
		if g.a.names[g.a.ofRow[row]] == g.b.names[g.b.ofRow[row]] {
			if selves++; t.at(row, third) > 0 {
				selves = -t.height
			}
		}
	}
	alone := len(t.otherNumbers(g)) == 1
	return selves > 2 && selves == len(g.a.names) && (alone || g.named == 2) ||
		alone && distanceTitle(t.columns[third].title) && (g.dense || g.named == 2) ||
		alone && g.named == 2 && !t.header
}

// mayBe reports whether a grid is too regular for points to be taken for granted.
func (t *table) mayBe(g *grid) bool {
	numbers := t.otherNumbers(g)
	switch {
	case len(numbers) == 0 || t.titledAsCoordinates(numbers):
		return false
	case t.hasDistanceTitle() && (g.dense || len(numbers) == 1), t.isEnd(g.first) && t.isEnd(g.second):
		return true
	case g.named == 2:
		return g.dense || len(numbers) == 1
	}
	return g.dense && t.height >= 9-3*g.named
}
