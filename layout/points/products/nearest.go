package products

import (
	"math"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// Nearest returns, for each client, the position in centers of its nearest centre and the
// value of that pair, as the points' input gives it. A tie goes to the first centre, or with
// preferSelf to one that has the client's own number. It fails only with team.ErrStopped.
func (p *Packed) Nearest(machine layout.Machine, centers []int32, preferSelf bool) (labels []int, values []float64, err error) {
	toCenters := *p
	if toCenters.candidates, err = p.pack(machine, p.candidates.vectors, centers); err != nil {
		return nil, nil, err
	}
	labels = make([]int, len(p.clients.points))
	values = layout.Filled(len(labels), math.Inf(1))
	err = toCenters.EachRanked(machine, nil, func(_ int, j int32, ranks []Rank) {
		isOwn := func(place int) bool { return preferSelf && centers[place] == j }
		Contenders(ranks, len(centers), func(candidate int32) float64 {
			place := int(candidate)
			value := p.points.Value(int(j), int(centers[place]))
			winsTie := isOwn(place) || place < labels[j] && !isOwn(labels[j])
			if value < values[j] || value == values[j] && winsTie {
				labels[j], values[j] = place, value
			}
			return values[j] / p.points.SquareFactor
		})
	})
	return labels, values, err
}

// lowest sets some clients' lowest cost among the candidates, and that candidate if cheapest is not nil.
func (v *view) lowest(clients, candidates operand, costs []float32, cheapest []int32) error {
	defer clients.clearRadius()
	return v.machine.Team.Try(clients.count(), func(worker, clientPanel int) error {
		b, served := &v.blocks[worker], clients.pointsOf(clientPanel)
		radius := &clients.terms[clientPanel].Radius
		for lane, j := range served {
			costs[j], radius[lane] = layout.Infinity, layout.Infinity
		}
		for panel := range candidates.count() {
			b.measure(&v.gauge, candidates, panel, clients, clientPanel)
			for _, place := range b.marked {
				row, lane := rowAndColumn(place)
				j, cost := served[lane], b.costs[place]
				if cost >= costs[j] {
					continue
				}
				costs[j], radius[lane] = cost, max(cost, aboveZero)
				if cheapest != nil {
					cheapest[j] = candidates.pointsOf(panel)[row]
				}
			}
		}
		return nil
	})
}

// Serve is part of layout.Costs.
func (v *view) Serve(clients, candidates []int32, nearest []float32) error {
	some, err := v.choose(v.clients, clients)
	if err != nil {
		return err
	}
	offered, err := v.choose(v.candidates, candidates)
	if err != nil {
		return err
	}
	return v.lowest(some, offered, nearest, nil)
}

// Homes is part of layout.Costs.
func (v *view) Homes() ([]int32, []float32, error) {
	clients, _ := v.Dims()
	homes := layout.Sequence(clients)
	costs := make([]float32, clients)
	if v.Symmetric() {
		return homes, costs, nil
	}
	layout.Fill(homes, -1)
	return homes, costs, v.lowest(v.allClients, v.allCandidates, costs, homes)
}

// Open is part of layout.Costs.
func (v *view) Open(candidates []int32, ranks layout.Ranks) error {
	const panelsPerTask = 4
	opened, err := v.choose(v.candidates, candidates)
	if err != nil {
		return err
	}
	return v.machine.Team.Try(team.Parts(v.clients.count(), panelsPerTask), func(worker, task int) error {
		b := &v.blocks[worker]
		first, last := team.Part(v.clients.count(), panelsPerTask, task)
		for panel := range opened.count() {
			for clientPanel := first; clientPanel < last; clientPanel++ {
				b.measure(&v.gauge, opened, panel, v.allClients, clientPanel)
				from, to := team.Part(len(ranks.First), kernels.Group, clientPanel)
				for row := range opened.pointsOf(panel) {
					cells := cellsOf(b.costs, row)[:to-from]
					b.set.Nearest(cells, kernels.Form{Scale: 1}, ranks.First[from:], ranks.Second[from:], ranks.Third[from:])
				}
			}
		}
		return nil
	})
}
