package dualfit

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
)

// A pair that pruning skips by mistake hides a bid, and so makes the bound false.
func TestPruningSkipsNoPairOfAnyMetric(t *testing.T) {
	const n = 400
	sets := KernelSets()
	machine := layout.Machine{Kernels: sets[len(sets)-1], Team: team.New(context.Background(), 1)}
	for metric := Euclidean; metric <= Correlation; metric++ {
		random, drawn := rand.New(rand.NewPCG(1, uint64(metric))), make([][]float64, n)
		for j := range drawn {
			if drawn[j] = []float64{1 + 80*random.Float64(), 3 * random.Float64()}; metric >= Hamming {
				drawn[j] = slices.Concat(slices.Repeat([]float64{1}, 1+j/4), make([]float64, n/4-j/4))
			}
			if metric == Correlation {
				drawn[j] = []float64{random.Float64(), random.Float64(), random.Float64()}
			}
		}
		problem, err := FromPoints(drawn, metric)
		if err != nil {
			t.Fatal(err)
		}
		in := points.Arrange(machine.Team, &problem.input, points.Style{Candidates: points.OrderCandidates}).Input
		for round := range layout.RoundUp + 1 {
			costs := points.NewBalls(machine, points.Of(in)).View(machine, layout.NewRule(in.Squared, round, round%2 == 0), 0)
			for i := 0; i < in.Candidates; i += 7 {
				limit, want := costs.At(random.IntN(in.Clients), i), []int32{}
				if i%2 == 1 {
					limit = math.Nextafter32(limit, layout.Infinity)
				}
				for j := range in.Clients {
					if costs.At(j, i) < limit {
						want = append(want, int32(j))
					}
				}
				if got := costs.Below(0, i, layout.Filled(in.Clients, limit), limit); !slices.Equal(got.Clients, want) {
					t.Fatalf("%v, rounding %d: %d clients cost less than %v, want %d", metric, round, len(got.Clients), limit, len(want))
				}
			}
		}
	}
}
