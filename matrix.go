package dualfit

import (
	"fmt"
	"math"

	"github.com/dualfit/dualfit/layout"
)

// An Order says how a flat matrix lies in memory.
type Order int

// The orders.
const (
	RowMajor    Order = iota // one client after another, as in C and NumPy
	ColumnMajor              // one candidate after another, as in Fortran and R
)

// FromMatrix takes a flat matrix of distances with a row per client and a column
// per candidate. A []float32 or []int32 is solved in place, with no copy. A
// symmetric matrix is the same in both orders, and [ColumnMajor] is the faster.
//
// In any matrix, rounding noise below about 10⁻⁶ of the largest distance counts as 0, where it
// is negative or on the diagonal. A matrix that has such noise is not solved in place.
func FromMatrix[T Number](cells []T, clients, candidates int, order Order) (*Problem, error) {
	clientStep, candidateStep := 1, 1
	switch order {
	case RowMajor:
		clientStep = candidates
	case ColumnMajor:
		candidateStep = clients
	default:
		return nil, badField("order", fmt.Sprintf("found %d, expected RowMajor or ColumnMajor", order))
	}
	noise := &noiseFilter{rows: clients, columns: candidates}
	noise.given = func(j, i int) float64 { return float64(cells[j*clientStep+i*candidateStep]) }
	// This is noise.at, written out to save a call for each cell.
	p, err := fromValues(clients, candidates, func(j, i int) float64 {
		value := float64(cells[j*clientStep+i*candidateStep])
		if isSuspect(j, i, value) {
			return noise.clean(value)
		}
		return value
	})
	if err != nil {
		return nil, err
	}
	if want := int64(clients) * int64(candidates); int64(len(cells)) != want {
		return nil, badField("distances", fmt.Sprintf("found %d cells, expected %d × %d = %d", len(cells), clients, candidates, want))
	}
	p.input.ByClient = order == RowMajor
	if inPlace := layout.CellsOf(cells); inPlace.Bits != nil && (inPlace.Int || !noise.changesDiagonalSample()) {
		p.input.Cells = inPlace
		p.noise = noise
	}
	return p, nil
}

// FromRows takes a matrix of distances as one slice per client.
func FromRows[T Number](rows [][]T) (*Problem, error) {
	width, err := commonWidth("distances", rows)
	if err != nil {
		return nil, err
	}
	return fromRowValues(len(rows), width, func(j, i int) float64 { return float64(rows[j][i]) })
}

// A Matrix has the two methods that gonum's matrices read through.
type Matrix interface {
	Dims() (rows, columns int)
	At(row, column int) float64
}

// FromDense takes distances from a gonum matrix or its like. At is called from
// several goroutines at once.
func FromDense(m Matrix) (problem *Problem, err error) {
	if m == nil {
		return nil, badField("distances", "found nil, expected a matrix")
	}
	// A nil pointer in the interface passes the test above, and panics in Dims.
	defer func() {
		if cause := recover(); cause != nil {
			err = badField("distances", fmt.Sprintf("the matrix's Dims panicked: %v", cause))
		}
	}()
	rows, columns := m.Dims()
	return fromRowValues(rows, columns, m.At)
}

// FromCondensed takes the n(n−1)/2 distances above the diagonal of a symmetric
// matrix, row by row, as SciPy's pdist and R's dist give them.
func FromCondensed[T Number](cells []T) (*Problem, error) {
	n := int(math.Round((1 + math.Sqrt(1+8*float64(len(cells)))) / 2))
	if len(cells) == 0 || n*(n-1)/2 != len(cells) {
		return nil, badField("distances", fmt.Sprintf("found %d cells, expected n(n−1)/2 for some n ≥ 2", len(cells)))
	}
	noise := &noiseFilter{rows: n, columns: n}
	noise.given = func(j, i int) float64 {
		if i == j {
			return 0
		}
		low, high := min(i, j), max(i, j)
		return float64(cells[low*(2*n-low-1)/2+high-low-1])
	}
	return fromValues(n, n, noise.at)
}

// fromRowValues is fromValues for a matrix that is quickest to read row by row.
func fromRowValues(clients, candidates int, value func(client, candidate int) float64) (*Problem, error) {
	noise := &noiseFilter{rows: clients, columns: candidates, given: value}
	p, err := fromValues(clients, candidates, noise.at)
	if err == nil {
		p.input.ByClient = true
	}
	return p, err
}

// commonWidth returns the length that all rows share.
func commonWidth[T Number](field string, rows [][]T) (int, error) {
	if len(rows) == 0 || len(rows[0]) == 0 {
		return 0, badField(field, "found nothing, expected at least one row of numbers")
	}
	for j, row := range rows {
		if len(row) != len(rows[0]) {
			return 0, badRow(field, j, fmt.Sprintf("found %d numbers, expected %d as in row 0", len(row), len(rows[0])))
		}
	}
	return len(rows[0]), nil
}

// FromSimilarities is [FromMatrix] for similarities. The distance is top − similarity, so top
// is 1 for cosines and 100 for percent identity. A similarity of −Inf means unreachable.
// One that exceeds top by more than rounding gives a negative distance, which [Solve] refuses.
func FromSimilarities[T Number](cells []T, clients, candidates int, order Order, top float64) (*Problem, error) {
	if math.IsNaN(top) || math.IsInf(top, 0) {
		return nil, badField("similarity", fmt.Sprintf("found %v, expected a finite number", top))
	}
	if _, err := FromMatrix(cells, clients, candidates, order); err != nil { // it checks the shape, and reads only the diagonal
		return nil, err
	}
	most := top + float64(noiseShare*math.Abs(top)) // a cosine computed in float32 can lie a little above 1
	distance := func(at int) float64 {
		similarity := float64(cells[at])
		if similarity <= most {
			return max(0, top-similarity)
		}
		return top - similarity
	}
	if order == RowMajor {
		return fromRowValues(clients, candidates, func(j, i int) float64 { return distance(j*candidates + i) })
	}
	noise := &noiseFilter{rows: clients, columns: candidates}
	noise.given = func(j, i int) float64 { return distance(i*clients + j) }
	return fromValues(clients, candidates, noise.at)
}
