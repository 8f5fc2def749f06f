package metric

import (
	"cmp"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/pick"
)

// Sparse points list only their cells that are not 0. They never change once a problem holds them.
type Sparse struct {
	Dims int
	// Point p has the cells from Starts[p] up to Starts[p+1], whose Columns ascend.
	Starts  []int
	Columns []int32
	// Values is nil where only the columns matter.
	Values []float64
}

// Len returns the number of points.
func (s *Sparse) Len() int { return len(s.Starts) - 1 }

// ColumnsOf returns the columns of a point's cells.
func (s *Sparse) ColumnsOf(point int) []int32 { return s.Columns[s.Starts[point]:s.Starts[point+1]] }

// ValuesOf returns the values of a point's cells, or nil if the points have none.
func (s *Sparse) ValuesOf(point int) []float64 {
	if s.Values == nil {
		return nil
	}
	return s.Values[s.Starts[point]:s.Starts[point+1]]
}

// Add appends a point whose cells may be in any order. Those of one column add up, and zeros are left out.
func (s *Sparse) Add(columns []int32, values []float64) *Fault {
	if !slices.IsSorted(columns) {
		order := make([]int, len(columns))
		for at := range order {
			order[at] = at
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(columns[a], columns[b]), a-b) })
		columns, values = pick.At(columns, order), pick.At(values, order)
	}
	for at := 0; at < len(columns); {
		column, sum := columns[at], 0.0
		for ; at < len(columns) && columns[at] == column; at++ {
			sum += values[at]
		}
		if !(math.Abs(sum) <= largestCoordinate) {
			bad := outOfRange(int(column), s.Dims, sum)
			bad.Row = s.Len()
			return bad
		}
		if sum != 0 {
			s.Columns = append(s.Columns, column)
			s.Values = append(s.Values, sum)
		}
	}
	s.Starts = append(s.Starts, len(s.Columns))
	return nil
}

// Equal reports whether two of the points are the same.
func (s *Sparse) Equal(a, b int) bool {
	return slices.Equal(s.ColumnsOf(a), s.ColumnsOf(b)) && slices.Equal(s.ValuesOf(a), s.ValuesOf(b))
}

// Hash returns a number that equal points share.
func (s *Sparse) Hash(point int) uint32 {
	return hashOf(s.ColumnsOf(point)) ^ hashOf(s.ValuesOf(point))
}

// Longest returns the most cells that a point has.
func (s *Sparse) Longest() (cells int) {
	for point := range s.Len() {
		cells = max(cells, len(s.ColumnsOf(point)))
	}
	return cells
}

// Pick returns a copy of some of the points.
func (s *Sparse) Pick(points []int32) *Sparse {
	picked := &Sparse{Dims: s.Dims, Starts: make([]int, 1, 1+len(points))}
	for _, point := range points {
		picked.Columns = append(picked.Columns, s.ColumnsOf(int(point))...)
		picked.Values = append(picked.Values, s.ValuesOf(int(point))...)
		picked.Starts = append(picked.Starts, len(picked.Columns))
	}
	return picked
}

// Normalized returns the points at length 1.
func (s *Sparse) Normalized() (*Sparse, *Fault) {
	unit := *s
	unit.Values = slices.Clone(s.Values)
	for point := range s.Len() {
		values := unit.ValuesOf(point)
		if len(values) == 0 || Normalize(values, len(values)) != nil {
			return nil, noDirection(point)
		}
	}
	return &unit, nil
}

// Dense returns the points with their zeros.
func (s *Sparse) Dense() [][]float64 {
	dense := slices.Collect(slices.Chunk(make([]float64, s.Len()*s.Dims), s.Dims))
	for point, row := range dense {
		values := s.ValuesOf(point)
		for at, column := range s.ColumnsOf(point) {
			row[column] = values[at]
		}
	}
	return dense
}

// SharedColumns counts the columns in which two points both have a cell.
func SharedColumns(a, b []int32) (count int) {
	for i, j := 0, 0; i < len(a) && j < len(b); {
		x, y := a[i], b[j]
		count += int(oneIf(x == y))
		i += int(oneIf(x <= y))
		j += int(oneIf(y <= x))
	}
	return count
}

// Product returns the dot product of one of the points and one of others, with its terms added in order.
func (s *Sparse) Product(point int, others *Sparse, other int) (sum float64) {
	a, b := s.ColumnsOf(point), others.ColumnsOf(other)
	valuesA, valuesB := s.ValuesOf(point), others.ValuesOf(other)
	for i, j := 0, 0; i < len(a) && j < len(b); {
		x, y := a[i], b[j]
		if x == y {
			sum += float64(valuesA[i] * valuesB[j])
		}
		i += int(oneIf(x <= y))
		j += int(oneIf(y <= x))
	}
	return sum
}

// SquaredDistance has the very bits that [SquaredEuclidean] gives for the two points with their zeros.
func (s *Sparse) SquaredDistance(point int, others *Sparse, other int) (sum float64) {
	a, b := s.ColumnsOf(point), others.ColumnsOf(other)
	valuesA, valuesB := s.ValuesOf(point), others.ValuesOf(other)
	for i, j := 0, 0; i < len(a) || j < len(b); {
		var gap float64
		switch {
		case j == len(b) || i < len(a) && a[i] < b[j]:
			gap = valuesA[i]
			i++
		case i == len(a) || b[j] < a[i]:
			gap = valuesB[j]
			j++
		default:
			gap = valuesA[i] - valuesB[j]
			i++
			j++
		}
		sum += float64(gap * gap)
	}
	return sum
}
