package layout

import (
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
)

// byClient is Costs over a caller's matrix whose lines are clients.
type byClient struct {
	view
	partial   []float64    // Price's sums, per band of clients
	unlimited []float32    // a radius that excludes nothing
	mirror    *byCandidate // set while Open and Near guess at symmetry; see mirror.go
	rough     *byCandidate // the mirror, kept for OpenRoughly after other guessing has ended
	skew      float64      // see sampleSkew
	rows      rowLists
}

const (
	// clientsPerFlush clients are summed in float32 before a sum goes to float64.
	clientsPerFlush = 256
	// mostBands is the number of bands of clients that have sums of their own.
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
		v.partial = Scratch[float64](v.Team, bands*v.length)
	}
	// A stripe's float32 sums stay in cache. Its width changes no sum.
	forCache := team.Parts(v.length, v.Kernels.CacheBytes/16)
	forWorkers := min(team.Parts(4*v.Team.Size(), bands), team.Parts(v.length, kernels.Run))
	stripes := max(forCache, forWorkers)
	width := RoundUpTo(team.Parts(v.length, stripes), kernels.Lanes)
	stripes = team.Parts(v.length, width)
	err := v.Pass(bands*stripes, func(worker, task int) error {
		band := task / stripes
		first, last := team.Part(v.lines, height, band)
		from, to := team.Part(v.length, width, task%stripes)
		sums64 := v.partial[band*v.length:][from:to]
		sums32 := v.scratchFor(worker, width).costs[:to-from]
		clear(sums64)
		for ; first < last; first += clientsPerFlush {
			if v.Team.Stopped() {
				return team.ErrStopped
			}
			end := min(first+clientsPerFlush, last)
			if err := v.addBids(worker, first, from, level[first:end], weight[first:end], sums32); err != nil {
				return err
			}
			for i, sum := range sums32 {
				sums64[i] += float64(sum)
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
	return v.endPass(err, true)
}

// addBids sets sums to the bids of a range of clients for a range of candidates. The clients
// start at first, one for each level. The candidates start at from, one for each sum.
func (v *byClient) addBids(worker, first, from int, level, weight, sums []float32) error {
	clear(sums)
	spacing := team.Parts(len(level), kernels.Batch) // as in byCandidate.addBids
	for j := range spacing {
		var levels, weights [kernels.Batch]float32
		count := team.Parts(len(level)-j, spacing)
		for b := range count {
			levels[b], weights[b] = level[j+b*spacing], weight[j+b*spacing]
		}
		cells, stride := v.read(worker, first+j, spacing, count, from, from+len(sums))
		top := v.Kernels.BidsAcross(cells, stride, v.form, levels[:count], weights[:count], sums)
		for b := range count {
			if err := v.checkCells(top, cells[b*stride:][:len(sums)]); err != nil {
				return err
			}
		}
	}
	return nil
}

// below filters cells that belong to one client into index and costs.
func (v *byClient) below(cells []uint32, limit float32, index []int32, costs []float32) (int, error) {
	count, top := v.Kernels.Below(cells, v.form, v.unlimited, limit, 0, index, costs)
	return count, v.checkCells(top, cells)
}

func (v *byClient) makeUnlimited() {
	if v.unlimited == nil {
		v.unlimited = Fill(Scratch[float32](v.Team, v.length), Infinity)
	}
}

// gather copies one client's cells for some candidates into cells, and returns them.
// It is fastest for ascending candidates, and for one client after another.
func (v *byClient) gather(worker, client int, candidates []int32, cells []uint32) []uint32 {
	cells = cells[:len(candidates)]
	if v.cells == nil {
		v.evaluate(worker, client, 0, candidates, cells)
		return cells
	}
	const cellsAhead = 128 // about what the processor can wait for at once
	rowsAhead := 1 + cellsAhead/max(1, len(candidates))
	v.Kernels.Gather(v.cells[client*v.length:][:v.length], candidates, rowsAhead*v.length, cells)
	v.cut(cells, cells)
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
	v.makeUnlimited()
	candidates = slices.Sorted(slices.Values(candidates))
	size := v.gatheredLines(len(candidates))
	return v.Team.Try(team.Parts(v.lines, size), func(worker, task int) error {
		first, last := team.Part(v.lines, size, task)
		// Gather all the cells first. With no branch between the loads, their cache misses overlap.
		s := v.scratchFor(worker, size*len(candidates))
		count := len(candidates)
		for j := first; j < last; j++ {
			v.gather(worker, j, candidates, s.cells[(j-first)*count:])
		}
		for j := first; j < last; j++ {
			cells := s.cells[(j-first)*count:][:count]
			for from, to := 0, 0; from < count; from = to { // as in Homes
				to = min(3*from+kernels.Lanes, count)
				kept, _ := v.Kernels.Below(cells[from:to], v.form, v.unlimited, ranks.Third[j], 0, s.index, s.costs)
				for _, cost := range s.costs[:kept] {
					ranks.Add(j, cost)
				}
			}
		}
		return nil
	})
}

func (v *byClient) Serve(clients, candidates []int32, nearest []float32) error {
	if v.mirror != nil && len(clients)*cellsPerMiss > v.lines {
		return v.mirror.Serve(clients, candidates, nearest)
	}
	if v.cells == nil {
		return v.serve(clients, candidates, nearest)
	}
	size := v.gatheredLines(len(candidates))
	return v.Team.Try(team.Parts(len(clients), size), func(worker, task int) error {
		first, last := team.Part(len(clients), size, task)
		cells := v.scratchFor(worker, len(candidates)).cells
		for _, j := range clients[first:last] {
			lowest := Infinity
			for _, cell := range v.gather(worker, int(j), candidates, cells) {
				if cost := v.form.Cost(cell); cost < lowest {
					lowest = cost
				}
			}
			nearest[j] = lowest
		}
		return nil
	})
}

func (v *byClient) Below(worker, candidate int, radius []float32, limit float32) kernels.List {
	s := v.scratchFor(worker, v.lines)
	if v.cells == nil {
		for j := range v.lines {
			v.evaluate(worker, j, candidate, nil, s.cells[j:j+1])
		}
	} else {
		for j := range v.lines {
			s.cells[j] = v.cells[j*v.length+candidate]
		}
		v.cut(s.cells[:v.lines], s.cells)
	}
	count, _ := v.Kernels.Below(s.cells[:v.lines], v.form, radius, limit, 0, s.index, s.costs)
	return kernels.List{Clients: s.index[:count], Costs: s.costs[:count]}
}

func (v *byClient) Homes() ([]int32, []float32, error) {
	if homes, ok := v.ownHomes(); ok {
		return homes, make([]float32, v.lines), nil
	}
	v.makeUnlimited()
	homes := Filled[int32](v.lines, -1)
	lowest := Filled(v.lines, Infinity)
	size := v.linesPerTask(v.length)
	err := v.Team.Try(team.Parts(v.lines, size), func(worker, task int) error {
		first, last := team.Part(v.lines, size, task)
		s := v.scratchFor(worker, v.length)
		for j := first; j < last; j++ {
			row := v.row(worker, j)
			// Read the row in stretches that double in length. Each is filtered by the
			// lowest cost so far, so few cells get through.
			for from, to := 0, 0; from < v.length; from = to {
				to = min(2*from+kernels.Lanes, v.length)
				count, err := v.below(row[from:to], lowest[j], s.index, s.costs)
				if err != nil {
					return err
				}
				for at, cost := range s.costs[:count] {
					if cost < lowest[j] {
						homes[j] = int32(from) + s.index[at]
						lowest[j] = max(cost, 0) // turns −0 into 0
					}
				}
			}
		}
		return nil
	})
	return homes, lowest, v.endPass(err, true)
}
