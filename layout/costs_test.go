package layout_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/testing/layouttest"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A table holds whole numbers or quarters.
type table struct {
	layouttest.Table
	whole bool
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
	return &table{layouttest.Table{
		Clients: clients, Candidates: candidates,
		Cells: draw(clients*candidates, 999, unit), Level: draw(clients, 300, unit), Weight: draw(clients, 9, 0.125),
	}, whole}
}

// input holds the table as a flat matrix of int32 or float32.
func (b *table) input(byClient bool) *layout.Input {
	bits := make([]uint32, len(b.Cells))
	for at, cell := range b.Cells {
		if !byClient {
			at = at%b.Candidates*b.Clients + at/b.Candidates
		}
		if bits[at] = math.Float32bits(cell); b.whole {
			bits[at] = uint32(cell)
		}
	}
	return &layout.Input{
		Clients: b.Clients, Candidates: b.Candidates, ByClient: byClient, Cells: layout.Cells{Bits: bits, Int: b.whole},
		Value: func(j, i int) float64 { return float64(b.At(j, i)) },
	}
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
			if b.whole != costs.Whole() && len(b.Cells) > 1 {
				t.Errorf("Whole is %v", costs.Whole())
			}
			b.CheckAll(t, costs)
		})
	}
}

func TestLayoutsEqualNaiveLoops(t *testing.T) {
	shapes := [][2]int{{1, 1}, {17, 5}, {33, 33}, {130, 257}, {8192 + 37, 64 + 3}, {21, 8192 + 5}}
	if testing.Short() {
		shapes = shapes[:4]
	}
	for at, shape := range shapes {
		for _, whole := range []bool{false, true} {
			if at >= 4 && whole != (at == 4) && !sample.IsLong() { // each large shape takes one kind
				continue
			}
			b := newTable(shape[0], shape[1], whole)
			for _, set := range dualfit.KernelSets() {
				t.Run(fmt.Sprint(shape, whole, set.Name), func(t *testing.T) { b.checkLayouts(t, set) })
			}
		}
	}
}
