package products

import (
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// IsWhole is part of layout.Source. A lower limit on a cost is seldom a whole number.
func (p *Packed) IsWhole(layout.Rule) bool { return false }

// Block is part of layout.Source. Exact values come from differences.
func (p *Packed) Block(set *kernels.Set, clients, candidates []int32, values []float64) {
	p.points.Block(set, clients, candidates, values)
}

// Fill is part of layout.Filler. The encoding's rule and scale must fit.
func (p *Packed) Fill(machine layout.Machine, tiles *layout.Matrix, how layout.Encoding) error {
	g := p.newGauge(how)
	all := pass{gauge: &g, rows: g.operand(p.candidates), columns: g.operand(p.clients), mirrored: p.Symmetric()}
	blocks := newBlocks(machine)
	turned := make([]*kernels.Block, len(blocks))
	for worker := range turned {
		turned[worker] = newCosts()
	}
	put := func(costs *kernels.Block, candidatePanel, clientPanel int) {
		candidates, clients := p.candidates.pointsOf(candidatePanel), p.clients.pointsOf(clientPanel)
		cells, stride := tiles.CellsFrom(int(candidates[0]), int(clients[0]))
		if len(candidates) == kernels.Group && len(clients) == kernels.Group {
			machine.Kernels.Stream(costs, cells, stride)
			return
		}
		for row := range candidates {
			copy(cells[row*stride:], cellsOf(costs, row)[:len(clients)])
		}
	}
	work := func(worker, _ int, at patch) {
		b := &blocks[worker]
		all.eachBlock(b, at, func(row, column int) {
			put(b.costs, row, column)
			if all.mirrored && row != column {
				machine.Kernels.Transpose(b.costs, turned[worker])
				put(turned[worker], column, row)
			}
		})
	}
	return all.run(machine, work, func([]patch) {})
}
