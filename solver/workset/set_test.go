package workset_test

import (
	"slices"
	"testing"

	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/internal/solvertest"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/workset"
)

// fullSet returns a set that was asked to list all candidates, with radii from the first five.
func fullSet(t *testing.T, inst *model.Instance, store *layout.Store) *workset.Set {
	set, centers := workset.New(inst, store), layout.Sequence(5)
	ranks := layout.NewRanks(inst.Task.Input.Clients)
	solvertest.Must(t, inst.Costs.Open(centers, ranks))
	set.Fit(ranks)
	solvertest.Must(t, set.Build(set.NewPool(centers, layout.Sequence(inst.Task.Input.Candidates)), 5, 5))
	return set
}

func TestListsHoldExactlyTheCostsBelowTheRadius(t *testing.T) {
	inst := solvertest.Instance(t, solvertest.Task(t, 1, 200, 5))
	for _, entries := range []int{200 * 200, 8 * 200} {
		set := fullSet(t, inst, layout.NewStore(2, entries))
		if short := entries < 200*200; set.Overflowed != short || set.Pool.Complete() == short || set.ListsOf(layout.Sequence(5)) == nil {
			t.Errorf("%d entries: %d members, overflowed %v", entries, len(set.Pool.Members), set.Overflowed)
		}
		for at, i := range set.Pool.Members {
			for j, radius := range set.Radius {
				if slices.Contains(set.Lists[at].Clients, int32(j)) != (inst.Costs.At(j, int(i)) < radius) {
					t.Fatalf("%d entries: the list of %d is wrong about client %d", entries, i, j)
				}
			}
		}
	}
}

func TestListsPriceOnlyLevelsThatTheyCover(t *testing.T) {
	inst := solvertest.Instance(t, solvertest.Task(t, 2, 200, 5))
	set := fullSet(t, inst, workset.NewStore(inst))
	level, got, want := slices.Clone(set.Radius), make([]float64, 200), make([]float64, 200)
	solvertest.Must(t, inst.Costs.Price(level, inst.Goal.Weight, want))
	if set.Price(level, got); !set.HoldsBids(level) || !slices.EqualFunc(got, want, solvertest.Close) {
		t.Error("the lists do not give the sums of a pass")
	}
	level[17] *= 2
	if set.HoldsBids(level) {
		t.Error("the lists priced a level above its radius")
	}
}

func TestCheapestEntryIsTheFirstOfATie(t *testing.T) {
	lists := []kernels.List{{Clients: []int32{0, 1}, Costs: []float32{2, 5}}, {Clients: []int32{0, 1}, Costs: []float32{2, 3}}}
	if got := workset.CheapestEntries(layout.Machine{Kernels: kernels.Usable(nil)[0]}, lists, 3); got[0].List() != 0 || got[1].List() != 1 || got[2] != workset.Unlisted {
		t.Errorf("got %x", got)
	}
}
