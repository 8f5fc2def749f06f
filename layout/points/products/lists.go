package products

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// ManyCandidates is the share of all candidates from which a view makes their lists from kept pairs.
const ManyCandidates = 0.2

// Near is part of layout.Costs. Lists of many candidates come from kept pairs where those fit:
// one pass in each pair's single direction then serves this call, later ones and pricing.
func (v *view) Near(candidates []int32, radius []float32, store *layout.Store) ([]kernels.List, error) {
	if float64(len(candidates)) >= ManyCandidates*float64(len(v.candidates.points)) {
		kept, err := v.keepBelow(radius)
		if err != nil {
			return nil, err
		}
		if kept {
			return v.kept.lists(v.machine.Team, candidates, radius, store)
		}
	}
	return v.measureLists(candidates, radius, store)
}

// measureLists computes each candidate's column.
func (v *view) measureLists(candidates []int32, radius []float32, store *layout.Store) ([]kernels.List, error) {
	v.allClients.setRadius(radius)
	defer v.allClients.clearRadius()
	lists := make([]kernels.List, len(candidates))
	groups := slices.Collect(slices.Chunk(candidates, kernels.Group))
	return lists, v.machine.Team.Try(len(groups), func(worker, group int) error {
		offered := v.operand(v.packHere(v.machine.Kernels, v.candidates.vectors, groups[group]))
		entries := v.listPanel(worker, offered, radius, store.Limit())
		if err := store.Charge(entries); err != nil {
			return err
		}
		for row, found := range v.lists[worker][:len(offered.points)] {
			reserved := store.Reserve(worker, len(found.Clients))
			copy(reserved.Clients, found.Clients)
			copy(reserved.Costs, found.Costs)
			lists[group*kernels.Group+row] = store.Keep(worker, len(found.Clients))
		}
		return nil
	})
}

// listPanel makes the worker's lists those of one panel of candidates, and counts their
// entries. It gives up once there are more than limit.
func (v *view) listPanel(worker int, offered operand, radius []float32, limit int) (entries int) {
	b, lists := &v.blocks[worker], &v.lists[worker]
	for row, list := range lists {
		lists[row] = kernels.List{Clients: list.Clients[:0], Costs: list.Costs[:0]}
	}
	for panel := 0; panel < v.clients.count() && entries <= limit; panel++ {
		b.measure(&v.gauge, offered, 0, v.allClients, panel)
		for _, place := range b.marked {
			row, lane := rowAndColumn(place)
			j := panel*kernels.Group + lane
			if cost := b.costs[place]; cost < radius[j] {
				list := &lists[row]
				list.Clients = append(list.Clients, int32(j))
				list.Costs = append(list.Costs, cost)
				entries++
			}
		}
	}
	return entries
}

// lists is Near for radii that the kept ones cover.
func (k *keptPairs) lists(workers *team.Team, candidates []int32, radius []float32, store *layout.Store) ([]kernels.List, error) {
	places := layout.Filled[int32](len(k.bands)*bandSize, -1)
	for at, i := range candidates {
		places[i] = int32(at)
	}
	lists := make([]kernels.List, len(candidates))
	// An entry has its client above its cost, so that entries sort by client.
	scratch := make([][bandSize][]uint64, workers.Size())
	return lists, workers.Try(len(k.bands), func(worker, band int) error {
		entries, bandPlaces := &scratch[worker], places[band*bandSize:][:bandSize]
		for at := range entries {
			entries[at] = entries[at][:0]
		}
		count := 0
		for _, c := range k.bands[band] {
			for _, p := range c.pairs {
				if j := c.clients[p.client]; p.cost < radius[j] && bandPlaces[p.candidate] >= 0 {
					entries[p.candidate] = append(entries[p.candidate], uint64(j)<<32|uint64(math.Float32bits(p.cost)))
					count++
				}
			}
		}
		if err := store.Charge(count); err != nil {
			return err
		}
		for at, place := range bandPlaces {
			if place >= 0 {
				lists[place] = sortedList(entries[at], worker, store)
			}
		}
		return nil
	})
}

func sortedList(entries []uint64, worker int, store *layout.Store) kernels.List {
	slices.Sort(entries)
	list := store.Reserve(worker, len(entries))
	for at, entry := range entries {
		list.Clients[at] = int32(entry >> 32)
		list.Costs[at] = math.Float32frombits(uint32(entry))
	}
	return store.Keep(worker, len(entries))
}
