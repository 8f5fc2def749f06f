package layout_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A table is costs with a level and a weight per client, and naive loops over them.
type table struct {
	clients, candidates int
	whole               bool
	cells               []float32 // by client
	level, weight       []float32
}

func newTable(clients, candidates int, whole bool) *table {
	random, unit := rand.New(rand.NewPCG(1, 1)), float32(0.25)
	if whole {
		unit = 1
	}
	draw := func(count, below int, unit float32) []float32 {
		all := make([]float32, count)
		for at := range all {
			all[at] = unit * float32(random.IntN(below))
		}
		return all
	}
	return &table{clients, candidates, whole, draw(clients*candidates, 999, unit), draw(clients, 300, unit), draw(clients, 9, 0.125)}
}

func (b *table) at(j, i int) float32 { return b.cells[j*b.candidates+i] }

// input holds the table as a flat matrix of int32 or float32.
func (b *table) input(byClient bool) *layout.Input {
	bits := make([]uint32, len(b.cells))
	for at, cell := range b.cells {
		if !byClient {
			at = at%b.candidates*b.clients + at/b.candidates
		}
		if bits[at] = math.Float32bits(cell); b.whole {
			bits[at] = uint32(cell)
		}
	}
	return &layout.Input{
		Clients: b.clients, Candidates: b.candidates, ByClient: byClient, Cells: layout.Cells{Bits: bits, Int: b.whole},
		Value: func(j, i int) float64 { return float64(b.at(j, i)) },
	}
}

func (b *table) checkPrice(t *testing.T, costs layout.Costs) {
	sums := make([]float64, b.candidates)
	if err := costs.Price(b.level, b.weight, sums); err != nil {
		t.Fatal(err)
	}
	for i, got := range sums {
		want := 0.0
		for j, level := range b.level {
			want += float64(b.weight[j] * max(0, level-b.at(j, i)))
		}
		if math.Abs(got-want) > layout.SumError*want {
			t.Fatalf("Price: candidate %d has %v, want %v", i, got, want)
		}
	}
}

func (b *table) isList(got kernels.List, i int, limit float32) bool {
	var want kernels.List
	for j, radius := range b.level {
		if cost := b.at(j, i); cost < min(radius, limit) {
			want.Clients, want.Costs = append(want.Clients, int32(j)), append(want.Costs, cost)
		}
	}
	return slices.Equal(got.Clients, want.Clients) && slices.Equal(got.Costs, want.Costs)
}

func (b *table) checkLists(t *testing.T, costs layout.Costs, candidates []int32) {
	lists, err := costs.Near(candidates, b.level, layout.NewStore(2, len(b.cells)))
	if err != nil {
		t.Fatal(err)
	}
	for at, i := range candidates {
		if !b.isList(lists[at], int(i), layout.Infinity) {
			t.Fatalf("Near: candidate %d has a wrong list", i)
		}
		if at < 9 && !b.isList(costs.Below(0, int(i), b.level, 40), int(i), 40) {
			t.Fatalf("Below: candidate %d has a wrong list", i)
		}
	}
}

func (b *table) checkNearest(t *testing.T, costs layout.Costs, centers []int32) {
	ranks := layout.NewRanks(b.clients)
	if err := costs.Open(centers, ranks); err != nil {
		t.Fatal(err)
	}
	homes, lowest, err := costs.Homes()
	if err != nil {
		t.Fatal(err)
	}
	served := make([]float32, b.clients)
	if err := costs.Serve(layout.Sequence(b.clients)[b.clients/2:], centers, served); err != nil || !slices.Equal(served[b.clients/2:], ranks.First[b.clients/2:]) {
		t.Fatalf("Serve differs from Open, with the error %v", err)
	}
	for j := range b.clients {
		row, want := b.cells[j*b.candidates:][:b.candidates], layout.Filled(3, layout.Infinity)
		for _, i := range centers {
			want = append(want, row[i])
		}
		slices.Sort(want)
		if got := []float32{ranks.First[j], ranks.Second[j], ranks.Third[j]}; !slices.Equal(got, want[:3]) {
			t.Fatalf("Open: client %d has %v, want %v", j, got, want[:3])
		}
		if least := slices.Min(row); lowest[j] != least || row[homes[j]] != least || costs.At(j, int(homes[j])) != least {
			t.Fatalf("Homes: client %d has %d at %v, want one at %v", j, homes[j], lowest[j], least)
		}
	}
}

func (b *table) checkAll(t *testing.T, costs layout.Costs) {
	var shuffled []int32
	for _, i := range rand.New(rand.NewPCG(2, 2)).Perm(b.candidates) {
		shuffled = append(shuffled, int32(i))
	}
	few := shuffled[:min(7, b.candidates)]
	b.checkPrice(t, costs)
	b.checkLists(t, costs, few)
	b.checkLists(t, costs, shuffled)
	b.checkNearest(t, costs, few)
}

func (b *table) checkLayouts(t *testing.T, set *kernels.Set) {
	machine := layout.Machine{Kernels: set, Team: team.New(t.Context(), 2)}
	defer machine.Team.Close()
	rule, rows := layout.NewRule(false, layout.RoundNone, false), b.input(true)
	tiles, err := layout.Build(machine, rows, rule, 0)
	if err != nil {
		t.Fatal(err)
	}
	values, columnValues := *rows, *b.input(false)
	values.Cells, columnValues.Cells, values.Whole, columnValues.Whole = layout.Cells{}, layout.Cells{}, b.whole, b.whole
	for name, matrix := range map[string]*layout.Matrix{
		"tiles": tiles, "rows": layout.Borrow(rows, rule, 0), "columns": layout.Borrow(b.input(false), rule, 0),
		"evaluated rows": layout.Borrow(&values, rule, 0), "evaluated columns": layout.Borrow(&columnValues, rule, 0),
	} {
		t.Run(name, func(t *testing.T) {
			costs := matrix.View(machine)
			if b.whole != costs.Whole() && len(b.cells) > 1 {
				t.Errorf("Whole is %v", costs.Whole())
			}
			b.checkAll(t, costs)
		})
	}
}

func TestLayoutsEqualNaiveLoops(t *testing.T) {
	shapes := [][2]int{{1, 1}, {17, 5}, {33, 33}, {130, 257}, {8192 + 37, 64 + 3}, {21, 8192 + 5}}
	if testing.Short() {
		shapes = shapes[:4]
	}
	for _, shape := range shapes {
		for _, whole := range []bool{false, true} {
			b := newTable(shape[0], shape[1], whole)
			for _, set := range dualfit.KernelSets() {
				t.Run(fmt.Sprint(shape, whole, set.Name), func(t *testing.T) { b.checkLayouts(t, set) })
			}
		}
	}
}
