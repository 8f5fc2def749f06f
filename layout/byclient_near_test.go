package layout_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

func TestNearIsRightWhateverRowsItKept(t *testing.T) {
	const clients, candidates = 500, 300
	random := rand.New(rand.NewPCG(1, 2))
	cells := make([]float32, clients*candidates)
	for at := range cells {
		cells[at] = random.Float32()
	}
	in := &layout.Input{Clients: clients, Candidates: candidates, ByClient: true, Cells: layout.CellsOf(cells)}
	machine := layout.Machine{Kernels: kernels.Usable(nil)[0], Team: team.New(t.Context(), 2)}
	defer machine.Team.Close()
	costs := layout.Borrow(in, layout.NewRule(false, layout.RoundNone, false), 0).View(machine)
	store := layout.NewStore(2, len(cells)/4)
	for call, count := range []int{candidates, candidates, 40, candidates, candidates, candidates, candidates, candidates} {
		radius := make([]float32, clients)
		for j := range radius {
			radius[j] = float32(random.IntN(20)) / 100
		}
		asked := layout.Sequence(candidates)
		random.Shuffle(candidates, func(a, b int) { asked[a], asked[b] = asked[b], asked[a] })
		store.Clear()
		lists, err := costs.Near(asked[:count], radius, store)
		if err != nil {
			t.Fatal(err)
		}
		for at, i := range asked[:count] {
			var want kernels.List
			for j := range int32(clients) {
				if cost := cells[j*candidates+i]; cost < radius[j] {
					want.Clients = append(want.Clients, j)
					want.Costs = append(want.Costs, cost)
				}
			}
			if !slices.Equal(lists[at].Clients, want.Clients) || !slices.Equal(lists[at].Costs, want.Costs) {
				t.Fatalf("call %d, candidate %d: got %v, want %v", call, i, lists[at], want)
			}
		}
	}
}
