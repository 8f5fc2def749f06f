package knapsack

import (
	"errors"
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
)

// ErrRange reports levels beyond what float32 costs can price. The bound so far still holds.
var ErrRange = errors.New("the levels are out of range")

// fewEntries fit any budget.
const fewEntries = 1 << 14

// spareBytes returns the memory for sacks. The instance's share for lists also has a cap for speed, which does not apply here.
func (a *Ascent) spareBytes() float64 {
	return max(a.ListBytes, min(3*a.ListBytes, float64(a.Task.Memory)/16))
}

// mostEntries returns the size of the working set. A larger one would make steps too slow.
// Pricing may hold twice as many, and a batch of lists beside them.
func (a *Ascent) mostEntries() int {
	const quickEntries = 3 << 20
	return max(fewEntries, min(int(a.spareBytes()/layout.EntryBytes/3), quickEntries))
}

// Price sums the bids for every candidate, and keeps the dual if its bound is the best so far. It then
// renews the working set, which will hold the given centres. It can fail with ErrRange, or as layout.Costs.Near does.
func (a *Ascent) Price(centers []int32) error {
	for j, b := range a.bidders {
		if a.weight[j] == 0 {
			continue
		}
		if b.level >= a.high[j]-float64(0.3*a.room[j]) {
			a.room[j] = min(4*a.room[j], core.MaxLevel)
		} else {
			a.room[j] = max(a.room[j]/2, firstRoom*a.span[j])
		}
		a.high[j] = b.level + a.room[j]
	}
	all := layout.Sequence(len(a.charges))
	keep := 0
	if a.entries <= a.mostEntries() {
		keep = 2 * a.mostEntries()
	}
	a.sacks = nil
	sacks, sums, entries, err := a.fill(all, keep)
	if err != nil {
		return err
	}
	a.entries = entries
	a.prove(sums)
	if entries > keep {
		sacks, _, _, err = a.fill(a.choose(centers), math.MaxInt)
	}
	a.sacks = sacks
	return err
}

// choose returns a working set, from the pricing that is in the collector. Candidates that lie
// side by side are often neighbours, so taking the best of each run spreads the set over the space.
func (a *Ascent) choose(centers []int32) []int32 {
	net := a.collector.Net
	pool := core.NewPool(len(net))
	pool.Add(a.Goal.Fixed...)
	pool.Add(centers...)
	affordable := int(float64(len(net)) * float64(a.mostEntries()) / float64(a.entries+1))
	for _, least := range []float64{0.3, 0.1, 0.03, leastUsage} {
		for i, usage := range a.usage {
			if usage > least && len(pool.Members) < affordable*2/3 {
				pool.Add(int32(i))
			}
		}
	}
	run := team.Parts(len(net), max(affordable-len(pool.Members), 1))
	for from := 0; from < len(net); from += run {
		values := net[from:min(from+run, len(net))]
		pool.Add(int32(from + slices.Index(values, slices.Max(values))))
	}
	pool.Add(a.collector.Chosen[:max(0, a.Goal.K-len(pool.Members))]...)
	for i := range a.usage {
		if !pool.Has(int32(i)) {
			a.usage[i] = 0
		}
	}
	return slices.Sorted(slices.Values(pool.Members))
}

// fill makes sacks for some candidates, and sums their bids. It counts their entries,
// and returns the sacks only if those are at most keep.
func (a *Ascent) fill(candidates []int32, keep int) (sacks []*sack, sums []float64, entries int, err error) {
	const mostTries = 5
	sums = make([]float64, len(candidates))
	for from, size := 0, 1024; from < len(candidates); {
		batch := a.emptySacks(candidates[from:min(from+size, len(candidates))])
		open := layout.Sequence(len(batch))
		for try := 0; try < mostTries && len(open) > 0 && err == nil; try++ {
			open, err = a.fillSome(batch, open, try, sums[from:])
		}
		if err == layout.ErrFull && size > 1 {
			size, err = size/2, nil
			continue
		} else if err != nil {
			return nil, nil, 0, err
		}
		for _, s := range batch {
			entries += len(s.entries)
			a.charges[s.candidate] = s.charge
		}
		sacks = append(sacks, batch...)
		if entries > keep {
			sacks = nil
		}
		from += len(batch)
	}
	return sacks, sums, entries, nil
}

func (a *Ascent) emptySacks(candidates []int32) []*sack {
	sacks := make([]*sack, len(candidates))
	for at, i := range candidates {
		least := a.Least[i]
		if a.free > 0 {
			least = max(0, float64(least*(1-roundingShare))-a.free)
		}
		sacks[at] = &sack{candidate: i, least: least, most: a.Most[i], charge: a.charges[i]}
	}
	return sacks
}

// fillSome fills the sacks at some positions, each from a floor below its last charge, and further
// below with each try. It returns the positions of those that need a lower floor.
func (a *Ascent) fillSome(sacks []*sack, positions []int32, try int, sums []float64) (short []int32, err error) {
	candidates := make([]int32, len(positions))
	lowest := math.Inf(1)
	for at, position := range positions {
		s := sacks[position]
		s.floor = s.charge - math.Ldexp(a.chargeStep(s.candidate), 2*try)
		if s.least == 0 {
			s.floor = max(0, s.floor)
		}
		candidates[at] = s.candidate
		lowest = min(lowest, s.floor)
	}
	a.lowestFloor = min(a.lowestFloor, lowest)
	lists, err := a.near(candidates, lowest)
	if err != nil {
		return nil, err
	}
	const size = 8
	a.Task.Machine.Team.Run(team.Parts(len(lists), size), func(worker, task int) {
		from, to := team.Part(len(lists), size, task)
		for at := from; at < to; at++ {
			s := sacks[positions[at]]
			s.entries = a.entriesFor(s, lists[at])
			sums[positions[at]] = a.bidSum(worker, s, a.bidders)
		}
	})
	for at, position := range positions {
		s := sacks[position]
		a.Work += len(lists[at].Clients) + len(s.entries) + 64
		if s.isShort() && sums[position]-a.Goal.OpeningCost(s.candidate) >= a.cutoff {
			short = append(short, position)
		}
	}
	return short, nil
}

