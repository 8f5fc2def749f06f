package inverted

import (
	"github.com/dualfit/dualfit/internal/metric"
)

// Lists hold sparse points by column: each list names the points that have a cell there, ascending.
type Lists struct {
	starts []int32
	points []int32
	values []float64 // nil if the points have none
}

// Invert returns the lists of the points' columns. It takes memory for each column: see [Narrowed].
func Invert(points *metric.Sparse) *Lists {
	l := &Lists{starts: make([]int32, points.Dims+2), points: make([]int32, len(points.Columns))}
	if points.Values != nil {
		l.values = make([]float64, len(points.Values))
	}
	// While the lists fill, each one's end moves through the place where the next one's start belongs.
	for _, column := range points.Columns {
		l.starts[column+2]++
	}
	for at := 2; at < len(l.starts); at++ {
		l.starts[at] += l.starts[at-1]
	}
	for point := range points.Len() {
		for cell := points.Starts[point]; cell < points.Starts[point+1]; cell++ {
			end := &l.starts[points.Columns[cell]+1]
			l.points[*end] = int32(point)
			if l.values != nil {
				l.values[*end] = points.Values[cell]
			}
			*end++
		}
	}
	return l
}

// From returns the part of a column's list that starts at a point or after it.
func (l *Lists) From(column int32, first int) (points []int32, values []float64) {
	from, end := int(l.starts[column]), int(l.starts[column+1])
	if first > 0 {
		from += countBelow(l.points[from:end], int32(first))
	}
	if l.values == nil {
		return l.points[from:end], nil
	}
	return l.points[from:end], l.values[from:end]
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
