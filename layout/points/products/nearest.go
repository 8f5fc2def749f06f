package products

import (
	"math"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A contender is a candidate that may be a client's nearest, by its place among those offered.
type contender struct {
	place int32
	cost  float32
}

// justAbove is a factor that makes a normal float32 a little larger.
const justAbove = 1 + 0x1p-22

// eachContenders shows every client its count cheapest candidates, and any others that cost at
// most spread times the cheapest, in their order. It changes the clients' radii.
func (g *gauge) eachContenders(machine layout.Machine, clients, candidates operand, count int, spread float32, use func(client int32, contenders []contender)) error {
	blocks := newBlocks(machine)
	lists := make([][kernels.Group][]contender, len(blocks))
	return machine.Team.Try(clients.count(), func(worker, clientPanel int) error {
		b, found := &blocks[worker], &lists[worker]
		radius := &clients.terms[clientPanel].Radius
		lowest := layout.Filled(kernels.Group*count, layout.Infinity)
		for lane := range found {
			found[lane] = found[lane][:0]
			radius[lane] = layout.Infinity
		}
		for panel := range candidates.count() {
			b.measure(g, candidates, panel, clients, clientPanel)
			for _, place := range b.marked {
				row, lane := rowAndColumn(place)
				if cost := b.costs[place]; cost < radius[lane] {
					found[lane] = append(found[lane], contender{int32(panel*kernels.Group + row), cost})
					own := lowest[lane*count:][:count]
					insertLowest(own, cost)
					radius[lane] = max(float32(own[0]*spread), float32(own[count-1]*justAbove)) + 4*aboveZero
				}
			}
		}
		for lane, client := range clients.pointsOf(clientPanel) {
			kept := found[lane][:0]
			for _, c := range found[lane] {
				if c.cost < radius[lane] {
					kept = append(kept, c)
				}
			}
			use(client, kept)
		}
		return nil
	})
}

// insertLowest puts a cost in its place among the lowest, if it has one. The last drops off.
func insertLowest(lowest []float32, cost float32) {
	for at, other := range lowest {
		lowest[at] = min(other, cost)
		cost = max(other, cost)
	}
}

// EachNear shows every client some candidates: about its count nearest, and for certain its
// nearest. Workers call use at once, for one candidate at a time, but only one for a client.
// It fails only with team.ErrStopped.
func (p *Packed) EachNear(machine layout.Machine, count int, use func(client, candidate int32)) error {
	g := p.rankingGauge()
	return g.eachContenders(machine, g.operand(p.clients), g.operand(p.candidates), count, float32(g.spread()), func(j int32, contenders []contender) {
		for _, c := range contenders {
			use(j, c.place)
		}
	})
}

// Nearest returns, for each client, the position in centers of its nearest centre and the
// value of that pair, as the points' input gives it. A tie goes to the first centre, or with
// preferSelf to one that has the client's own number. It fails only with team.ErrStopped.
func (p *Packed) Nearest(machine layout.Machine, centers []int32, preferSelf bool) (labels []int, values []float64, err error) {
	g := p.rankingGauge()
	offered, err := p.pack(machine.Team, p.candidates.vectors, centers)
	if err != nil {
		return nil, nil, err
	}
	labels = make([]int, len(p.clients.points))
	values = layout.Filled(len(labels), math.Inf(1))
	err = g.eachContenders(machine, g.operand(p.clients), g.operand(offered), 1, float32(g.spread()), func(j int32, contenders []contender) {
		for _, c := range contenders {
			center := centers[c.place]
			value := p.points.Value(int(j), int(center))
			if value < values[j] || value == values[j] && preferSelf && center == j {
				labels[j], values[j] = int(c.place), value
			}
		}
	})
	return labels, values, err
}

// lowest sets some clients' lowest cost among the candidates, and that candidate if cheapest is not nil.
func (v *view) lowest(clients, candidates operand, costs []float32, cheapest []int32) error {
	defer clients.clearRadius()
	return v.eachContenders(v.machine, clients, candidates, 1, justAbove, func(j int32, contenders []contender) {
		costs[j] = layout.Infinity
		for _, c := range contenders {
			if c.cost >= costs[j] {
				continue
			}
			costs[j] = c.cost
			if cheapest != nil {
				cheapest[j] = candidates.points[c.place]
			}
		}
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
