package kept

import (
	"slices"
	"sync/atomic"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// groupSize is how many candidates one task measures.
const groupSize = 32

// Near is part of layout.Costs. For many candidates it first keeps the pairs below the radii, if those
// fit: one pass then serves this call, later ones and pricing.
func (v *view) Near(candidates []int32, radius []float32, store *layout.Store) ([]kernels.List, error) {
	many := 0.4
	if !v.renewed { // pricing will need that pass anyway
		many = 0.125
	}
	if float64(len(candidates)) >= many*float64(v.in.Candidates) {
		if err := v.cover(radius, false); err != nil {
			return nil, err
		}
	}
	all := v.all[:v.in.Clients]
	beyond := v.beyondKept(all, radius)
	if 2*len(beyond) > len(all) {
		if err := v.foreseeFull(candidates, radius, store.Limit()-store.Entries()); err != nil {
			return nil, err
		}
	}
	var groups []group
	if 4*len(beyond) < 3*len(all) && v.readingPays(len(all)-len(beyond), len(candidates)) {
		groups = v.byBand(candidates)
	} else {
		for first := 0; first < len(candidates); first += groupSize {
			last := min(first+groupSize, len(candidates))
			groups = append(groups, group{candidates: candidates[first:last], positions: v.all[first:last]})
		}
	}
	lists := make([]kernels.List, len(candidates))
	return lists, v.Team.Try(len(groups), func(worker, task int) error {
		g, s := &groups[task], &v.scratch[worker]
		if err := v.listGroup(worker, g, beyond, radius, store.Limit()); err != nil {
			return err
		}
		for line, position := range g.positions {
			count := len(s.held[line].Clients) + len(s.measured[line].Clients)
			if err := store.Charge(count); err != nil {
				return err
			}
			join(store.Reserve(worker, count), s.held[line], s.measured[line])
			lists[position] = store.Keep(worker, count)
		}
		return nil
	})
}

// foreseeFull returns layout.ErrFull if a sample of the clients shows that lists would have well over
// room entries. The search often asks for too many, and finding that out in full takes as long as making them.
func (v *view) foreseeFull(candidates []int32, radius []float32, room int) error {
	const sampled, leastClients, allowance = 64, 1024, 1.05
	if v.in.Clients < leastClients || len(candidates) <= room/v.in.Clients {
		return nil
	}
	clients := spaced(v.in.Clients, sampled, 0.5)
	own := pick.At(radius, clients)
	var entries atomic.Int64
	err := v.Team.Try(team.Parts(len(candidates), groupSize), func(worker, task int) error {
		first, last := team.Part(len(candidates), groupSize, task)
		return v.measure(worker, clients, candidates[first:last], func(_, from int, cells []uint32) {
			places, _ := v.below(worker, cells, own[from:], layout.Infinity, 0)
			entries.Add(int64(len(places)))
		})
	})
	if err == nil && float64(entries.Load())*float64(v.in.Clients) > allowance*sampled*float64(room) {
		return layout.ErrFull
	}
	return err
}

// listGroup makes the worker's lists those of a group: held from kept pairs, and measured for the
// clients that those do not cover. It fails with layout.ErrFull once there are more than limit entries.
func (v *view) listGroup(worker int, g *group, beyond []int32, radius []float32, limit int) error {
	s := &v.scratch[worker]
	s.held = emptyLists(s.held, len(g.candidates))
	s.measured = emptyLists(s.measured, len(g.candidates))
	clients := v.all[:v.in.Clients]
	if g.lines != nil {
		clients = v.listKept(s.held, g, beyond, radius)
	}
	entries := 0
	for some := range slices.Chunk(clients, kernels.Run) {
		own := pick.Into(s.radius[:len(some)], radius, some)
		err := v.measure(worker, some, g.candidates, func(line, from int, cells []uint32) {
			places, costs := v.below(worker, cells, own[from:], layout.Infinity, from)
			list := &s.measured[line]
			list.Costs = append(list.Costs, costs...)
			for _, place := range places {
				list.Clients = append(list.Clients, some[place])
			}
			entries += len(places)
		})
		if err != nil {
			return err
		}
		if entries > limit {
			return layout.ErrFull
		}
	}
	return nil
}

// listKept lists a group's kept pairs, and returns the clients that must be measured instead.
func (v *view) listKept(lists []kernels.List, g *group, beyond []int32, radius []float32) (uncovered []int32) {
	for band := range v.clientBands() {
		kept := v.eachKept(g, band, func(line, client int32, cost float32) {
			if cost < radius[client] && radius[client] <= v.radius[client] {
				lists[line].Clients = append(lists[line].Clients, client)
				lists[line].Costs = append(lists[line].Costs, cost)
			}
		})
		inBand, _ := slices.BinarySearch(beyond, int32((band+1)*v.side))
		if kept {
			uncovered = append(uncovered, beyond[:inBand]...)
		} else {
			uncovered = append(uncovered, v.clientsOf(band)...)
		}
		beyond = beyond[inBand:]
	}
	return uncovered
}

// emptyLists returns count empty lists, in the memory of earlier ones.
func emptyLists(lists []kernels.List, count int) []kernels.List {
	for len(lists) < count {
		lists = append(lists, kernels.List{})
	}
	for at, list := range lists[:count] {
		lists[at] = kernels.List{Clients: list.Clients[:0], Costs: list.Costs[:0]}
	}
	return lists
}

// join fills a list with the entries of two others, in the order of their clients.
func join(into, a, b kernels.List) {
	i, j := 0, 0
	for i < len(a.Clients) && j < len(b.Clients) {
		if a.Clients[i] < b.Clients[j] {
			into.Clients[i+j], into.Costs[i+j] = a.Clients[i], a.Costs[i]
			i++
		} else {
			into.Clients[i+j], into.Costs[i+j] = b.Clients[j], b.Costs[j]
			j++
		}
	}
	rest := kernels.List{Clients: a.Clients[i:], Costs: a.Costs[i:]}
	if j < len(b.Clients) {
		rest = kernels.List{Clients: b.Clients[j:], Costs: b.Costs[j:]}
	}
	copy(into.Clients[i+j:], rest.Clients)
	copy(into.Costs[i+j:], rest.Costs)
}

// Below is part of layout.Costs. A bound may rest on its list, so nothing stops it.
func (v *view) Below(worker, candidate int, radius []float32, limit float32) kernels.List {
	s := &v.scratch[worker]
	s.measured = emptyLists(s.measured, 1)
	list := &s.measured[0]
	for clients := range slices.Chunk(v.all[:v.in.Clients], kernels.Run) {
		v.measureBlock(worker, clients, v.all[candidate:][:1], func(_ int, cells []uint32) {
			places, costs := v.below(worker, cells, radius[clients[0]:], limit, int(clients[0]))
			list.Clients = append(list.Clients, places...)
			list.Costs = append(list.Costs, costs...)
		})
	}
	return *list
}
