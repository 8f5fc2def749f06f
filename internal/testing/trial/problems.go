package trial

import (
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/layouttest"
)

// Must is for calls on input that the test knows to be good.
func Must(problem *dualfit.Problem, err error) *dualfit.Problem {
	if err != nil {
		panic(err)
	}
	return problem
}

// Tabulate returns a table of cells.
func Tabulate(rows, columns int, cell func(j, i int) float64) [][]float64 {
	table := make([][]float64, rows)
	for j := range table {
		table[j] = make([]float64, columns)
		for i := range table[j] {
			table[j][i] = cell(j, i)
		}
	}
	return table
}

// Matrix returns the rows as a matrix of some type and order.
func Matrix[T dualfit.Number](rows [][]float64, order dualfit.Order) *dualfit.Problem {
	n, m := len(rows), len(rows[0])
	cells := make([]T, n*m)
	for j, row := range rows {
		for i, x := range row {
			if order == dualfit.RowMajor {
				cells[j*m+i] = T(x)
			} else {
				cells[i*n+j] = T(x)
			}
		}
	}
	return Must(dualfit.FromMatrix(cells, n, m, order))
}

// Func returns a problem whose distances come from a function of indices.
func Func(clients, candidates int, distance func(j, i int) float64) *dualfit.Problem {
	indices := make([]int, max(clients, candidates))
	for at := range indices {
		indices[at] = at
	}
	return Must(dualfit.FromFuncAndCandidates(indices[:clients], indices[:candidates], distance))
}

// AsFunc returns the same distances in a problem that knows nothing of their source.
func AsFunc(problem *dualfit.Problem) *dualfit.Problem {
	clients, candidates := problem.Dims()
	return Func(clients, candidates, problem.Distance)
}

// Rows returns a problem of these distances.
func Rows(rows ...[]float64) *dualfit.Problem { return Must(dualfit.FromRows(rows)) }

// Distances returns all distances of a problem, a row for each client.
func Distances(problem *dualfit.Problem) [][]float64 {
	clients, candidates := problem.Dims()
	return Tabulate(clients, candidates, problem.Distance)
}

// OnLine returns points of one coordinate.
func OnLine[T dualfit.Number](xs ...T) *dualfit.Problem {
	return Must(dualfit.FromFlatPoints(xs, 1, dualfit.Euclidean))
}

// Euclidean returns points that are their own candidates.
func Euclidean(points [][]float64) *dualfit.Problem {
	return Must(dualfit.FromPoints(points, dualfit.Euclidean))
}

// Blobs returns points in eight clusters of width 1 that lie about apart from each other.
func Blobs(count int, apart float64) *dualfit.Problem {
	random := rand.New(rand.NewPCG(uint64(count), 1))
	points := Tabulate(count, 3, func(j, d int) float64 { return apart*float64(j>>d&1) + random.Float64() })
	return Must(dualfit.FromPoints(points, dualfit.Euclidean))
}

// Wide returns points of one of layouttest.WideShapes. With 0 candidates they are their own.
func Wide[T float32 | float64](shape string, clients, candidates, dims int, metric dualfit.Metric) *dualfit.Problem {
	flat := layouttest.DrawWide[T](shape, 1, clients, dims)
	if candidates == 0 {
		return Must(dualfit.FromFlatPoints(flat, dims, metric))
	}
	others := layouttest.DrawWide[T](shape, 2, candidates, dims)
	return Must(dualfit.FromPointsAndCandidates(slices.Collect(slices.Chunk(flat, dims)), slices.Collect(slices.Chunk(others, dims)), metric))
}
