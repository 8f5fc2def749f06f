package points

import (
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// Fill computes every pair, for layout.Build.
func (p *Points) Fill(machine layout.Machine, tiles *layout.Matrix, how kernels.Encoding) error {
	p = p.widened()
	groups := p.grouped(p.Clients.Doubles)
	stretch := p.stretch()
	scratch := make([][]float64, machine.Team.Size())
	for worker := range scratch {
		scratch[worker] = p.newValues()
	}
	return tiles.EachTile(machine.Team, func(worker, first, last, from, to int) error {
		for ; from < to; from += stretch {
			count := min(stretch, to-from)
			p.eachLine(machine.Kernels, first, last, groups[from*p.Dims:], count, scratch[worker], func(i int, values []float64) {
				tiles.Put(machine.Kernels, i, from, values, how)
			})
		}
		return nil
	})
}
