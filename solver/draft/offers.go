package draft

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
	"github.com/dualfit/dualfit/solver/label"
	"github.com/dualfit/dualfit/solver/model"
)

// An offer is the candidates among which a group looks for its nominees. Each has its cost to some
// point near the group's middle, as a first hint of its worth.
type offer struct {
	candidates []int32
	hints      []float32
}

// without returns the offer less a pool's members.
func (o offer) without(pool *core.Pool) offer {
	rest := offer{make([]int32, 0, len(o.candidates)), make([]float32, 0, len(o.candidates))}
	for at, i := range o.candidates {
		if !pool.Has(i) {
			rest.candidates = append(rest.candidates, i)
			rest.hints = append(rest.hints, o.hints[at])
		}
	}
	return rest
}

// offersTo returns each group's offer. That is its own clients, if they are candidates. Otherwise each
// group names its innermost client, and every candidate is offered to the group of the nearest such client.
func (n *nominator) offersTo(groups []group) ([]offer, error) {
	offers := make([]offer, len(groups))
	if n.areOwn || len(groups) == 0 {
		for at, g := range groups {
			offers[at] = offer{g.Clients, g.Costs}
		}
		return offers, nil
	}
	t := n.inst.Task
	innermost := core.NewPool(t.Input.Clients)
	places := make([]int32, len(groups))
	for at, g := range groups {
		client := g.Clients[slices.Index(g.Costs, slices.Min(g.Costs))]
		innermost.Add(client)
		places[at] = innermost.Place(client)
	}
	cells, err := cellsOf(t, innermost.Members)
	if err != nil {
		return nil, err
	}
	for at, place := range places {
		offers[at] = cells[place]
	}
	return offers, nil
}

// cellsOf divides the candidates among some clients: each goes to the one that it serves most cheaply.
func cellsOf(t *model.Task, clients []int32) ([]offer, error) {
	nearest := make([]int, t.Input.Candidates)
	values := layout.Filled(len(nearest), math.Inf(1))
	var err error
	if p := points.Of(t.Input); p != nil {
		err = nearestAmongPoints(t, p, clients, nearest, values)
	} else {
		err = nearestByBlocks(t, clients, nearest, values)
	}
	if err != nil {
		return nil, err
	}
	cells := make([]offer, len(clients))
	for i, place := range nearest {
		cell := &cells[place]
		cell.candidates = append(cell.candidates, int32(i))
		cell.hints = append(cell.hints, float32(values[i]))
	}
	return cells, nil
}

// nearestByBlocks sets, for every candidate, the place of its nearest among the clients, and their value.
func nearestByBlocks(t *model.Task, clients []int32, nearest []int, values []float64) error {
	const size = 64
	all := layout.Sequence(len(nearest))
	scratch := make([]float64, t.Machine.Team.Size()*size*len(clients))
	return t.Machine.Team.Try(team.Parts(len(all), size), func(worker, task int) error {
		from, to := team.Part(len(all), size, task)
		block := scratch[worker*size*len(clients):][:(to-from)*len(clients)]
		t.Input.Block(t.Machine.Kernels, clients, all[from:to], block)
		for i := from; i < to; i++ {
			for place, value := range block[(i-from)*len(clients):][:len(clients)] {
				if value < values[i] {
					nearest[i], values[i] = place, value
				}
			}
		}
		return layout.CheckBlock(clients, all[from:to], block)
	})
}

// nearestAmongPoints is nearestByBlocks with products or pruning. It exchanges the roles, and labels the candidates.
func nearestAmongPoints(t *model.Task, p *points.Points, clients []int32, nearest []int, values []float64) (err error) {
	exchanged := *p
	exchanged.Clients, exchanged.Candidates = p.Candidates, p.Clients.Pick(clients)
	labelling := model.Task{Machine: t.Machine, Input: exchanged.Input(t.Input.Squared), Cache: new(model.Cache), Rule: t.Rule, K: len(clients)}
	if products.Of(t.Input) != nil {
		if labelling.Input, err = labelling.Cache.Products.Input(t.Machine, labelling.Input); err != nil {
			return err
		}
	}
	labels, costs := label.Nearest(&labelling, layout.Sequence(len(clients)), nil)
	copy(nearest, labels)
	copy(values, costs)
	return nil
}
