package measure

import (
	"math"
	"slices"
	"sync"

	"github.com/dualfit/dualfit/internal/check"
)

// Sparse points list only their cells that are not 0. Point p has those from Starts[p] up to Starts[p+1], whose Columns ascend.
type Sparse struct {
	Dims    int
	Starts  []int
	Columns []int32
	Values  []float64
}

// A SparseSpace is a [Space] of sparse points. A pair is measured as two points with all of their
// coordinates are, after the columns in which both have 0 are left out.
type SparseSpace struct {
	Clients, Candidates *Sparse
	ForRounding         bool
}

func (p *Sparse) count() int { return len(p.Starts) - 1 }

func (p *Sparse) values(point int) []float64 { return p.Values[p.Starts[point]:p.Starts[point+1]] }

// eachPoint derives a number from the cells of each client and of each candidate.
func (s SparseSpace) eachPoint(derive func(values []float64) float64) (clients, candidates []float64) {
	ofAll := func(p *Sparse) []float64 {
		numbers := make([]float64, p.count())
		for point := range numbers {
			numbers[point] = derive(p.values(point))
		}
		return numbers
	}
	return ofAll(s.Clients), ofAll(s.Candidates)
}

// changed returns the space after a change to a copy of each point's cells.
func (s SparseSpace) changed(change func(values []float64)) SparseSpace {
	copyOf := func(p *Sparse) *Sparse {
		c := &Sparse{p.Dims, p.Starts, p.Columns, slices.Clone(p.Values)}
		for point := range c.count() {
			change(c.values(point))
		}
		return c
	}
	result := s
	result.Clients = copyOf(s.Clients)
	result.Candidates = result.Clients
	if s.Candidates != s.Clients {
		result.Candidates = copyOf(s.Candidates)
	}
	return result
}

// A sidePair is two points' coordinates in the columns where either has a cell.
type sidePair struct{ a, b []float64 }

var sidePairs = sync.Pool{New: func() any { return new(sidePair) }}

// sideBySide gives a function the coordinates of a pair.
func sideBySide[T any](s SparseSpace, client, candidate int, use func(a, b []float64) T) T {
	pair := sidePairs.Get().(*sidePair)
	defer sidePairs.Put(pair)
	a, b := pair.a[:0], pair.b[:0]
	i, iEnd := s.Clients.Starts[client], s.Clients.Starts[client+1]
	j, jEnd := s.Candidates.Starts[candidate], s.Candidates.Starts[candidate+1]
	for i < iEnd || j < jEnd {
		inA := j == jEnd || i < iEnd && s.Clients.Columns[i] <= s.Candidates.Columns[j]
		inB := i == iEnd || j < jEnd && s.Candidates.Columns[j] <= s.Clients.Columns[i]
		x, y := 0.0, 0.0
		if inA {
			x = s.Clients.Values[i]
			i++
		}
		if inB {
			y = s.Candidates.Values[j]
			j++
		}
		a, b = append(a, x), append(b, y)
	}
	pair.a, pair.b = a, b
	return use(a, b)
}

func (s SparseSpace) distances(value func(client, candidate int) float64) check.Distances {
	return describe(s.Clients.count(), s.Candidates.count(), s.Clients == s.Candidates, s.ForRounding, value)
}

func (s SparseSpace) byPair(pair func(a, b []float64) float64) check.Distances {
	return s.distances(func(client, candidate int) float64 { return sideBySide(s, client, candidate, pair) })
}

// productMargin is more than the share of two squared lengths by which they and twice a dot product can be off together.
func (s SparseSpace) productMargin() float64 {
	clients, candidates := s.eachPoint(cellCount)
	return (max(slices.Max(clients), slices.Max(candidates)) + 512) * 0x1p-51
}

func cellCount(values []float64) float64 { return float64(len(values)) }

// EuclideanOfSparse gives squared distances. No square may leave float64's range.
func EuclideanOfSparse(s SparseSpace) check.Distances {
	d := s.byPair(func(a, b []float64) float64 { return squaredEuclidean(a, b, s.ForRounding) })
	d.Squared = true
	d.Whole = func() bool {
		return !slices.ContainsFunc(s.Clients.Values, hasFraction[float64]) && !slices.ContainsFunc(s.Candidates.Values, hasFraction[float64])
	}
	clientSquares, candidateSquares := s.eachPoint(squaredLength[float64])
	kept := 1 - s.productMargin()
	d.Floors = productFloors(s, func(client, candidate int, product float64) float64 {
		return max(0, float64(kept*(clientSquares[client]+candidateSquares[candidate]))-float64(2*product))
	})
	return d
}

// CosineOfSparse gives 1 − the cosine of the angle between two points. It does not serve for rounding.
func CosineOfSparse(given SparseSpace) check.Distances {
	s := given.changed(scaleToAboutOne)
	clientScales, candidateScales := s.eachPoint(func(values []float64) float64 { return 1 / math.Sqrt(squaredLength(values)) })
	d := s.distances(func(client, candidate int) float64 {
		return sideBySide(s, client, candidate, func(a, b []float64) float64 {
			return cosine(a, b, clientScales[client], candidateScales[candidate])
		})
	})
	d.Slack = func(float64) float64 { return cosineSlack }
	d.IsWhole = func(client, candidate int) bool { return sideBySide(given, client, candidate, cosineIsWhole) }
	kept := 1 - s.productMargin()
	d.Floors = productFloors(s, func(client, candidate int, product float64) float64 {
		return max(0, kept-float64(product*clientScales[client]*candidateScales[candidate]))
	})
	return d
}

// HammingOfSparse gives the number of coordinates that differ.
func HammingOfSparse(s SparseSpace) check.Distances {
	d := s.byPair(differingCoordinates)
	d.Whole = func() bool { return true }
	d.Floors = s.cellFloors(func(inOne, _ int) float64 { return float64(inOne) })
	return d
}

// JaccardOfSparse gives, of the columns in which either point has a cell, the share in which only one has.
func JaccardOfSparse(s SparseSpace) check.Distances {
	d := s.byPair(func(a, b []float64) float64 {
		inOne := 0
		for d := range a {
			if a[d] == 0 || b[d] == 0 {
				inOne++
			}
		}
		return float64(inOne) / float64(max(1, len(a)))
	})
	d.Floors = s.cellFloors(shareInOne)
	return d
}

// cellFloors makes floors from the number of columns in which only one point has a cell, and the sum of their cells.
func (s SparseSpace) cellFloors(floor func(inOne, cells int) float64) func(clients, candidates []int, floors []float64) {
	ones := s.changed(func(values []float64) {
		for at := range values {
			values[at] = 1
		}
	})
	clientCells, candidateCells := s.eachPoint(cellCount)
	return productFloors(ones, func(client, candidate int, shared float64) float64 {
		cells := int(clientCells[client] + candidateCells[candidate])
		return floor(cells-2*int(shared), cells)
	})
}
