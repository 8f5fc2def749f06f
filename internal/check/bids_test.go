package check

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestShortcutsLoseNoBid(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{1, 16, 17, 50, 333} {
		line, dual, weights := make([]float64, count), make([]float64, count), make([]float64, count)
		for at := range line {
			line[at] = float64(random.IntN(1000))
			dual[at] = float64(random.IntN(300))
			weights[at] = float64(random.IntN(4))
		}
		plain := Costs{Distances: between(line, line), Weights: weights}
		want, _, _ := bidSums(t.Context(), &Problem{Costs: plain}, Settings{}, dual)
		for way := range 4 {
			quick := plain
			quick.Symmetric = way%2 == 1
			if way >= 2 {
				quick.Floors = floorsAt(0.9, quick.Value)
			}
			got, whole, err := bidSums(t.Context(), &Problem{Costs: quick}, Settings{}, dual)
			if err != nil || !whole || !slices.Equal(got, want) {
				t.Errorf("%d points, way %d: got %v (whole: %v) and %v, want %v", count, way, got, whole, err, want)
			}
		}
	}
}

func floorsAt(share float64, value func(client, candidate int) float64) func(clients, candidates []int, floors []float64) {
	return func(clients, candidates []int, floors []float64) {
		for at := range len(clients) * len(candidates) {
			floors[at] = math.Floor(share * value(clients[at/len(candidates)], candidates[at%len(candidates)]))
		}
	}
}

func TestFloorsHideNoFractionAndNoNearerCentre(t *testing.T) {
	line := []float64{0, 1, 10.5}
	costs := Costs{Distances: between(line, line)}
	costs.Floors = floorsAt(1, costs.Value)
	if _, whole, err := bidSums(t.Context(), &Problem{Costs: costs}, Settings{}, []float64{2, 2, 2}); whole || err != nil {
		t.Errorf("got whole = %v and %v, with a cost of 10.5", whole, err)
	}
	problem, result := solvedLine()
	problem.Floors = floorsAt(1, problem.Value)
	if claim := refusedClaim(t, problem, result); claim != "" {
		t.Errorf("a true result is refused for %q", claim)
	}
	result.Labels[1] = 1
	if claim := refusedClaim(t, problem, result); claim != "labels" {
		t.Errorf("a far label is refused for %q", claim)
	}
}
