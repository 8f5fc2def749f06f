package layout

import (
	"cmp"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
)

// byClient is Costs over a caller's matrix whose lines are clients.
type byClient struct {
	view
	partial   []float64    // Price's sums, per band of clients
	unlimited []float32    // a radius that excludes nothing
	mirror    *byCandidate // see mirrored
	rows      *Store       // Near's lists by client, before they are turned round
}

const (
	// clientsPerFlush clients are summed in float32 before a sum goes to float64.
	clientsPerFlush = 256
	// mostBands is the number of bands of clients that are summed apart.
	mostBands = 16
)

func (v *byClient) row(worker, client int) []uint32 {
	cells, _ := v.read(worker, client, 0, 1, 0, v.length)
	return cells
}

func (v *byClient) Check() error { return v.check(v) }

func (v *byClient) Price(level, weight []float32, sums []float64) error {
	if v.cells == nil {
		return v.priceAsTiles(level, weight, sums)
	}
	height := RoundUpTo(team.Parts(v.lines, mostBands), clientsPerFlush)
	bands := team.Parts(v.lines, height)
	if v.partial == nil {
		v.partial = make([]float64, bands*v.length)
	}
	// A stripe's float32 sums stay in cache. Its width changes no sum.
	stripes := max(team.Parts(v.length, v.Kernels.CacheBytes/16), min(team.Parts(4*v.Team.Size(), bands), team.Parts(v.length, kernels.Run)))
	width := RoundUpTo(team.Parts(v.length, stripes), kernels.Lanes)
	stripes = team.Parts(v.length, width)
	err := v.Team.Try(bands*stripes, func(worker, task int) error {
		band := task / stripes
		first, last := team.Part(v.lines, height, band)
		from, to := team.Part(v.length, width, task%stripes)
		wide, narrow := v.partial[band*v.length:][from:to], v.buffer(worker, width).costs[:to-from]
		clear(wide)
		for ; first < last; first += clientsPerFlush {
			if v.Team.Stopped() {
				return team.ErrStopped
			}
			end := min(first+clientsPerFlush, last)
			if err := v.addBids(worker, first, from, level[first:end], weight[first:end], narrow); err != nil {
				return err
			}
			for i, sum := range narrow {
				wide[i] += float64(sum)
			}
		}
		return nil
	})
	clear(sums)
	for band := range bands {
		for i, sum := range v.partial[band*v.length:][:v.length] {
			sums[i] += sum
		}
	}
	return v.finish(err, true)
}

// addBids sets the sums of the candidates from one on to the bids of the clients from first on.
func (v *byClient) addBids(worker, first, from int, level, weight, sums []float32) error {
	clear(sums)
	apart := team.Parts(len(level), kernels.Batch) // as in byCandidate.addBids
	for j := range apart {
		var levels, weights [kernels.Batch]float32
		count := team.Parts(len(level)-j, apart)
		for b := range count {
			levels[b], weights[b] = level[j+b*apart], weight[j+b*apart]
		}
		cells, stride := v.read(worker, first+j, apart, count, from, from+len(sums))
		top := v.Kernels.BidsAcross(cells, stride, v.form, levels[:count], weights[:count], sums)
		for b := range count {
			if err := v.inspect(top, cells[b*stride:][:len(sums)]); err != nil {
				return err
			}
		}
	}
	return nil
}

// below filters cells that belong to one client into a buffer.
func (v *byClient) below(cells []uint32, limit float32, index []int32, costs []float32) (int, error) {
	count, top := v.Kernels.Below(cells, v.form, v.unlimited, limit, 0, index, costs)
	return count, v.inspect(top, cells)
}

func (v *byClient) prepare() {
	if v.unlimited == nil {
		v.unlimited = Filled(v.length, Infinity)
	}
}

func (v *byClient) gather(worker, client int, candidates []int32, cells []uint32) []uint32 {
	if cells = cells[:len(candidates)]; v.cells == nil {
		v.evaluate(worker, client, 0, candidates, cells)
		return cells
	}
	row := v.row(worker, client)
	for at, i := range candidates {
		cells[at] = row[i]
	}
	return cells
}

// gatheredLines is linesPerTask where each cell read may cost a cache line.
func (v *byClient) gatheredLines(candidates int) int {
	return v.linesPerTask(max(1, min(v.length, 32*candidates)))
}

func (v *byClient) Open(candidates []int32, ranks Ranks) error {
	if v.mirror != nil {
		return v.mirror.Open(candidates, ranks)
	}
	v.prepare()
	candidates = slices.Sorted(slices.Values(candidates))
	size := v.gatheredLines(len(candidates))
	return v.Team.Try(team.Parts(v.lines, size), func(worker, task int) error {
		first, last := team.Part(v.lines, size, task)
		// Loads alone, with no branch between them, keep many misses in flight.
		b, count := v.buffer(worker, size*len(candidates)), len(candidates)
		for j := first; j < last; j++ {
			v.gather(worker, j, candidates, b.cells[(j-first)*count:])
		}
		for j := first; j < last; j++ {
			kept, _ := v.Kernels.Below(b.cells[(j-first)*count:][:count], v.form, v.unlimited, ranks.Third[j], 0, b.index, b.costs)
			for _, cost := range b.costs[:kept] {
				ranks.add(j, cost)
			}
		}
		return nil
	})
}

