package guess

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/frame"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// SayPairs gives the flags that read a table as pairs.
const SayPairs = "--input pairs --columns CLIENT,CANDIDATE,DISTANCE"

// PairColumns returns the columns of client, candidate and distance: as chosen, as titled, or the first three after an index.
func PairColumns(t *frame.Frame) []int {
	if t.Chosen != nil {
		return t.Chosen
	}
	titled := func(title func(string) bool) []int {
		return t.Where(func(at int) bool { return t.HasHeader && len(t.Columns) < 100 && title(t.Columns[at].Title) })
	}
	if a, b, c := titled(clientTitle), titled(candidateTitle), titled(distanceTitle); len(a) == 1 && len(b) == 1 && len(c) == 1 && c[0] != a[0] && c[0] != b[0] {
		return []int{a[0], b[0], c[0]}
	}
	first := t.Margin
	if t.HasHeader && len(t.Columns) > first+3 && (indexTitle(t.Columns[first].Title) || plainTitle(t.Columns[first].Title) == "id") {
		first++
	}
	columns := t.Where(func(at int) bool { return at >= first && at != t.WeightColumn && !t.IsLoad(at) })
	return columns[:min(3, len(columns))]
}

// InPairOrder reports whether the last of three columns holds numbers, and neither of the others holds measurements.
func InPairOrder(t *frame.Frame, columns []int, body []cells.Row, mark byte) bool {
	if mark == 0 {
		mark = ','
	}
	measured := func(at int) bool {
		c := t.Columns[at]
		return c.Numeric && !c.LikeID && (distanceTitle(c.Title) || slices.ContainsFunc(body, func(row cells.Row) bool {
			value, _ := parse.Number(row.Cell(at), mark)
			return value != math.Floor(value)
		}))
	}
	return t.Columns[columns[2]].Slot >= 0 && !slices.ContainsFunc(columns[:2], measured)
}

// holdsPairs reports whether the table is plainly one of pairs. If it may be one, it asks.
func holdsPairs(t *frame.Frame) (isPairs bool, hint string, err error) {
	columns := PairColumns(t)
	if len(columns) != 3 {
		return false, hint, nil
	}
	a, b := t.Columns[columns[0]], t.Columns[columns[1]]
	kept := cmp.Or(a.Names, a.KeyText) != nil && cmp.Or(b.Names, b.KeyText) != nil
	if canNamePairs(t, columns[0]) && canNamePairs(t, columns[1]) && t.HoldsNumbers(columns[2]) {
		switch {
		case kept && titledAsPairs(t, columns):
			return true, hint, nil
		case t.Chosen != nil:
			return kept && (!a.Numeric || !b.Numeric), hint, nil
		}
		if g := gridOf(t, columns[0], columns[1]); g != nil && kept && isPlainlyPairs(t, g, columns[2]) {
			return true, hint, nil
		} else if g != nil && mayBePairs(t, g) {
			return false, "", askAboutPairs(t, g)
		}
	}
	named := t.Where(func(at int) bool {
		return t.Chosen == nil && canNamePairs(t, at) && (t.Columns[at].Names != nil || titledAsEnd(t, at))
	})
	for at, second := range named[:min(len(named), 8)] {
		for _, first := range named[:at] {
			if g := gridOf(t, first, second); g != nil && mayBePairs(t, g) {
				return false, "", askAboutPairs(t, g)
			} else if g != nil {
				hint = "if each row is a pair, say " + SayPairs
			}
		}
	}
	return false, hint, nil
}

// titledAsPairs reports whether the first two of three columns have titles such as from and to.
func titledAsPairs(t *frame.Frame, columns []int) bool {
	a, b, c := t.Columns[columns[0]].Title, t.Columns[columns[1]].Title, t.Columns[columns[2]].Title
	return clientTitle(a) && candidateTitle(b) && !coordinateTitle(a) && !coordinateTitle(c)
}

// PossibleKeys returns the columns of numbers that may name clients or candidates, if the sample may be the start of pairs.
// Their text must be kept, since 7 and 07 are two names.
func PossibleKeys(t *frame.Frame, body []cells.Row) (found []int) {
	columns := PairColumns(t)
	if len(columns) != 3 {
		return nil
	}
	a, b := t.Columns[columns[0]], t.Columns[columns[1]]
	firsts := map[string]bool{}
	seconds := map[string]bool{}
	pairs := map[[2]string]bool{}
	for _, row := range body {
		first := string(row.Cell(columns[0]))
		second := string(row.Cell(columns[1]))
		firsts[first] = true
		seconds[second] = true
		pairs[[2]string{first, second}] = true
	}
	inRuns := len(pairs) == len(body) && min(len(firsts), len(seconds)) <= min(len(body)/2, 20)
	besideNames := (a.Names != nil || b.Names != nil) && (t.Chosen != nil || min(len(firsts), len(seconds)) < len(body))
	if inRuns || besideNames || titledAsPairs(t, columns) {
		for _, at := range columns[:2] {
			if c := &t.Columns[at]; c.Names == nil && c.Slot >= 0 && !coordinateTitle(c.Title) {
				found = append(found, at)
			}
		}
	}
	return found
}

