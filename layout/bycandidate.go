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
		v.level = Scratch[float32](v.Team, v.padded)
		v.weight = Scratch[float32](v.Team, v.padded)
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
	err := v.Pass(team.Parts(v.lines, TileLines), func(worker, band int) error {
		first, last := team.Part(v.lines, TileLines, band)
		for from := 0; from < v.padded; {
			to := min(from+stretch, from-from%v.width+v.width, v.padded)
			if err := v.addBids(worker, first, from, to, sums[first:last]); err != nil {
				return err
			}
			from = to
		}
		return nil
	})
	return v.endPass(err, true)
}

// addBids adds the bids of the clients in a range, within one tile, to a band's sums. A batch
// takes one line from each quarter of the band. The next batch then reads the lines that
// follow those in memory, which the processor has already begun to prefetch.
func (v *byCandidate) addBids(worker, first, from, to int, sums []float64) error {
	spacing := team.Parts(len(sums), kernels.Batch)
	for line := range spacing {
		if v.interrupted() {
			return team.ErrStopped
		}
		var batchSums [kernels.Batch]float64
		batch := batchSums[:team.Parts(len(sums)-line, spacing)]
		cells, stride := v.read(worker, first+line, spacing, len(batch), from, to)
		for b := range batch {
			batch[b] = sums[line+b*spacing]
		}
		top := v.Kernels.Bids(cells, stride, v.form, v.level[from:to], v.weight[from:to], batch)
		for b, sum := range batch {
			sums[line+b*spacing] = sum
			if err := v.checkCells(top, cells[b*stride:][:to-from]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (v *byCandidate) Open(candidates []int32, ranks Ranks) error {
	size := min(tileCells, v.width)
	if len(candidates)*v.length >= cellsPerTask && v.length == v.width {
		// Lines that no tile cuts can be cut anywhere, so give each worker as many tasks.
		tasks := RoundUpTo(team.Parts(v.length, size), v.Team.Size())
		size = RoundUpTo(team.Parts(v.length, tasks), kernels.Lanes)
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
	if v.cells == nil || len(clients)*cellsPerMiss <= v.length {
		return v.serve(clients, candidates, nearest)
	}
	ranks := TemporaryRanks(v.Team, v.length)
	err := v.Open(candidates, ranks)
	for _, j := range clients {
		nearest[j] = ranks.First[j]
	}
	return err
}

// below filters one line into outputs that are as long as the line.
func (v *byCandidate) below(worker, line int, radius []float32, limit float32, index []int32, costs []float32) (count int, err error) {
	for from := 0; from < v.length && err == nil; from += v.width {
		cells, _ := v.read(worker, line, 0, 1, from, min(from+v.width, v.length))
		more, top := v.Kernels.Below(cells, v.form, radius[from:], limit, int32(from), index[count:], costs[count:])
		count = count + more
		err = v.checkCells(top, cells)
	}
	return count, err
}

func (v *byCandidate) Below(worker, candidate int, radius []float32, limit float32) kernels.List {
	s := v.scratchFor(worker, v.length)
	count, _ := v.below(worker, candidate, radius, limit, s.index, s.costs) // Check reports bad cells
	return kernels.List{Clients: s.index[:count], Costs: s.costs[:count]}
}

func (v *byCandidate) Near(candidates []int32, radius []float32, store *Store) ([]kernels.List, error) {
	lists := make([]kernels.List, len(candidates))
	size := v.linesPerTask(v.length)
	err := v.Team.Try(team.Parts(len(candidates), size), func(worker, task int) error {
		first, last := team.Part(len(candidates), size, task)
		entries := 0
		for at := first; at < last; at++ {
			reserved := store.Reserve(worker, v.length)
			count, err := v.below(worker, int(candidates[at]), radius, Infinity, reserved.Clients, reserved.Costs)
			if err != nil {
				return err
			}
			lists[at] = store.Keep(worker, count)
			entries += count
		}
		return store.Charge(entries)
	})
	return lists, v.endPass(err, len(candidates) == v.lines)
}

func (v *byCandidate) Homes() ([]int32, []float32, error) {
	if homes, ok := v.ownHomes(); ok {
		return homes, make([]float32, v.length), nil
	}
	homes := Filled[int32](v.length, -1)
	lowest := Filled(v.length, Infinity)
	size := min(v.width, 2*kernels.Run)
	err := v.Team.Try(team.Parts(v.length, size), func(worker, task int) error {
		from, to := team.Part(v.length, size, task)
		s := v.scratchFor(worker, size)
		for line := range v.lines {
			if v.interrupted() {
				return team.ErrStopped
			}
			cells, _ := v.read(worker, line, 0, 1, from, to)
			count, top := v.Kernels.Below(cells, v.form, lowest[from:], Infinity, int32(from), s.index, s.costs)
			if err := v.checkCells(top, cells); err != nil {
				return err
			}
			for at, j := range s.index[:count] {
				homes[j] = int32(line)
				lowest[j] = max(s.costs[at], 0) // turns −0 into 0
			}
		}
		return nil
	})
	return homes, lowest, v.endPass(err, true)
}
