package kept

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// Price is part of layout.Costs. It adds in the order of the bid kernels: a run of clients in
// float32 lanes, then the lanes by halves, and the runs in float64. A pair that does not bid adds 0 there.
func (v *view) Price(level, weight []float32, sums []float64) error {
	if err := v.cover(level, true); err != nil {
		return err
	}
	covered := len(v.beyondKept(v.all[:v.in.Clients], level)) == 0
	clear(sums)
	return v.Team.Try(len(v.patches), func(worker, band int) error {
		s := &v.scratch[worker]
		s.lanes = slices.Grow(s.lanes[:0], kernels.Lanes*v.side)[:kernels.Lanes*v.side]
		clear(s.lanes)
		candidates := v.candidatesOf(band)
		for clientBand := range v.clientBands() {
			clients := v.clientsOf(clientBand)
			b := bidders{level[clients[0]:][:len(clients)], weight[clients[0]:][:len(clients)], s.lanes}
			switch p, turned := v.patchOf(band, clientBand); {
			case p.dropped || !covered:
				err := v.measure(worker, clients, candidates, func(candidate, from int, cells []uint32) {
					places, costs := v.below(worker, cells, b.level[from:], layout.Infinity, from)
					addBids(&b, candidate, places, costs)
				})
				if err != nil {
					return err
				}
			case turned:
				b.addTurned(p)
			default:
				for row := range p.rows() {
					columns, costs := p.row(row)
					addBids(&b, row, columns, costs)
				}
			}
			if end := int(clients[0]) + len(clients); end%kernels.Run == 0 || end == v.in.Clients {
				foldLanes(s.lanes, sums[candidates[0]:][:len(candidates)])
			}
		}
		return nil
	})
}

// bidders are a band of clients, and the lanes of the sums of a band of candidates.
type bidders struct {
	level, weight []float32
	lanes         []float32 // kernels.Lanes for each candidate
}

// bid is weight·[level − cost]⁺, without a branch to mispredict.
func bid(level, weight, cost float32) float32 {
	bits := math.Float32bits(level - cost)
	return float32(weight * math.Float32frombits(bits&^uint32(int32(bits)>>31)))
}

// addBids adds some clients' bids for one candidate.
func addBids[T uint16 | int32](b *bidders, candidate int, clients []T, costs []float32) {
	lanes := (*[kernels.Lanes]float32)(b.lanes[candidate*kernels.Lanes:])
	for at, client := range clients {
		lanes[uint(client)%kernels.Lanes] += bid(b.level[client], b.weight[client], costs[at])
	}
}

// addTurned adds the bids in a patch whose rows are the clients.
func (b *bidders) addTurned(p *patch) {
	for client := range p.rows() {
		level, weight, lane := b.level[client], b.weight[client], b.lanes[client%kernels.Lanes:]
		candidates, costs := p.row(client)
		for at, candidate := range candidates {
			lane[int(candidate)*kernels.Lanes] += bid(level, weight, costs[at])
		}
	}
}

// foldLanes moves each candidate's lanes into its sum.
func foldLanes(all []float32, sums []float64) {
	for candidate := range sums {
		lanes := (*[kernels.Lanes]float32)(all[candidate*kernels.Lanes:])
		for half := kernels.Lanes / 2; half > 0; half /= 2 {
			for lane := range half {
				lanes[lane] += lanes[lane+half]
			}
		}
		sums[candidate] += float64(lanes[0])
	}
	clear(all)
}