func askAboutPairs(t *frame.Frame, g *grid) error {
	numbers := otherNumbers(t, g)
	distance := numbers[max(0, slices.IndexFunc(numbers, func(at int) bool { return distanceTitle(t.Columns[at].Title) }))]
	client, candidate := g.first, g.second
	if len(g.a.Names) < len(g.b.Names) {
		client, candidate = candidate, client
	}
	return t.Fault(0, 0, fmt.Sprintf("this table may be points or pairs; say --input points, or --input pairs with the columns of "+
		"client, candidate and distance, such as --columns %.40s,%.40s,%.40s", t.ColumnName(client), t.ColumnName(candidate), t.ColumnName(distance)))
}

// A grid is two columns whose values repeat, though no pair of them does.
type grid struct {
	first, second int
	a, b          *frame.Keys
	named         int  // how many of the two are not plain numbers
	dense         bool // at least half of all pairs are there
}

// firstRows are enough to rule out pairs in most tables of points, at little cost.
const firstRows = 1000

func startsWithRepeats(t *frame.Frame, first, second int) bool {
	height := min(t.Height, firstRows)
	return (&grid{a: t.KeysOf(first, height), b: t.KeysOf(second, height)}).hasRepeats()
}

// gridOf returns the grid that two columns form, or nil if they form none. It tries the first rows before all of them.
func gridOf(t *frame.Frame, first, second int) *grid {
	g := &grid{first: first, second: second}
	for _, at := range []int{first, second} {
		if t.Columns[at].Names != nil {
			g.named++
		}
	}
	measured := g.named > 0 || hasDistanceTitle(t)
	for _, height := range slices.Compact([]int{min(t.Height, firstRows), t.Height}) {
		g.a = t.KeysOf(first, height)
		g.b = t.KeysOf(second, height)
		fewer := min(len(g.a.Names), len(g.b.Names))
		more := max(len(g.a.Names), len(g.b.Names))
		g.dense = int64(fewer)*int64(more) <= 2*int64(t.Height)
		nothingRepeats := height == t.Height && (fewer < 2 || more == height)
		tooSparse := !measured && (!g.dense || 2*fewer > height)
		if nothingRepeats || tooSparse || g.hasRepeats() {
			return nil
		}
	}
	return g
}

func (g *grid) hasRepeats() bool {
	pairs := make([]int64, len(g.a.OfRow))
	for row := range pairs {
		pairs[row] = int64(g.a.OfRow[row])<<32 | int64(g.b.OfRow[row])
	}
	slices.Sort(pairs)
	return len(slices.Compact(pairs)) < len(g.a.OfRow)
}

func hasDistanceTitle(t *frame.Frame) bool {
	return slices.ContainsFunc(t.Columns, func(c frame.Column) bool { return c.Numeric && distanceTitle(c.Title) })
}

func otherNumbers(t *frame.Frame, g *grid) []int {
	return t.Where(func(at int) bool {
		return at != g.first && at != g.second && t.HoldsNumbers(at) && !t.Columns[at].LikeID
	})
}

// mayBePairs reports whether a grid is too regular for points to be taken for granted.
func mayBePairs(t *frame.Frame, g *grid) bool {
	numbers := otherNumbers(t, g)
	switch {
	case len(numbers) == 0 || titledAsCoordinates(t, numbers):
		return false
	case hasDistanceTitle(t) && (g.dense || len(numbers) == 1), titledAsEnd(t, g.first) && titledAsEnd(t, g.second):
		return true
	case g.named == 2:
		return g.dense || len(numbers) == 1
	}
	return g.dense && t.Height >= 9-3*g.named
}

// isPlainlyPairs reports whether nothing but pairs explains a grid in the first two columns, with numbers in the third.
func isPlainlyPairs(t *frame.Frame, g *grid, third int) bool {
	selves := 0 // the rows that pair a thing with itself
	selvesAreZero := true
	for row := range t.Height {
		if g.a.Names[g.a.OfRow[row]] == g.b.Names[g.b.OfRow[row]] {
			selves++
			if t.At(row, third) > 0 {
				selvesAreZero = false
			}
		}
	}
	alone := len(otherNumbers(t, g)) == 1
	return selvesAreZero && selves > 2 && selves == len(g.a.Names) && (alone || g.named == 2) ||
		alone && distanceTitle(t.Columns[third].Title) && (g.dense || g.named == 2) ||
		alone && g.named == 2 && !t.HasHeader
}

// canNamePairs reports whether a column can name clients or candidates.
func canNamePairs(t *frame.Frame, at int) bool {
	c := t.Columns[at]
	return at != t.WeightColumn && !t.IsLoad(at) && (c.Names != nil || c.Slot >= 0 && !coordinateTitle(c.Title) && t.IsWhole(at))
}

// titledAsEnd reports whether a column's title is that of one end of a journey.
func titledAsEnd(t *frame.Frame, at int) bool {
	return clientTitle(t.Columns[at].Title) || candidateTitle(t.Columns[at].Title)
}
