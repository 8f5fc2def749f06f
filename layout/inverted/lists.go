package inverted

import (
	"math/bits"
	"sync"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/layout/runs"
)

// Lists hold some consecutive sparse points by column: each list names the points that have a cell there, ascending.
type Lists struct {
	first, count int // of the points
	// Only the columns that are used have a list. Finding it by a bit and a count stays in cache.
	used   []usedColumns
	starts []int32 // list l has the cells from starts[l] up to starts[l+1]
	points []int32
	values []float64 // nil if the points have none
}

// usedColumns speaks of 32 consecutive columns.
type usedColumns struct {
	bits   uint32
	before int32 // the used columns before these
}

// Invert returns the lists of the points in [from, to). It takes two bits for each column: see [Narrowed].
func Invert(points *metric.Sparse, from, to int) *Lists {
	columns := points.Columns[points.Starts[from]:points.Starts[to]]
	l := &Lists{first: from, count: to - from, used: make([]usedColumns, points.Dims/32+1), points: make([]int32, len(columns))}
	if points.Values != nil {
		l.values = make([]float64, len(columns))
	}
	for _, column := range columns {
		l.used[column>>5].bits |= 1 << (column & 31)
	}
	lists := int32(0)
	for at := range l.used {
		l.used[at].before = lists
		lists += int32(bits.OnesCount32(l.used[at].bits))
	}
	// While the lists fill, each one's end moves through the place where the next one's start belongs.
	l.starts = make([]int32, lists+2)
	for _, column := range columns {
		list, _ := l.find(column)
		l.starts[list+2]++
	}
	for at := 2; at < len(l.starts); at++ {
		l.starts[at] += l.starts[at-1]
	}
	for point := from; point < to; point++ {
		for cell := points.Starts[point]; cell < points.Starts[point+1]; cell++ {
			list, _ := l.find(points.Columns[cell])
			end := &l.starts[list+1]
			l.points[*end] = int32(point)
			if l.values != nil {
				l.values[*end] = points.Values[cell]
			}
			*end++
		}
	}
	return l
}

// find returns a column's list and 1, or if it has none, the next list and 0.
func (l *Lists) find(column int32) (list, found int32) {
	used, place := l.used[column>>5], column&31
	return used.before + int32(bits.OnesCount32(used.bits&(1<<place-1))), int32(used.bits >> place & 1)
}

// A span is the cells of one list.
type span struct{ list, from, to int32 }

func (l *Lists) spanOf(column int32) span {
	list, found := l.find(column)
	return span{list, l.starts[list], l.starts[list+found]}
}

// From returns the part of a column's list that starts at a point or after it.
func (l *Lists) From(column int32, first int) (points []int32, values []float64) {
	return l.within(l.spanOf(column), first)
}

func (l *Lists) within(cells span, first int) (points []int32, values []float64) {
	from, to := int(cells.from), int(cells.to)
	if first > l.first {
		from += countBelow(l.points[from:to], int32(first))
	}
	if l.values == nil {
		return l.points[from:to], nil
	}
	return l.points[from:to], l.values[from:to]
}

// countBelow is a binary search without the branches that would be mispredicted.
func countBelow(ascending []int32, limit int32) (count int) {
	for rest := len(ascending); rest > 0; rest /= 2 {
		step := (rest + 1) / 2
		isBelow := (ascending[count+step-1] - limit) >> 31 // all ones, or 0
		count += step & int(isBelow)
	}
	return count
}

// InPanels cuts points into panels of whole runs, and returns a function that gives what finish has made
// of the lists of a point's panel. That is done when a panel is first needed, and so by all workers.
func InPanels[T any](points *metric.Sparse, finish func(*Lists) T) func(point int) T {
	mostPanels := max(1, 16*len(points.Columns)/points.Dims) // their bits for each column then take less than the cells do
	size := runs.Longest * team.Parts(team.Parts(points.Len(), runs.Longest), mostPanels)
	panels := make([]func() T, team.Parts(points.Len(), size))
	for at := range panels {
		from, to := team.Part(points.Len(), size, at)
		panels[at] = sync.OnceValue(func() T { return finish(Invert(points, from, to)) })
	}
	return func(point int) T { return panels[point/size]() }
}
