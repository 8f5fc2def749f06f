package harness

import (
	"slices"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	geometry "github.com/dualfit/dualfit/layout/points"
)

// A Matrix holds the squared Euclidean distances among N points.
type Matrix struct {
	Cells  []float32
	N      int
	Points [][]float64
}

// LoadMatrix returns the matrix of a set of LoadPoints, in huge pages where the system has them.
func LoadMatrix(name string) (Matrix, error) {
	points, err := LoadPoints(name)
	if err != nil {
		return Matrix{}, err
	}
	const stretch = 4 * kernels.Group
	n, dims, sets := len(points), len(points[0]), dualfit.KernelSets()
	m := Matrix{layout.Aligned[float32](n * n), n, points}
	groups := geometry.Interleave(slices.Concat(points...), dims)
	values := make([]float64, stretch)
	for from := 0; from < n; from += stretch {
		for i, point := range points {
			sets[len(sets)-1].Distances(kernels.SumOfSquares, point, groups[from*dims:], values[:min(stretch, len(groups)/dims-from)])
			for at := range min(stretch, n-from) {
				m.Cells[i*n+from+at] = float32(values[at])
			}
		}
	}
	return m, nil
}

// Problem makes the matrix's problem. Its solves need Options.Squared.
func (m Matrix) Problem(order dualfit.Order) NewProblem {
	return func() (*dualfit.Problem, error) { return dualfit.FromMatrix(m.Cells, m.N, m.N, order) }
}

// Solve times everything from the matrix to the result.
func (m Matrix) Solve(order dualfit.Order, options dualfit.Options) (result *dualfit.Result, seconds float64, err error) {
	options.Squared = true
	return Solve(m.Problem(order), options)
}
