package points

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// pruned is Costs that are computed from points and thrown away. It skips the pairs
// that its balls rule out, which changes no sum and no list.
type pruned struct {
	*Balls
	layout.Machine
	how      layout.Encoding
	form     kernels.Form
	exponent int
	stretch  int
	scratch  []scratch // one per worker
}

// scratch is one worker's working space.
type scratch struct {
	sweep
	line           kernels.List // what Below returns
	values, groups []float64
	tile           []uint32
	level, weight  []float32
	lengths        []float64
}

func (s *scratch) growLine(length int) {
	if len(s.line.Clients) < length {
		s.line = kernels.List{Clients: make([]int32, length), Costs: make([]float32, length)}
	}
}

// View returns the points as one solve's Costs, divided by about 2^exponent.
func (b *Balls) View(machine layout.Machine, rule layout.Rule, exponent int) layout.Costs {
	v := &pruned{Balls: b, Machine: machine, scratch: make([]scratch, machine.Team.Size())}
	v.how, v.exponent = rule.Scaled(exponent, 1000)
	v.how.Int = v.exponent == 0 && rule.FitsInt32(b)
	v.form = kernels.Form{Scale: 1, Int: v.how.Int}
	v.stretch = b.stretch()
	for worker := range v.scratch {
		v.scratch[worker] = scratch{
			values: b.newValues(), groups: layout.Aligned[float64](v.stretch * b.Dims), tile: layout.Aligned[uint32](kernels.Batch * v.stretch),
			level: layout.Aligned[float32](v.stretch), weight: layout.Aligned[float32](v.stretch),
		}
	}
	return v
}

func (v *pruned) Dims() (clients, candidates int) {
	return v.clients, v.Candidates.Len()
}
func (v *pruned) Exponent() int        { return v.exponent }
func (v *pruned) Whole() bool          { return v.how.Int }
func (v *pruned) Check() error         { return nil }
func (v *pruned) Confirm([]int32) bool { return true }

func (v *pruned) At(client, candidate int) float32 {
	return float32(v.how.Apply(v.Value(client, candidate)))
}

// cells computes a candidate's cells for at most a stretch of clients, from the start of a group.
func (v *pruned) cells(b *scratch, candidate int32, from, to int) []uint32 {
	v.how.Encode(v.Kernels, v.values(v.Kernels, int(candidate), v.groups[from*v.Points.Dims:], to-from, b.values), b.tile)
	return b.tile[:to-from]
}

func (v *pruned) Price(level, weight []float32, sums []float64) error {
	clear(sums)
	within := v.extents(level, &v.how)
	return v.Pass(len(v.blocks.radius), func(worker, block int) error {
		b := &v.scratch[worker]
		first, last := team.Part(len(sums), kernels.Group, block)
		found := b.find(v.Balls, v.Kernels, within, v.blocks.center(v.Points, block), v.blocks.radius[block])
		for groups := range slices.Chunk(found, v.stretch/kernels.Group) {
			if v.Team.Stopped() {
				return team.ErrStopped
			}
			v.addBids(b, v.pack(b, groups, level, weight), first, sums[first:last])
		}
		return nil
	})
}

// pack copies groups of clients side by side, so that kernels get long runs, and returns their number.
func (v *pruned) pack(b *scratch, groups []int32, level, weight []float32) (count int) {
	size := kernels.Group * v.Points.Dims
	for at, group := range groups {
		from, to := team.Part(v.clients, kernels.Group, int(group))
		copy(b.groups[at*size:], v.groups[int(group)*size:][:size])
		copy(b.level[count:], level[from:to])
		count += copy(b.weight[count:], weight[from:to])
	}
	return count
}

// addBids adds the packed clients' bids to the sums of the candidates that start at first.
func (v *pruned) addBids(b *scratch, count, first int, sums []float64) {
	v.eachLine(v.Kernels, first, first+len(sums), b.groups, count, b.values, func(candidate int, values []float64) {
		at := candidate - first
		line := at % kernels.Batch
		v.how.Encode(v.Kernels, values, b.tile[line*v.stretch:])
		if line == kernels.Batch-1 || at == len(sums)-1 {
			v.Kernels.Bids(b.tile, v.stretch, v.form, b.level[:count], b.weight[:count], sums[at-line:at+1])
		}
	})
}

// below filters a candidate's costs to groups of clients into outputs that have room for them all.
func (v *pruned) below(b *scratch, candidate int32, groups []int32, radius []float32, limit float32, index []int32, costs []float32) (count int) {
	for len(groups) > 0 {
		run := 1
		for run < min(len(groups), v.stretch/kernels.Group) && groups[run] == groups[0]+int32(run) {
			run++
		}
		from := int(groups[0]) * kernels.Group
		cells := v.cells(b, candidate, from, min(from+run*kernels.Group, v.clients))
		more, _ := v.Kernels.Below(cells, v.form, radius[from:], limit, int32(from), index[count:], costs[count:])
		groups, count = groups[run:], count+more
	}
	return count
}

