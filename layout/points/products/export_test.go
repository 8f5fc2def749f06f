package products

import (
	"fmt"
	"slices"

	"github.com/dualfit/dualfit/layout"
)

// SketchWidths lets tests try every width.
var SketchWidths = sketchWidths

// CompareSieve measures every block of a SiftingView with and without meshes of some widths. It
// fails unless marks and their costs are the same, and counts the pairs that the first mesh ruled out.
func CompareSieve(costs layout.Costs, radius []float32, mirrored bool, widths ...int) (ruledOut int, err error) {
	v := costs.(*view)
	o, err := v.ordered()
	if err != nil {
		return 0, err
	}
	p := &pass{gauge: &v.gauge, rows: o.candidates, columns: o.clients}
	if mirrored {
		p.rows = o.clients
	}
	p.columns.setRadius(radius)
	defer p.columns.clearRadius()
	plan := make([]trial, len(widths))
	for at, width := range widths {
		if plan[at], err = o.sifter.try(p, p.rows, p.columns, width); err != nil {
			return 0, err
		}
	}
	if p.sieve, err = o.sifter.newSieve(p, plan); err != nil {
		return 0, err
	}
	p.sieve.meshes[len(widths)-1].most = mostSifted
	ruledOut = len(p.rows.points) * len(p.columns.points)
	got, want := newBlock(v.machine.Kernels), newBlock(v.machine.Kernels)
	for block, left := range plan[0].left {
		ruledOut -= left
		row, column := block/p.columns.count(), block%p.columns.count()
		got.measureMarked(p, row, column)
		want.measure(p.gauge, p.rows, row, p.columns, column)
		if !slices.Equal(got.reachable(), want.reachable()) {
			return 0, fmt.Errorf("block %d, %d has the pairs %x, want %x", row, column, got.reachable(), want.reachable())
		}
	}
	return ruledOut, nil
}

// reachable returns the marked pairs that are within reach.
func (b *block) reachable() (pairs []pair) {
	for _, place := range b.marked {
		if row, column := rowAndColumn(place); b.costs[place] < layout.Infinity {
			pairs = append(pairs, newPair(row, column, b.costs[place]))
		}
	}
	return pairs
}
