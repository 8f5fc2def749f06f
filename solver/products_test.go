package solver

import (
	"math"
	"testing"

	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/internal/testing/layouttest"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
	"github.com/dualfit/dualfit/solver/internal/solvertest"
)

func TestProductsServeUnlessPruningTakesLessWork(t *testing.T) {
	const count, dims = 40_000, 12
	scattered := layouttest.DrawWide[float32]("plain", 1, count, dims)
	curve := make([]float32, count*dims)
	for at := range curve {
		curve[at] = float32(math.Sin(float64(at/dims) / count * float64(1+at%dims)))
	}
	for name, test := range map[string]struct {
		flat       []float32
		dims       int
		round      layout.Rounding
		byProducts bool
	}{
		"scattered":         {scattered, dims, layout.RoundNone, true},
		"along a curve":     {curve, dims, layout.RoundNone, false},
		"in the plane":      {scattered[:2*count], 2, layout.RoundNone, false},
		"rounded distances": {scattered, dims, layout.RoundDown, false},
	} {
		task := solvertest.Task(t, 1, 300, 300)
		vectors := &metric.Vectors{Dims: test.dims, Singles: test.flat}
		task.Input = (&points.Points{Clients: vectors, Candidates: vectors, Dims: test.dims, Pair: metric.SquaredEuclidean, SquareFactor: 1}).Input(true)
		task.Rule = layout.NewRule(true, test.round, true)
		if got := products.Of(arrangeForSpeed(task).task.Input) != nil; got != test.byProducts {
			t.Errorf("%s: products serve: %v", name, got)
		}
	}
}
