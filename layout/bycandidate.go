package layout

import (
	"github.com/dualfit/dualfit/internal/team"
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
	stretch := roundUp(v.Kernels.CacheBytes/32, kernels.Run)
	return v.finish(v.Team.Try(team.Parts(v.lines, tileLines), func(_, band int) error {
		first, last := team.Part(v.lines, tileLines, band)
		for from := 0; from < v.padded; {
			to := min(from+stretch, from-from%v.width+v.width, v.padded)
			if err := v.addBids(first, from, to, sums[first:last]); err != nil {
				return err
			}
			from = to
		}
		return nil
	}), true)
}

// addBids adds the bids of the clients in a range, within one tile, to a band's sums. A batch
// takes one line from each quarter of the band, so that each stream runs on into its next line.
func (v *byCandidate) addBids(first, from, to int, sums []float64) error {
	offset, stride := v.locate(first, from-from%v.width)
	apart := team.Parts(len(sums), kernels.Batch)
	for line := range apart {
		var room [kernels.Batch]float64
		cells, batch := v.cells[offset+line*stride+from%v.width:], room[:team.Parts(len(sums)-line, apart)]
		for b := range batch {
			batch[b] = sums[line+b*apart]
		}
		top := v.Kernels.Bids(cells, apart*stride, v.form, v.level[from:to], v.weight[from:to], batch)
		for b, sum := range batch {
			sums[line+b*apart] = sum
			if err := v.inspect(top, cells[b*apart*stride:][:to-from]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (v *byCandidate) Open(candidates []int32, ranks Ranks) error {
	size := min(tileCells, v.width)
	if len(candidates)*v.length >= cellsPerTask && v.length == v.width {
		size = roundUp(team.Parts(v.length, roundUp(team.Parts(v.length, size), v.Team.Size())), kernels.Lanes)
	}
	return v.Team.Try(team.Parts(v.length, size), func(_, task int) error {
		from, to := team.Part(v.length, size, task)
		start := from - from%v.width
		for _, i := range candidates {
			offset, _ := v.locate(int(i), start)
			v.Kernels.Nearest(v.cells[offset+from-start:][:to-from], v.form, ranks.First[from:], ranks.Second[from:], ranks.Third[from:])
		}
		return nil
	})
}

// below filters one line into outputs that have room for all of it.
func (v *byCandidate) below(line int, radius []float32, limit float32, index []int32, costs []float32) (count int, err error) {
	for from := 0; from < v.length && err == nil; from += v.width {
		offset, width := v.locate(line, from)
		cells := v.cells[offset:][:min(width, v.length-from)]
		more, top := v.Kernels.Below(cells, v.form, radius[from:], limit, int32(from), index[count:], costs[count:])
		count, err = count+more, v.inspect(top, cells)
	}
	return count, err
}

func (v *byCandidate) Below(worker, candidate int, radius []float32, limit float32) kernels.List {
	b := v.buffer(worker, v.length)
	count, _ := v.below(candidate, radius, limit, b.index, b.costs) // Check reports bad cells
	return kernels.List{Clients: b.index[:count], Costs: b.costs[:count]}
}

func (v *byCandidate) Near(candidates []int32, radius []float32, store *Store) ([]kernels.List, error) {
	lists, size := make([]kernels.List, len(candidates)), linesPerTask(v.length)
	err := v.Team.Try(team.Parts(len(candidates), size), func(worker, task int) error {
		first, last := team.Part(len(candidates), size, task)
		entries := 0
		for at := first; at < last; at++ {
			room := store.Room(worker, v.length)
			count, err := v.below(int(candidates[at]), radius, Infinity, room.Clients, room.Costs)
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
		b, start := v.buffer(worker, size), from-from%v.width
		for line := range v.lines {
			offset, _ := v.locate(line, start)
			cells := v.cells[offset+from-start:][:to-from]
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
