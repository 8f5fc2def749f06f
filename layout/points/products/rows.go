package products

import (
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// Resolves reports whether products suit these points: few pairs are uncertain, and no point
// is so far out that the others' distances would vanish beside it in float32.
func (p *Packed) Resolves() bool {
	distances := p.distances[0]
	typical := distances[len(distances)/2]
	return p.uncertain < 0.25 && typical*typical > p.longest()*0x1p-60
}

// EachRow shows every client its distances to all candidates, or their squares, in some unit
// that all rows share. They are estimates, neither upper nor lower limits. Workers call use
// at once, and a row lasts until use returns. It fails only with team.ErrStopped.
func (p *Packed) EachRow(machine layout.Machine, squares bool, use func(client int, row []float32)) error {
	g := p.rankingGauge()
	g.estimates = true
	if !squares {
		g.power = kernels.Root
	}
	clients, candidates := g.operand(p.clients), g.operand(p.candidates)
	stride := candidates.count() * kernels.Group
	blocks := newBlocks(machine)
	scratch := make([][]float32, len(blocks))
	return machine.Team.Try(clients.count(), func(worker, clientPanel int) error {
		if scratch[worker] == nil {
			scratch[worker] = make([]float32, kernels.Group*stride)
		}
		b, rows := &blocks[worker], scratch[worker]
		for panel := range candidates.count() {
			b.measure(&g, clients, clientPanel, candidates, panel)
			for row := range kernels.Group {
				copy(rows[row*stride+panel*kernels.Group:], b.costs[row*kernels.Group:][:kernels.Group])
			}
		}
		for row, client := range clients.pointsOf(clientPanel) {
			use(int(client), rows[row*stride:][:len(candidates.points)])
		}
		return nil
	})
}
