package knapsack

import (
	"cmp"
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
)

// A Problem is an instance and its limits, as the caller gave them.
type Problem struct {
	*model.Instance
	Demand      []float64 // per client
	Least, Most []float64 // per candidate, and finite
	Outliers    int
	// Unsplit keeps a client from a candidate that cannot hold all of it. Only a proof that no answer exists may use that.
	Unsplit bool
	// Anchors holds a client near each candidate.
	Anchors []int32
}

// An Ascent keeps sacks for a working set of candidates. Price renews them and proves a bound,
// and Climb raises the levels on them.
type Ascent struct {
	Problem
	// Dual proves Bound. Both are in the input's units.
	Dual  []float64
	Bound float64
	// Work counts the entries that were read.
	Work int

	weight []float64 // in the instance's units
	// free is the demand of the clients of weight 0. They bid nothing, and may fill any least load.
	free float64
	// lowestFloor is that of any sack so far.
	lowestFloor, typicalDemand float64
	bidders                    []bidder
	// span sets each client's step. Its level may rise to high, which lies room above the last pricing.
	span, room, high []float64
	// charges holds each candidate's last charge, and cutoff the lowest net bid that was chosen.
	charges []float64
	cutoff  float64
	// entries is how many all candidates had at the last pricing.
	entries int

	sacks       []*sack
	usage       []float64 // per candidate: how far it was open lately, from 0 to 1
	shares      core.Shares
	servedParts [3][]float64 // scratch space for Serve
	store       *layout.Store
	scratch     [][]item // one per worker
	collector   core.Collector
}

// New returns an ascent that starts at a dual. A client's span is about how far its weighted level may
// have to move. Both are in the input's units.
func New(p Problem, dual, span []float64) *Ascent {
	clients, candidates := p.Costs.Dims()
	a := &Ascent{
		Problem: p, weight: make([]float64, clients), bidders: make([]bidder, clients),
		span: make([]float64, clients), room: make([]float64, clients), high: make([]float64, clients),
		charges: make([]float64, candidates), usage: make([]float64, candidates),
		cutoff: math.Inf(-1), entries: math.MaxInt, scratch: make([][]item, p.Task.Machine.Team.Size()),
	}
	if p.Task.Cells() <= fewEntries {
		a.entries = 0
	}
	for j := range clients {
		a.bidders[j].demand = p.Demand[j]
		a.typicalDemand += p.Demand[j] / float64(clients)
		a.weight[j] = math.Ldexp(p.Task.Weight(j), p.Costs.Exponent()-p.Unit)
		if a.weight[j] < 0x1p-200 { // too light to count, and a level of 0 is always allowed
			a.weight[j] = 0
			a.free += p.Demand[j]
			continue
		}
		a.bidders[j].level = float64(a.weight[j] * min(math.Ldexp(dual[j], -p.Costs.Exponent()), core.MaxLevel))
		a.span[j] = min(math.Ldexp(span[j], -p.Unit), core.MaxLevel)
		a.room[j] = float64(firstRoom * a.span[j])
		a.high[j] = math.Inf(1)
	}
	a.shares = core.Shares{Team: p.Task.Machine.Team, Market: market{a}, Outliers: p.Outliers, High: a.high}
	for j, b := range a.bidders {
		a.shares.Level = append(a.shares.Level, b.level)
		a.shares.Span = append(a.shares.Span, a.span[j])
	}
	a.free *= 1 + float64(float64(clients)*0x1p-52)
	a.store = layout.NewStore(len(a.scratch), max(2*clients, min(a.mostEntries(), 1<<22)/2))
	return a
}

// firstRoom is the share of its span that a level may rise before the next pricing, unless it keeps rising.
const firstRoom = 0.25

// leastUsage is what counts as in use.
const leastUsage = 0.01

func (a *Ascent) bidSum(worker int, s *sack, bidders []bidder) float64 {
	if len(a.scratch[worker]) <= len(s.entries) {
		a.scratch[worker] = make([]item, 2*len(s.entries)+1)
	}
	return s.bidSum(bidders, a.scratch[worker])
}

// Centers rounds the usage: it takes the most used candidates whose clients others have not taken.
func (a *Ascent) Centers() (centers []int32) {
	sacks := slices.Clone(a.sacks)
	slices.SortStableFunc(sacks, func(x, y *sack) int { return cmp.Compare(a.usage[y.candidate], a.usage[x.candidate]) })
	count := a.Goal.K
	if count == 0 {
		total := 0.0
		for _, usage := range a.usage {
			total += usage
		}
		count = max(1, int(total+0.5))
	}
	pool := core.NewPool(len(a.usage))
	pool.Add(a.Goal.Fixed...)
	taken := make([]bool, len(a.bidders))
	for _, mostOverlap := range []float64{0.25, 0.4, 0.55, 0.7, 1} {
		for _, s := range sacks {
			if len(pool.Members) >= count || a.usage[s.candidate] < leastUsage && mostOverlap < 1 {
				break
			}
			var clients []int32
			overlap := 0
			for _, e := range s.entries {
				if b := a.bidders[e.client]; b.level-float64(e.cost) >= float64(s.charge*b.demand) {
					clients = append(clients, e.client)
					overlap += oneIf(taken[e.client])
				}
			}
			if pool.Has(s.candidate) || float64(overlap) <= mostOverlap*float64(len(clients)) {
				pool.Add(s.candidate)
				for _, j := range clients {
					taken[j] = true
				}
			}
		}
	}
	return pool.Members
}
