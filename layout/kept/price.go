package kept

import (
	"math"

	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A pricing adds up bids in the order of the bid kernels: a run of clients in float32 lanes, then the
// lanes by halves, and the runs in float64. A pair that does not bid adds 0 there, and nothing here.
type pricing struct {
	*view
	level, weight []float32
	sums          []float64
	// covered says that no level is above its client's radius.
	covered bool
}

// Price is part of layout.Costs.
func (v *view) Price(level, weight []float32, sums []float64) error {
	if err := v.cover(level, true); err != nil {
		return err
	}
	if v.lanes == nil {
		v.lanes = layout.Scratch[float32](v.Team, kernels.Lanes*v.in.Candidates)
	}
	clear(v.lanes)
	clear(sums)
	p := &pricing{v, level, weight, sums, len(v.beyondKept(v.all[:v.in.Clients], level)) == 0}
	bands := len(v.patches)
	if !v.in.Symmetric {
		return v.Team.Try(bands, func(worker, band int) (err error) {
			for clientBand := 0; clientBand < v.clientBands() && err == nil; clientBand++ {
				err = p.addPatch(worker, band, clientBand)
			}
			return err
		})
	}
	// A patch serves two bands, and each band must meet its clients in order. So patches go in waves,
	// by the sum of their two bands' numbers. No two of a wave share a band.
	for wave := range 2*bands - 1 {
		first := max(0, wave-bands+1)
		err := v.Team.Try(wave/2+1-first, func(worker, task int) error { return p.addPatch(worker, wave-first-task, first+task) })
		if err != nil {
			return err
		}
	}
	return nil
}

// addPatch adds a patch's bids, in both directions if it serves both. If it is not kept, it is measured.
func (p *pricing) addPatch(worker, rowBand, columnBand int) error {
	pairs := &p.patches[rowBand][columnBand]
	if pairs.dropped || !p.covered {
		entries, err := p.newRenewal(worker, rowBand, columnBand, p.level).entriesFrom(&patch{dropped: true})
		if err != nil {
			return err
		}
		pairs = &p.scratch[worker].passing
		pairs.set(len(p.candidatesOf(rowBand)), entries)
	}
	p.addStraight(pairs, rowBand, columnBand)
	p.endBand(rowBand, columnBand)
	if p.servesBothWays(rowBand, columnBand) {
		p.addTurned(pairs, columnBand, rowBand)
		p.endBand(columnBand, rowBand)
	}
	return nil
}

// bid is weight·[level − cost]⁺, without a branch to mispredict.
func bid(level, weight, cost float32) float32 {
	bits := math.Float32bits(level - cost)
	return float32(weight * math.Float32frombits(bits&^uint32(int32(bits)>>31)))
}

// addStraight adds the bids in a patch whose rows are the candidates.
func (p *pricing) addStraight(pairs *patch, candidateBand, clientBand int) {
	level, weight := p.level[clientBand*p.side:], p.weight[clientBand*p.side:]
	for row := range pairs.rows() {
		lanes := (*[kernels.Lanes]float32)(p.lanes[(candidateBand*p.side+row)*kernels.Lanes:])
		clients, costs := pairs.row(row)
		for at, client := range clients {
			lanes[client%kernels.Lanes] += bid(level[client], weight[client], costs[at])
		}
	}
}

// addTurned adds the bids in a patch whose rows are the clients.
func (p *pricing) addTurned(pairs *patch, candidateBand, clientBand int) {
	lanes := p.lanes[candidateBand*p.side*kernels.Lanes:]
	for row := range pairs.rows() {
		client := clientBand*p.side + row
		level, weight, lane := p.level[client], p.weight[client], lanes[client%kernels.Lanes:]
		candidates, costs := pairs.row(row)
		for at, candidate := range candidates {
			lane[int(candidate)*kernels.Lanes] += bid(level, weight, costs[at])
		}
	}
}

// endBand moves some candidates' lanes into their sums, if a band of clients ends a run.
func (p *pricing) endBand(candidateBand, clientBand int) {
	if end := (clientBand + 1) * p.side; end%kernels.Run != 0 && end < p.in.Clients {
		return
	}
	for _, candidate := range p.candidatesOf(candidateBand) {
		lanes := (*[kernels.Lanes]float32)(p.lanes[int(candidate)*kernels.Lanes:])
		for half := kernels.Lanes / 2; half > 0; half /= 2 {
			for lane := range half {
				lanes[lane] += lanes[lane+half]
			}
		}
		p.sums[candidate] += float64(lanes[0])
		clear(lanes[:])
	}
}
