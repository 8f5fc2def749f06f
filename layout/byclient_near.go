package layout

import (
	"cmp"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/kernels"
)

// rowLists are Near's lists by client, before they are transposed. Those of all candidates
// are kept, so that the next call reads only the rows whose radius has grown.
type rowLists struct {
	store *Store
	lists []kernels.List
	// radius is how far each list holds every candidate, or 0.
	radius []float32
}

// prepareRows makes room for new lists. It keeps the old ones if they can serve, and take little of it.
func (v *byClient) prepareRows(limit int, complete bool) {
	rows := &v.rows
	if rows.store == nil {
		rows.store = NewStore(v.Team.Size(), limit).InScratch(v.Team)
		rows.lists = make([]kernels.List, v.lines)
		rows.radius = Scratch[float32](v.Team, v.lines)
	}
	if !complete || rows.store.Entries() > limit/2 {
		rows.store.Clear()
		clear(rows.radius)
	}
}

func (v *byClient) Near(candidates []int32, radius []float32, store *Store) ([]kernels.List, error) {
	complete := len(candidates) == v.length
	if v.mirror != nil && !complete {
		return v.mirror.Near(candidates, radius, store)
	}
	if v.cells != nil && len(v.cells) <= cellsPerTask {
		return v.nearInCache(candidates, radius, store)
	}
	v.makeUnlimited()
	v.prepareRows(store.limit, complete)
	// Read the candidates in ascending order. slots gives each one's position in the caller's order.
	slots := ascendingPlaces(candidates, v.length)
	sorted := pick.At(candidates, slots)
	size := v.gatheredLines(len(candidates))
	err := v.Team.Try(team.Parts(v.lines, size), func(worker, task int) error {
		first, last := team.Part(v.lines, size, task)
		entries, written := 0, 0
		for j := first; j < last; j++ {
			if v.rows.radius[j] > 0 && radius[j] <= v.rows.radius[j] {
				v.rows.lists[j] = shorten(v.rows.lists[j], radius[j])
			} else {
				if err := v.listRow(worker, j, sorted, radius[j]); err != nil {
					return err
				}
				written += len(v.rows.lists[j].Clients)
			}
			if complete {
				v.rows.radius[j] = radius[j]
			}
			entries += len(v.rows.lists[j].Clients)
		}
		_ = v.rows.store.Charge(written) // only counted: the caller's store sets the limit
		return store.Charge(entries)
	})
	if err := v.endPass(err, complete); err != nil {
		return nil, err
	}
	v.mirror = nil // after a pass over every candidate, stop guessing at symmetry
	return transpose(v.Team, v.rows.lists, slots, store), nil
}

// ascendingPlaces returns the places of some of all the candidates, by ascending candidate.
func ascendingPlaces(candidates []int32, all int) []int32 {
	places := Sequence(len(candidates))
	if len(candidates) < all {
		slices.SortFunc(places, func(a, b int32) int { return cmp.Compare(candidates[a], candidates[b]) })
		return places
	}
	for at, i := range candidates {
		places[i] = int32(at)
	}
	return places
}

// listRow lists those of the ascending candidates that serve a client for less than its radius.
func (v *byClient) listRow(worker, client int, candidates []int32, radius float32) error {
	var cells []uint32
	if len(candidates) < v.length {
		cells = v.gather(worker, client, candidates, v.scratchFor(worker, len(candidates)).cells)
	} else {
		cells = v.row(worker, client)
	}
	reserved := v.rows.store.Reserve(worker, len(cells))
	count, err := v.below(cells, radius, reserved.Clients, reserved.Costs)
	v.rows.lists[client] = v.rows.store.Keep(worker, count)
	return err
}

// shorten drops a list's entries that cost the radius or more, in place. It leaves no padding.
func shorten(list kernels.List, radius float32) kernels.List {
	kept := 0
	for at, cost := range list.Costs {
		list.Clients[kept], list.Costs[kept] = list.Clients[at], cost
		if cost < radius {
			kept++
		}
	}
	return kernels.List{Clients: list.Clients[:kept], Costs: list.Costs[:kept]}
}

// nearInCache is Near for a matrix so small that columns are as cheap as rows.
func (v *byClient) nearInCache(candidates []int32, radius []float32, store *Store) ([]kernels.List, error) {
	lists := make([]kernels.List, len(candidates))
	entries := 0
	for at, i := range candidates {
		list := v.Below(0, int(i), radius, Infinity)
		reserved := store.Reserve(0, len(list.Clients))
		copy(reserved.Costs, list.Costs)
		copy(reserved.Clients, list.Clients)
		lists[at] = store.Keep(0, len(list.Clients))
		entries += len(list.Clients)
	}
	return lists, cmp.Or(v.Check(), store.Charge(entries))
}
