package points

import (
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// Fill is part of layout.Filler.
func (p *Points) Fill(machine layout.Machine, tiles *layout.Matrix, how layout.Encoding) error {
	p = p.widened()
	groups := p.grouped(p.Clients.Doubles)
	stretch := p.stretch()
	scratch := make([][]float64, machine.Team.Size())
	for worker := range scratch {
		scratch[worker] = p.newValues()
	}
	return tiles.EachTile(machine, func(worker, first, last, from, to int) error {
		for ; from < to; from += stretch {
			count := min(stretch, to-from)
			p.eachLine(machine.Kernels, first, last, groups[from*p.Dims:], count, scratch[worker], func(i int, values []float64) {
				tiles.Put(machine.Kernels, i, from, values, how)
			})
		}
		return nil
	})
}

// Block is part of layout.Source.
func (p *Points) Block(set *kernels.Set, clients, candidates []int32, values []float64) {
	const fewPoints = 4 // for fewer, grouping the clients takes longer than it saves
	if p.Scalar || min(len(clients), len(candidates)) < fewPoints {
		layout.PairByPair(p.Value, clients, candidates, values)
		return
	}
	offered := p.Candidates.Pick(candidates).Widened()
	group, point := make([]float64, kernels.Group*p.Dims), make([]float64, p.Dims)
	norms := make([]float64, kernels.Group)
	for from := 0; from < len(clients); from += kernels.Group {
		some := clients[from:min(from+kernels.Group, len(clients))]
		for lane, client := range some {
			for d, x := range p.Clients.Row(int(client), point) {
				group[d*kernels.Group+lane] = x
			}
		}
		for line := range candidates {
			set.Distances(p.Norm, offered.Row(line, nil), group, norms)
			copy(values[line*len(clients)+from:], norms[:len(some)])
		}
	}
	if p.Finish != nil { // FinishMany would give other bits than Value does
		for at, norm := range values[:len(clients)*len(candidates)] {
			values[at] = p.Finish(norm)
		}
	}
}