func (v *pruned) Below(worker, candidate int, radius []float32, limit float32) kernels.List {
	b, radii := &v.scratch[worker], make(extents, 0, len(sweep{}.norms))
	for _, t := range v.tiers {
		radii = append(radii, t.radius)
	}
	groups := b.find(v.Balls, v.Kernels, radii, v.candidate(candidate), v.lengthFor(limit, &v.how))
	b.growLine(len(groups) * kernels.Group)
	count := v.below(b, int32(candidate), groups, radius, limit, b.line.Clients, b.line.Costs)
	return kernels.List{Clients: b.line.Clients[:count], Costs: b.line.Costs[:count]}
}

func (v *pruned) Near(candidates []int32, radius []float32, store *layout.Store) ([]kernels.List, error) {
	const size = 16
	lists, within := make([]kernels.List, len(candidates)), v.extents(radius, &v.how)
	return lists, v.Team.Try(team.Parts(len(candidates), size), func(worker, task int) error {
		first, last := team.Part(len(candidates), size, task)
		b, entries := &v.scratch[worker], 0
		for at := first; at < last; at++ {
			groups := b.find(v.Balls, v.Kernels, within, v.candidate(int(candidates[at])), 0)
			space := store.Reserve(worker, len(groups)*kernels.Group)
			count := v.below(b, candidates[at], groups, radius, layout.Infinity, space.Clients, space.Costs)
			lists[at], entries = store.Keep(worker, count), entries+count
		}
		return store.Charge(entries)
	})
}

// eachNearest shows every group of clients the cells of those candidates that can be
// among a client's rank nearest and cost less than its limit, in their order.
func (v *pruned) eachNearest(candidates []int32, rank int, limits []float32, visit func(b *scratch, candidate int32, from int, cells []uint32)) error {
	leaves, within := &v.tiers[0], v.extents(limits, &v.how)[0]
	grouped, size := v.grouped(v.Candidates.Pick(candidates).Doubles), max(1, 4096/(len(candidates)+64))
	return v.Team.Try(team.Parts(len(within), size), func(worker, task int) error {
		b := &v.scratch[worker]
		b.lengths = slices.Grow(b.lengths[:0], len(grouped)/v.Points.Dims)[:len(grouped)/v.Points.Dims]
		first, last := team.Part(len(within), size, task)
		for group := first; group < last; group++ {
			from, to := team.Part(v.clients, kernels.Group, group)
			if slices.Max(limits[from:to]) == 0 {
				continue
			}
			v.norms(v.Kernels, leaves.center(v.Points, group), grouped, b.lengths)
			norms := b.lengths[:len(candidates)]
			most := v.normWithin(min(within[group], v.lengthOf(lowestThree(norms)[rank-1])+float64(2*leaves.radius[group])))
			for at, norm := range norms {
				if norm <= most {
					visit(b, candidates[at], from, v.cells(b, candidates[at], from, to))
				}
			}
		}
		return nil
	})
}

func lowestThree(values []float64) [3]float64 {
	a, b, c := math.Inf(1), math.Inf(1), math.Inf(1)
	for _, x := range values {
		if x < c {
			a, b, c = min(a, x), min(b, max(a, x)), max(b, x)
		}
	}
	return [3]float64{a, b, c}
}

func (v *pruned) Open(candidates []int32, ranks layout.Ranks) error {
	return v.eachNearest(candidates, 3, ranks.Third, func(_ *scratch, _ int32, from int, cells []uint32) {
		v.Kernels.Nearest(cells, v.form, ranks.First[from:], ranks.Second[from:], ranks.Third[from:])
	})
}

// lower lowers each client's cost to its cheapest of the candidates, and notes that one in homes.
func (v *pruned) lower(candidates []int32, homes []int32, lowest []float32) error {
	return v.eachNearest(candidates, 1, lowest, func(b *scratch, i int32, from int, cells []uint32) {
		b.growLine(len(cells))
		count, _ := v.Kernels.Below(cells, v.form, lowest[from:], layout.Infinity, int32(from), b.line.Clients, b.line.Costs)
		for at, j := range b.line.Clients[:count] {
			homes[j], lowest[j] = i, b.line.Costs[at]
		}
	})
}

func (v *pruned) Serve(clients, candidates []int32, nearest []float32) error {
	lowest := make([]float32, v.clients)
	for _, j := range clients {
		lowest[j] = layout.Infinity
	}
	err := v.lower(candidates, make([]int32, v.clients), lowest)
	for _, j := range clients {
		nearest[j] = lowest[j]
	}
	return err
}

func (v *pruned) Homes() ([]int32, []float32, error) {
	_, candidates := v.Dims()
	if v.Clients == v.Candidates {
		return layout.Sequence(candidates), make([]float32, candidates), nil
	}
	homes, lowest := layout.Filled[int32](v.clients, -1), layout.Filled(v.clients, layout.Infinity)
	return homes, lowest, v.lower(layout.Sequence(candidates), homes, lowest)
}
