package plot

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot/plotter"

	"github.com/dualfit/dualfit"
)

// mostPivots is how many candidates a projection measures each client against.
const mostPivots = 100

// project places clients in the plane so that those with like distances lie
// together. It is Brandes and Pich's pivot MDS, which needs no square matrix:
// the two main directions of the double-centred squared distances to some candidates.
func project(problem *dualfit.Problem, squared bool, clients []int) plotter.XYs {
	_, candidates := problem.Dims()
	pivots := sample(candidates, mostPivots)
	cells := make([]float64, 0, len(clients)*len(pivots))
	for _, j := range clients {
		for _, i := range pivots {
			d := problem.Distance(j, i)
			if squared {
				d = math.Sqrt(d)
			}
			cells = append(cells, d)
		}
	}
	squareInUnits(cells)
	table := mat.NewDense(len(clients), len(pivots), cells)
	doubleCenter(table)

	var products mat.SymDense
	products.SymOuterK(1, table.T())
	places := make(plotter.XYs, len(clients))
	var eigen mat.EigenSym
	if !eigen.Factorize(&products, true) {
		return places
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil) // ascending
	along := func(row, rank int) float64 {
		at := len(values) - 1 - rank
		if at < 0 || values[at] <= 1e-12*values[len(values)-1] {
			return 0
		}
		return mat.Dot(table.RowView(row), vectors.ColView(at)) / math.Sqrt(math.Sqrt(values[at]))
	}
	for row := range places {
		places[row] = plotter.XY{X: along(row, 0), Y: along(row, 1)}
	}
	return places
}

// squareInUnits squares distances as shares of the largest. Unreachable pairs count as 1.5 times the largest.
func squareInUnits(distances []float64) {
	unit := math.SmallestNonzeroFloat64
	for _, d := range distances {
		if d <= math.MaxFloat64 {
			unit = max(unit, d)
		}
	}
	for at, d := range distances {
		share := 1.5
		if d <= unit {
			share = d / unit
		}
		distances[at] = share * share
	}
}

func doubleCenter(table *mat.Dense) {
	rows, columns := table.Dims()
	columnMeans := make([]float64, columns)
	for row := range rows {
		cells := table.RawRowView(row)
		mean := mat.Sum(table.RowView(row)) / float64(columns)
		for column := range cells {
			cells[column] -= mean
			columnMeans[column] += cells[column] / float64(rows)
		}
	}
	table.Apply(func(_, column int, x float64) float64 { return x - columnMeans[column] }, table)
}

// sample returns up to most of the numbers below count, ascending, and the same ones every time.
func sample(count, most int) []int {
	chosen := rand.New(rand.NewPCG(1, 1)).Perm(count)[:min(count, most)]
	slices.Sort(chosen)
	return chosen
}
