package core_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

func TestHighestEqualsSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 600 {
		scores := make([]float64, random.IntN(1+trial*3))
		for at := range scores {
			scores[at] = []float64{random.NormFloat64(), float64(random.IntN(5) - 2), math.Inf(random.IntN(2) - 1), 1 + float64(at)*1e-15}[random.IntN(1+trial%4)]
		}
		count := random.IntN(len(scores) + 2)
		want := core.Descending(layout.Sequence(len(scores)), scores)[:min(count, len(scores))]
		if slices.Sort(want); !slices.Equal(core.Highest(scores, count), want) {
			t.Fatalf("trial %d: got %v, want %v", trial, core.Highest(scores, count), want)
		}
	}
}

// A listed instance has a solution on its costs below a penalty.
type listed struct {
	instance
	core.Solution
	goal    core.Goal
	penalty float32
}

func newListed(seed uint64, k int) *listed {
	l := &listed{instance: seededInstance(seed, 12+int(seed%19), false), penalty: float32(3 + seed%9)}
	l.goal = core.Goal{Weight: l.Weight, Weighted: true, K: min(k, len(l.Opening)), Fixed: layout.Sequence(int(seed % 2))}
	if k == 0 {
		l.goal.Opening = l.Opening
	}
	lists := make([]kernels.List, len(l.Opening))
	for j, row := range l.Costs {
		for i, cost := range row {
			if cost < l.penalty {
				lists[i] = kernels.List{Clients: append(lists[i].Clients, int32(j)), Costs: append(lists[i].Costs, cost)}
			}
		}
	}
	l.Bind(lists, l.goal, layout.Filled(len(l.Weight), l.penalty))
	return l
}

// lowest returns a client's costs in ascending order, ending with its penalty.
func (l *listed) lowest(client int, centers []int32) []float32 {
	return slices.Sorted(slices.Values(append(pick.At(l.Costs[client], centers), l.penalty, l.penalty)))
}

func (l *listed) costOf(centers []int32) float64 {
	nearest := make([]float32, len(l.Weight))
	for j := range nearest {
		nearest[j] = l.lowest(j, centers)[0]
	}
	return l.goal.Cost(centers, nearest)
}

func (l *listed) checkServices(t *testing.T) {
	t.Helper()
	for j := range l.Weight {
		center, nearest, second := l.Service(j)
		want := l.lowest(j, l.Centers())
		served := center < 0 && nearest == l.penalty || center >= 0 && l.IsOpen(center) && l.Costs[j][center] == nearest
		if nearest != want[0] || second != want[1] || !served {
			t.Fatalf("client %d: centre %d at %v, then %v; want %v", j, center, nearest, second, want[:2])
		}
	}
	if got, want := l.Cost(), l.costOf(l.Centers()); math.Abs(got-want) > 1e-12*want {
		t.Fatalf("cost %v, want %v", got, want)
	}
}

// draw returns a valid answer.
func (l *listed) draw(random *rand.Rand) []int32 {
	pool := core.NewPool(len(l.Opening))
	pool.Add(l.goal.Fixed...)
	if l.goal.K > 0 {
		pool.Fill(l.goal.K, random)
	} else {
		pool.Fill(1+random.IntN(6), random)
	}
	return pool.Members
}

func TestOpenAndCloseEqualRecomputation(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for seed := range uint64(40) {
		l := newListed(2*seed, 0)
		l.Set(nil)
		for range 60 {
			if i := random.Int32N(int32(len(l.Opening))); l.IsOpen(i) {
				l.Close(i)
			} else {
				l.Open(i)
			}
			l.checkServices(t)
		}
	}
}

func TestImproveLeavesNoSwapThatSaves(t *testing.T) {
	random, workers := rand.New(rand.NewPCG(3, 3)), team.New(t.Context(), 2)
	defer workers.Close()
	for seed := range uint64(100) {
		l := newListed(seed, int(seed%5))
		all := layout.Sequence(len(l.Opening))
		l.Set(l.draw(random))
		l.Improve(layout.Machine{Kernels: dualfit.KernelSets()[0], Team: workers}, all, 100)
		l.checkServices(t)
		if centers := l.Centers(); l.goal.K > 0 && len(centers) != l.goal.K || len(l.goal.Fixed) > 0 && !l.IsOpen(0) {
			t.Fatalf("seed %d: %v is no answer to %+v", seed, centers, l.goal)
		}
		for at, closes := range l.Centers() {
			for _, opens := range all {
				swapped := slices.Clone(l.Centers())
				swapped[at] = opens
				if !l.IsOpen(opens) && !slices.Contains(l.goal.Fixed, closes) && l.costOf(swapped) < l.Cost()*(1-1e-5) {
					t.Fatalf("seed %d: %v costs %v, but %v costs %v", seed, l.Centers(), l.Cost(), swapped, l.costOf(swapped))
				}
			}
		}
	}
}

func TestRecombineIsNoWorseThanTheRival(t *testing.T) {
	random, better := rand.New(rand.NewPCG(4, 4)), 0
	for seed := range uint64(300) {
		l := newListed(seed, int(seed%5))
		own, rival := l.draw(random), l.draw(random)
		l.Set(own)
		l.Recombine(rival)
		l.checkServices(t)
		if l.Cost() > l.costOf(rival)*(1+1e-6) || l.goal.K > 0 && len(l.Centers()) != l.goal.K {
			t.Fatalf("seed %d: %v at %v from %v and %v at %v", seed, l.Centers(), l.Cost(), own, rival, l.costOf(rival))
		}
		if l.Cost() < min(l.costOf(own), l.costOf(rival)) {
			better++
		}
	}
	if better == 0 {
		t.Error("no child beat both its parents")
	}
}