// chargeStep returns about how far a candidate's charge can fall before the next pricing.
func (a *Ascent) chargeStep(candidate int32) float64 {
	// A few clients stand in for the anchor if it has no weight or no demand.
	const mostLooks = 64
	for look := range mostLooks {
		j := (int(a.Anchors[candidate]) + look) % len(a.bidders)
		if a.room[j] > 0 && a.Demand[j] > 0 {
			typical := max(a.Demand[j], a.typicalDemand)
			return min(a.room[j]/typical, core.MaxLevel)
		}
	}
	return 1
}

// near lists every client that could bid for the candidates at a rate above floor.
func (a *Ascent) near(candidates []int32, floor float64) ([]kernels.List, error) {
	radius := make([]float32, len(a.high))
	for j, high := range a.high {
		if a.weight[j] > 0 {
			charged := float64(floor * a.Demand[j])
			margin := float64(1e-6 * (math.Abs(high) + math.Abs(charged))) // it covers layout.CostError
			reach := (high - charged + margin) / a.weight[j]
			if !(reach < math.MaxFloat32/2) {
				return nil, ErrRange
			}
			radius[j] = float32(max(reach, 0)) + 0x1p-126
		}
	}
	a.Work += len(radius) / 4
	for {
		a.store.Clear()
		lists, err := a.Costs.Near(candidates, radius, a.store)
		// Near may guess that a matrix is symmetric, until Confirm has shown it to be wrong.
		if err != nil || a.Costs.Confirm(candidates) {
			return lists, err
		}
	}
}

// entriesFor keeps the clients that could bid at a rate above a sack's floor.
func (a *Ascent) entriesFor(s *sack, list kernels.List) []entry {
	const lowering = 1 - 2*layout.CostError // once for the stored cost, and once for the entry's own rounding
	count, floor, largest := 0, s.floor, math.Inf(1)
	if a.Unsplit {
		largest = s.most
	}
	for at, j := range list.Clients {
		cost := float32(max(float64(float64(list.Costs[at])*a.weight[j]*lowering)-0x1p-146, 0))
		list.Clients[count], list.Costs[count] = j, cost
		count += oneIf(a.high[j]-float64(cost) > float64(floor*a.Demand[j])) & oneIf(a.Demand[j] <= largest)
	}
	entries := make([]entry, count)
	for at := range entries {
		entries[at] = entry{list.Clients[at], list.Costs[at]}
	}
	return entries
}

// prove turns the levels into a dual, and takes its bound given every candidate's bid sum.
func (a *Ascent) prove(sums []float64) {
	core.Collect(&a.collector, &a.Goal, sums)
	a.cutoff = a.collector.Cutoff(&a.Goal)
	dual, lowered := make([]float64, len(a.bidders)), make([]float64, len(a.bidders))
	for j, b := range a.bidders {
		if a.weight[j] > 0 {
			level := math.Ldexp(b.level/a.weight[j], a.Costs.Exponent())
			dual[j] = level - float64(roundingShare*math.Abs(level)) - a.coordinateError(j) - 0x1p-1060
			lowered[j] = float64(a.weight[j] * math.Ldexp(dual[j], -a.Costs.Exponent()))
		}
	}
	var bound, size model.Sum
	add := func(term float64) {
		bound.Add(term)
		size.Add(math.Abs(term))
	}
	ceiling := a.shares.OutlierLevel(lowered)
	for _, level := range lowered {
		add(min(level, ceiling))
		size.Add(math.Abs(level))
	}
	if a.Outliers > 0 {
		add(-float64(float64(a.Outliers) * ceiling))
	}
	for _, i := range a.collector.Chosen {
		add(-sums[i])
		add(a.Goal.OpeningCost(i))
	}
	// Near the ends of float64's range, the checker's own sums would lose too much.
	allowance := roundingShare + a.Task.CostError().Share()
	proven := math.Ldexp(bound.Value()-float64(allowance*size.Value()), a.Unit)
	if proven > a.Bound && proven > 0x1p-900 && math.Ldexp(size.Value(), a.Unit) < 0x1p1000 && allFinite(dual) {
		a.Dual, a.Bound = dual, proven
	}
}

// coordinateError returns how far a client's costs may be from the exact ones, where its
// coordinates were derived, as on a sphere.
func (a *Ascent) coordinateError(client int) float64 {
	highest := (a.high[client] - float64(a.lowestFloor*a.Demand[client])) / a.weight[client]
	return a.Task.CostError().Beside(math.Ldexp(max(highest, 0), a.Costs.Exponent()), a.Task.Squared())
}

func allFinite(numbers []float64) bool {
	return !slices.ContainsFunc(numbers, func(x float64) bool { return !(math.Abs(x) <= math.MaxFloat64) })
}
