package products

import (
	"cmp"
	"slices"

	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
)

// An order is all clients and all candidates, as a view's passes take them. With neighbours side
// by side, near pairs gather in a few blocks, and a narrow sketch rules out most of the others.
// The order decides that of the sums, so it never depends on the kernel set.
type order struct {
	clients, candidates operand
	// places holds each candidate's place in the order.
	places []int32
	sifter *sifter // or nil
}

const (
	// pivots is the number of points round which the others are grouped.
	pivots = 128
	// leastToGroup is the number of clients, and of candidates, from which grouping takes a small part of a pass.
	leastToGroup = 128 * pivots
)

// ordered returns the view's order, which it makes at the first call.
func (v *view) ordered() (*order, error) {
	if v.order != nil {
		return v.order, nil
	}
	o := &order{clients: v.allClients, candidates: v.allCandidates}
	if v.willPrice && min(v.Dims()) >= leastToGroup {
		if err := v.group(o); err != nil {
			return nil, err
		}
	}
	o.places = make([]int32, len(o.candidates.points))
	for place, i := range o.candidates.points {
		o.places[i] = int32(place)
	}
	if v.sifts {
		o.sifter = newSifter(&v.gauge, v.machine, o.clients.panels, o.candidates.panels, v.willPrice)
	}
	v.order = o
	v.kept.candidates = o.candidates.points
	return o, nil
}

// group sorts both sides by their nearest pivot.
func (v *view) group(o *order) error {
	offered, err := v.choose(v.candidates, evenSample(len(v.candidates.points), pivots))
	if err != nil {
		return err
	}
	if o.clients, err = v.sortedBy(offered, v.allClients); err != nil {
		return err
	}
	if v.Symmetric() {
		o.candidates = v.operand(o.clients.panels)
		return nil
	}
	o.candidates, err = v.sortedBy(offered, v.allCandidates)
	return err
}

// sortedBy packs all points of one side again, by their nearest pivot and then by their cost to it.
func (v *view) sortedBy(pivots, all operand) (operand, error) {
	costs, nearest := make([]float32, len(all.points)), make([]int32, len(all.points))
	if err := v.lowest(all, pivots, costs, nearest); err != nil {
		return operand{}, err
	}
	sorted := layout.Sequence(len(all.points))
	slices.SortFunc(sorted, func(a, b int32) int {
		return cmp.Or(cmp.Compare(nearest[a], nearest[b]), cmp.Compare(costs[a], costs[b]), cmp.Compare(a, b))
	})
	return v.choose(all.panels, sorted)
}

// sortCandidates returns some candidates in the order, and where each of them was.
func (o *order) sortCandidates(candidates []int32) (sorted, positions []int32) {
	positions = layout.Sequence(len(candidates))
	slices.SortFunc(positions, func(a, b int32) int { return cmp.Compare(o.places[candidates[a]], o.places[candidates[b]]) })
	return pick.At(candidates, positions), positions
}
