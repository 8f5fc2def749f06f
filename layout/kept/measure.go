package kept

import (
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// plain reads cells as the float32 costs that they are.
var plain = kernels.Form{Scale: 1}

// These radii for a block rule out none of its pairs, and all of them.
var unbounded, noRadius = layout.Filled(kernels.Run, layout.Infinity), make([]float32, kernels.Run)

// A scratch is one worker's scratch space.
type scratch struct {
	values []float64
	cells  [kernels.Run]uint32
	places [kernels.Run]int32
	costs  [kernels.Run]float32
	// For a patch that is being made.
	byColumn, byRow, old, merged []entry
	// passing holds a patch that is not kept, while it is priced.
	passing patch
	// For a band's near lists.
	held, measured []kernels.List
	radius         [kernels.Run]float32
}

// measure shows each candidate's cells for the clients, a stretch of them at a time and in their
// order. line and from are positions in the two lists. It fails only with team.ErrStopped.
func (v *view) measure(worker int, clients, candidates []int32, use func(line, from int, cells []uint32)) error {
	width, height := v.in.BlockShape()
	for first := 0; first < len(candidates); first += height {
		for from := 0; from < len(clients); from += width {
			if v.Team.Stopped() {
				return team.ErrStopped
			}
			some, offered := clients[from:min(from+width, len(clients))], candidates[first:min(first+height, len(candidates))]
			v.measureBlock(worker, some, offered, func(line int, cells []uint32) { use(first+line, from, cells) })
		}
	}
	return nil
}

// measureBlock shows each candidate's cells for up to kernels.Run clients.
func (v *view) measureBlock(worker int, clients, candidates []int32, use func(line int, cells []uint32)) {
	s := &v.scratch[worker]
	s.values = slices.Grow(s.values[:0], len(clients)*len(candidates))[:len(clients)*len(candidates)]
	v.in.Block(v.Kernels, clients, candidates, s.values)
	for line := range candidates {
		v.how.Encode(v.Kernels, s.values[line*len(clients):][:len(clients)], s.cells[:])
		use(line, s.cells[:len(clients)])
	}
}

// below returns the positions, counted from first, and the costs of the cells that are below both
// their radius and limit. They last until the worker's next call.
func (v *view) below(worker int, cells []uint32, radius []float32, limit float32, first int) (places []int32, costs []float32) {
	s := &v.scratch[worker]
	count, _ := v.Kernels.Below(cells, plain, radius, limit, int32(first), s.places[:], s.costs[:])
	return s.places[:count], s.costs[:count]
}
