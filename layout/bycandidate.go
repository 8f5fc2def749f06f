package layout

import (
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
)

// byCandidate is Costs over a matrix whose lines are candidates.
type byCandidate struct {
	view
	level, weight []float32 // padded with zeros, so that tiles have no tails
}

func (v *byCandidate) Check() error { return v.check(v) }

func (v *byCandidate) Price(level, weight []float32, sums []float64) error {
	if v.level == nil {
		v.level, v.weight = Aligned[float32](v.padded), Aligned[float32](v.padded)
	}
	copy(v.level, level)
	copy(v.weight, weight)
	clear(sums)
	// A stretch of levels and weights stays in cache while a task's lines go by.
	// It is a multiple of kernels.Run, so its size changes no sum.
	stretch := RoundUpTo(v.Kernels.CacheBytes/32, kernels.Run)
	if v.cells == nil {
		stretch = kernels.Run
	}
	return v.finish(v.Team.Try(team.Parts(v.lines, TileLines), func(worker, band int) error {
		first, last := team.Part(v.lines, TileLines, band)
		for from := 0; from < v.padded; {
			to := min(from+stretch, from-from%v.width+v.width, v.padded)
			if err := v.addBids(worker, first, from, to, sums[first:last]); err != nil {
				return err
			}
			from = to
		}
		return nil
	}), true)
}

// addBids adds the bids of the clients in a range, within one tile, to a band's sums. A batch
// takes one line from each quarter of the band, so that each stream runs on into its next line.
func (v *byCandidate) addBids(worker, first, from, to int, sums []float64) error {
	apart := team.Parts(len(sums), kernels.Batch)
	for line := range apart {
		if v.interrupted() {
			return team.ErrStopped
		}
		var room [kernels.Batch]float64
		batch := room[:team.Parts(len(sums)-line, apart)]
		cells, stride := v.read(worker, first+line, apart, len(batch), from, to)
		for b := range batch {
			batch[b] = sums[line+b*apart]
		}
		top := v.Kernels.Bids(cells, stride, v.form, v.level[from:to], v.weight[from:to], batch)
		for b, sum := range batch {
			sums[line+b*apart] = sum
			if err := v.inspect(top, cells[b*stride:][:to-from]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (v *byCandidate) Open(candidates []int32, ranks Ranks) error {
	size := min(tileCells, v.width)
	if len(candidates)*v.length >= cellsPerTask && v.length == v.width {
		size = RoundUpTo(team.Parts(v.length, RoundUpTo(team.Parts(v.length, size), v.Team.Size())), kernels.Lanes)
	}
	return v.Team.Try(team.Parts(v.length, size), func(worker, task int) error {
		from, to := team.Part(v.length, size, task)
		for _, i := range candidates {
			if v.interrupted() {
				return team.ErrStopped
			}
			cells, _ := v.read(worker, int(i), 0, 1, from, to)
			v.Kernels.Nearest(cells, v.form, ranks.First[from:], ranks.Second[from:], ranks.Third[from:])
		}
		return nil
	})
}

func (v *byCandidate) Serve(clients, candidates []int32, nearest []float32) error {
	const cellsPerMiss = 32 // what one scattered read costs, in cells of a pass
	if v.cells == nil || len(clients)*cellsPerMiss <= v.length {
		return v.serve(clients, candidates, nearest)
	}
	ranks := NewRanks(v.length)
	err := v.Open(candidates, ranks)
	for _, j := range clients {
		nearest[j] = ranks.First[j]
	}
	return err
}

// below filters one line into outputs that have room for all of it.
func (v *byCandidate) below(worker, line int, radius []float32, limit float32, index []int32, costs []float32) (count int, err error) {
	for from := 0; from < v.length && err == nil; from += v.width {
		cells, _ := v.read(worker, line, 0, 1, from, min(from+v.width, v.length))
		more, top := v.Kernels.Below(cells, v.form, radius[from:], limit, int32(from), index[count:], costs[count:])
		count, err = count+more, v.inspect(top, cells)
	}
	return count, err
}

func (v *byCandidate) Below(worker, candidate int, radius []float32, limit float32) kernels.List {
	b := v.buffer(worker, v.length)
	count, _ := v.below(worker, candidate, radius, limit, b.index, b.costs) // Check reports bad cells
	return kernels.List{Clients: b.index[:count], Costs: b.costs[:count]}
}

func (v *byCandidate) Near(candidates []int32, radius []float32, store *Store) ([]kernels.List, error) {
	lists, size := make([]kernels.List, len(candidates)), v.linesPerTask(v.length)
	err := v.Team.Try(team.Parts(len(candidates), size), func(worker, task int) error {
		first, last := team.Part(len(candidates), size, task)
		entries := 0
		for at := first; at < last; at++ {
			room := store.Reserve(worker, v.length)
			count, err := v.below(worker, int(candidates[at]), radius, Infinity, room.Clients, room.Costs)
			if err != nil {
				return err
			}
			lists[at] = store.Keep(worker, count)
			entries += count
		}
		return store.Charge(entries)
	})
	return lists, v.finish(err, len(candidates) == v.lines)
}

func (v *byCandidate) Homes() ([]int32, []float32, error) {
	if homes, ok := v.ownHomes(); ok {
		return homes, make([]float32, v.length), nil
	}
	homes, lowest := Filled[int32](v.length, -1), Filled(v.length, Infinity)
	size := min(v.width, 2*kernels.Run)
	err := v.Team.Try(team.Parts(v.length, size), func(worker, task int) error {
		from, to := team.Part(v.length, size, task)
		b := v.buffer(worker, size)
		for line := range v.lines {
			if v.interrupted() {
				return team.ErrStopped
			}
			cells, _ := v.read(worker, line, 0, 1, from, to)
			count, top := v.Kernels.Below(cells, v.form, lowest[from:], Infinity, int32(from), b.index, b.costs)
			if err := v.inspect(top, cells); err != nil {
				return err
			}
			for at, j := range b.index[:count] {
				homes[j], lowest[j] = int32(line), max(b.costs[at], 0) // not −0
			}
		}
		return nil
	})
	return homes, lowest, v.finish(err, true)
}
