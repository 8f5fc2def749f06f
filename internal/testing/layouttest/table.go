// Package layouttest checks any layout.Costs against naive loops over a table.
package layouttest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A Table is costs with a level and a weight per client.
type Table struct {
	Clients, Candidates int
	Cells               []float32 // by client
	Level, Weight       []float32
}

// At returns the cost of client j at candidate i.
func (b *Table) At(j, i int) float32 { return b.Cells[j*b.Candidates+i] }

func (b *Table) checkPrice(t *testing.T, costs layout.Costs) {
	sums := make([]float64, b.Candidates)
	if err := costs.Price(b.Level, b.Weight, sums); err != nil {
		t.Fatal(err)
	}
	for i, got := range sums {
		want := 0.0
		for j, level := range b.Level {
			want += float64(b.Weight[j] * max(0, level-b.At(j, i)))
		}
		if math.Abs(got-want) > layout.SumError*want {
			t.Fatalf("Price: candidate %d has %v, want %v", i, got, want)
		}
	}
}

func (b *Table) isList(got kernels.List, i int, limit float32) bool {
	var want kernels.List
	for j, radius := range b.Level {
		if cost := b.At(j, i); cost < min(radius, limit) {
			want.Clients, want.Costs = append(want.Clients, int32(j)), append(want.Costs, cost)
		}
	}
	return slices.Equal(got.Clients, want.Clients) && slices.Equal(got.Costs, want.Costs)
}

func (b *Table) checkLists(t *testing.T, costs layout.Costs, candidates []int32) {
	lists, err := costs.Near(candidates, b.Level, layout.NewStore(2, len(b.Cells)))
	if err != nil {
		t.Fatal(err)
	}
	for at, i := range candidates {
		if !b.isList(lists[at], int(i), layout.Infinity) {
			t.Fatalf("Near: candidate %d has a wrong list", i)
		}
		if at < 9 && !b.isList(costs.Below(0, int(i), b.Level, 40), int(i), 40) {
			t.Fatalf("Below: candidate %d has a wrong list", i)
		}
	}
}

func (b *Table) checkNearest(t *testing.T, costs layout.Costs, centers []int32) {
	ranks := layout.NewRanks(b.Clients)
	if err := costs.Open(centers, ranks); err != nil {
		t.Fatal(err)
	}
	homes, lowest, err := costs.Homes()
	if err != nil {
		t.Fatal(err)
	}
	served := make([]float32, b.Clients)
	if err := costs.Serve(layout.Sequence(b.Clients)[b.Clients/2:], centers, served); err != nil || !slices.Equal(served[b.Clients/2:], ranks.First[b.Clients/2:]) {
		t.Fatalf("Serve differs from Open, with the error %v", err)
	}
	for j := range b.Clients {
		row, want := b.Cells[j*b.Candidates:][:b.Candidates], layout.Filled(3, layout.Infinity)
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

// CheckAll compares every method of costs with the table.
func (b *Table) CheckAll(t *testing.T, costs layout.Costs) {
	var shuffled []int32
	for _, i := range rand.New(rand.NewPCG(2, 2)).Perm(b.Candidates) {
		shuffled = append(shuffled, int32(i))
	}
	few := shuffled[:min(7, b.Candidates)]
	b.checkPrice(t, costs)
	b.checkLists(t, costs, few)
	b.checkLists(t, costs, shuffled)
	b.checkNearest(t, costs, few)
}
