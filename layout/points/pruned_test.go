package points_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/core/paper"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/internal/testing/layouttest"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
)

func euclidean(clients, candidates []float64, dims int) *points.Points {
	p := &points.Points{Clients: &metric.Vectors{Dims: dims, Doubles: clients}, Dims: dims, Pair: metric.SquaredEuclidean}
	p.Candidates = p.Clients
	if &candidates[0] != &clients[0] {
		p.Candidates = &metric.Vectors{Dims: dims, Doubles: candidates}
	}
	return p
}

func drawPoints(random *rand.Rand, count, dims int) []float64 {
	drawn := make([]float64, count*dims)
	for at := range drawn {
		if drawn[at] = float64(random.IntN(3)); at%dims < 2 {
			drawn[at] = float64(random.IntN(200)) / 2
		}
	}
	return drawn
}

// tableOf takes each client's level from one of its own costs, so that ties are tested too.
func tableOf(in *layout.Input, rule layout.Rule) *layouttest.Table {
	b, random := &layouttest.Table{Clients: in.Clients, Candidates: in.Candidates}, rand.New(rand.NewPCG(3, 3))
	for j := range in.Clients {
		for i := range in.Candidates {
			b.Cells = append(b.Cells, float32(rule.Cost(in.Value(j, i))))
		}
		lowest := slices.Sorted(slices.Values(b.Cells[j*in.Candidates:]))
		b.Level, b.Weight = append(b.Level, lowest[random.IntN(1+in.Candidates/20)]), append(b.Weight, random.Float32())
	}
	return b
}

func TestPrunedEqualsNaiveLoops(t *testing.T) {
	shapes := [][3]int{{1, 1, 1}, {70, 45, 70}, {333, 0, 2}, {1100, 200, 3}}
	for number, shape := range shapes {
		random := rand.New(rand.NewPCG(uint64(number), 8))
		clients := drawPoints(random, shape[0], shape[2])
		candidates := clients
		if shape[1] > 0 {
			candidates = drawPoints(random, shape[1], shape[2])
		}
		for variant := range 6 {
			drawn, sets := euclidean(clients, candidates, shape[2]), dualfit.KernelSets()
			machine := layout.Machine{Kernels: sets[variant%len(sets)], Team: team.New(t.Context(), 2)}
			defer machine.Team.Close()
			in, rule := points.Arrange(machine.Team, drawn.Input(true), points.Style{Candidates: points.MergeCandidates}).Input, layout.NewRule(true, layout.Rounding(variant%4), variant%2 == 0)
			if variant == 4 {
				in, rule = paper.Reduction{Unit: 3, Cap: 5, Squared: true}.Apply(in, rule)
			} else if variant == 5 {
				squares := points.Of(in).Pair
				points.Of(in).Scalar, points.Of(in).Pair = true, func(a, b []float64) float64 { return math.Sqrt(squares(a, b)) }
				rule = layout.NewRule(false, layout.RoundNone, false)
			}
			t.Run(fmt.Sprint(shape, variant), func(t *testing.T) {
				b, costs := tableOf(in, rule), points.NewBalls(machine, points.Of(in)).View(machine, rule, 0)
				b.CheckAll(t, costs)
				tiles, err := layout.Build(machine, in, rule, 0)
				if err != nil {
					t.Fatal(err)
				}
				b.CheckAll(t, tiles.View(machine))
			})
		}
	}
}

func TestArrangementMergesAndPrunes(t *testing.T) {
	const n, dims = 40_000, 2
	machine := layout.Machine{Kernels: dualfit.KernelSets()[0], Team: team.New(t.Context(), 2)}
	defer machine.Team.Close()
	drawn := drawPoints(rand.New(rand.NewPCG(1, 8)), n, dims)
	copy(drawn, []float64{0, 0, math.Copysign(0, -1), 0})
	a, distinct := points.Arrange(machine.Team, euclidean(drawn, drawn, dims).Input(true), points.Style{Candidates: points.MergeCandidates}), map[[dims]float64]bool{}
	for j, place := range a.Clients.Place {
		point := drawn[j*dims:][:dims]
		if distinct[[dims]float64(point)] = true; !slices.Equal(point, points.Of(a.Input).Clients.Doubles[place*dims:][:dims]) || int(a.Clients.First[place]) > j {
			t.Fatalf("point %d is in the wrong place", j)
		}
	}
	if share := points.NewBalls(machine, points.Of(a.Input)).Share(machine.Kernels, 500); a.Input.Clients != len(distinct) || share > 0.05 {
		t.Errorf("%d places for %d distinct points; a pass would compute %v of the pairs", a.Input.Clients, len(distinct), share)
	}
}