func (v *byClient) Serve(clients, candidates []int32, nearest []float32) error {
	if v.mirror != nil {
		return v.mirror.Serve(clients, candidates, nearest)
	}
	return v.serve(clients, candidates, nearest)
}

func (v *byClient) Below(worker, candidate int, radius []float32, limit float32) kernels.List {
	b := v.buffer(worker, v.lines)
	if v.cells == nil {
		for j := range v.lines {
			v.evaluate(worker, j, candidate, nil, b.cells[j:j+1])
		}
	} else {
		for j := range v.lines {
			b.cells[j] = v.cells[j*v.length+candidate]
		}
	}
	count, _ := v.Kernels.Below(b.cells[:v.lines], v.form, radius, limit, 0, b.index, b.costs)
	return kernels.List{Clients: b.index[:count], Costs: b.costs[:count]}
}

func (v *byClient) Near(candidates []int32, radius []float32, store *Store) ([]kernels.List, error) {
	if v.mirror != nil && len(candidates) < v.length {
		return v.mirror.Near(candidates, radius, store)
	}
	if v.cells != nil && len(v.cells) <= cellsPerTask {
		return v.nearInCache(candidates, radius, store)
	}
	v.prepare()
	// Cells are read in ascending order; slots leads back to the caller's.
	slots := Sequence(len(candidates))
	slices.SortFunc(slots, func(a, b int32) int { return cmp.Compare(candidates[a], candidates[b]) })
	sorted := make([]int32, len(slots))
	for at, slot := range slots {
		sorted[at] = candidates[slot]
	}
	if v.rows == nil {
		v.rows = NewStore(v.Team.Size(), store.limit)
	}
	v.rows.Clear()
	rows, size := make([]kernels.List, v.lines), v.gatheredLines(len(candidates))
	err := v.Team.Try(team.Parts(v.lines, size), func(worker, task int) error {
		first, last := team.Part(v.lines, size, task)
		entries := 0
		for j := first; j < last; j++ {
			var cells []uint32
			if len(sorted) < v.length {
				cells = v.gather(worker, j, sorted, v.buffer(worker, len(sorted)).cells)
			} else {
				cells = v.row(worker, j)
			}
			room := v.rows.Reserve(worker, len(cells))
			count, err := v.below(cells, radius[j], room.Clients, room.Costs)
			if err != nil {
				return err
			}
			rows[j] = v.rows.Keep(worker, count)
			entries += count
		}
		return store.Charge(entries)
	})
	if err = v.finish(err, len(candidates) == v.length); err != nil {
		return nil, err
	}
	v.mirror = nil
	lists := make([]kernels.List, len(candidates))
	for at, list := range transpose(v.Team, rows, len(candidates), store) {
		lists[slots[at]] = list
	}
	return lists, nil
}

// nearInCache is Near for a matrix so small that columns are as cheap as rows.
func (v *byClient) nearInCache(candidates []int32, radius []float32, store *Store) ([]kernels.List, error) {
	lists, entries := make([]kernels.List, len(candidates)), 0
	for at, i := range candidates {
		list := v.Below(0, int(i), radius, Infinity)
		room := store.Reserve(0, len(list.Clients))
		copy(room.Costs, list.Costs)
		lists[at] = store.Keep(0, copy(room.Clients, list.Clients))
		entries += len(list.Clients)
	}
	return lists, cmp.Or(v.Check(), store.Charge(entries))
}

func (v *byClient) Homes() ([]int32, []float32, error) {
	if homes, ok := v.ownHomes(); ok {
		return homes, make([]float32, v.lines), nil
	}
	v.prepare()
	homes, lowest := Filled[int32](v.lines, -1), Filled(v.lines, Infinity)
	size := v.linesPerTask(v.length)
	err := v.Team.Try(team.Parts(v.lines, size), func(worker, task int) error {
		first, last := team.Part(v.lines, size, task)
		b := v.buffer(worker, v.length)
		for j := first; j < last; j++ {
			row := v.row(worker, j)
			// Stretches that double let few cells through: the lowest so far filters the next.
			for from, to := 0, 0; from < v.length; from = to {
				to = min(2*from+kernels.Lanes, v.length)
				count, err := v.below(row[from:to], lowest[j], b.index, b.costs)
				if err != nil {
					return err
				}
				for at, cost := range b.costs[:count] {
					if cost < lowest[j] {
						homes[j], lowest[j] = int32(from)+b.index[at], max(cost, 0) // not −0
					}
				}
			}
		}
		return nil
	})
	return homes, lowest, v.finish(err, true)
}
