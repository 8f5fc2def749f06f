package points

import (
	"slices"
	"sync"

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

// blockScratch keeps a *[]float64 for each thread in Block, which labels a million clients in thousands of calls.
var blockScratch sync.Pool

// Block is part of layout.Source.
func (p *Points) Block(set *kernels.Set, clients, candidates []int32, values []float64) {
	const fewPoints = 4 // for fewer, grouping the clients takes longer than it saves
	if p.Scalar || min(len(clients), len(candidates)) < fewPoints {
		layout.PairByPair(p.Value, clients, candidates, values)
		return
	}
	scratch, isKept := blockScratch.Get().(*[]float64)
	if !isKept {
		scratch = new([]float64)
	}
	defer blockScratch.Put(scratch)
	groupSize := kernels.Group * p.Dims
	*scratch = slices.Grow((*scratch)[:0], groupSize+len(candidates)*p.Dims)
	group, offered := (*scratch)[:groupSize], (*scratch)[groupSize:groupSize+len(candidates)*p.Dims]
	clear(group) // the lanes past the last client are measured too
	point, norms := make([]float64, p.Dims), make([]float64, kernels.Group)
	for line, candidate := range candidates {
		copy(offered[line*p.Dims:], p.Candidates.Row(int(candidate), point))
	}
	for from := 0; from < len(clients); from += kernels.Group {
		some := clients[from:min(from+kernels.Group, len(clients))]
		for lane, client := range some {
			for d, x := range p.Clients.Row(int(client), point) {
				group[d*kernels.Group+lane] = x
			}
		}
		for line := range candidates {
			set.Distances(p.Norm, offered[line*p.Dims:][:p.Dims], group, norms)
			copy(values[line*len(clients)+from:], norms[:len(some)])
		}
	}
	if p.Finish != nil { // FinishMany would give other bits than Value does
		for at, norm := range values[:len(clients)*len(candidates)] {
			values[at] = p.Finish(norm)
		}
	}
}
