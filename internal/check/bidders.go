package check

import (
	"context"
	"math"
)

// bidders are the clients in boxes, with limits on what those of each box can bid.
type bidders struct {
	*Problem
	tree   *boxTree
	offers []offer // one for each box
}

// An offer holds the highest level among some clients, and the range of their weights per unit of demand.
type offer struct{ level, leastRatio, mostRatio float64 }

// noOffer is that of clients with neither weight nor demand.
var noOffer = offer{level: math.Inf(-1), leastRatio: math.MaxFloat64}

func (o offer) join(other offer) offer {
	return offer{max(o.level, other.level), min(o.leastRatio, other.leastRatio), max(o.mostRatio, other.mostRatio)}
}

// tiny is more than an underflow can lose.
const tiny = 0x1p-1000

func newOffer(level, weight, demand float64) offer {
	switch {
	case weight == 0 && demand == 0:
		return noOffer
	case weight == 0: // it bids 0 at any distance, which can help to fill a least load
		return offer{level: math.Inf(-1)}
	}
	ratio := weight / math.Abs(demand) // Abs makes a demand of −0 give +Inf
	return offer{level, max(0, min(ratio, math.MaxFloat64)-tiny), ratio + tiny}
}

// rate returns at least what any of the clients bids per unit of demand, if none gains more than this per unit of weight.
func (o offer) rate(gain float64) float64 {
	if gain > 0 {
		return float64(gain*o.mostRatio*(1+1e-9)) + tiny
	}
	return float64(gain*o.leastRatio*(1-1e-9)) + tiny
}

// newBidders returns nil where boxes are of no use.
func newBidders(p *Problem, dual []float64) *bidders {
	if !p.boxesRepay(p.Candidates) {
		return nil
	}
	tree := newBoxTree(sequence(0, p.Clients), p.Geometry.Dims, p.Geometry.Client)
	offers := make([]offer, len(tree.boxes))
	for at := len(offers) - 1; at >= 0; at-- {
		b := &tree.boxes[at]
		if !b.isLeaf() {
			offers[at] = offers[b.halves[0]].join(offers[b.halves[1]])
			continue
		}
		offers[at] = noOffer
		for _, client := range b.points {
			offers[at] = offers[at].join(newOffer(dual[client], p.Weight(client), p.Demand(client)))
		}
	}
	return &bidders{p, tree, offers}
}

// gain returns at least level − cost for each client of a box that has weight. It is −Inf only if none is within reach.
func (b *bidders) gain(box int, floor float64) float64 {
	if math.IsInf(floor, 1) {
		return math.Inf(-1)
	}
	return max(b.offers[box].level-b.cost(floor), -math.MaxFloat64)
}

func holdsNoBid(_ int, gain float64) bool { return gain <= 0 }

// eachCandidate shares the candidates among the cores, and hands each to work with a search that starts from it.
func (b *bidders) eachCandidate(ctx context.Context, settings Settings, work func(candidate int, search *boxSearch) error) error {
	candidates := b.tree.points // neighbours read the same clients, which then stay in the cache
	if !b.Symmetric {
		candidates = sequence(0, b.Candidates)
	}
	return InBlocks(ctx, settings, len(candidates), func(from, to int) error {
		search := b.tree.newSearch(b.Geometry, b.gain)
		for _, candidate := range candidates[from:to] {
			b.Geometry.Candidate(candidate, search.from)
			if err := work(candidate, search); err != nil {
				return err
			}
		}
		return nil
	})
}

// leaveFewPairs reports whether, for a sample of candidates, the boxes that may hold a bid have under a third
// of the clients. With more, a pass in tiles is as quick: it can use a value twice, and reads memory in order.
func (b *bidders) leaveFewPairs() bool {
	const samples = 32
	search, pairs := b.tree.newSearch(b.Geometry, b.gain), 0
	for sample := range samples {
		b.Geometry.Candidate(sample*(b.Candidates/samples), search.from)
		_ = search.run(holdsNoBid, func(clients []int) error { // counting cannot fail
			pairs += len(clients)
			return nil
		})
	}
	return pairs/samples < b.Clients/3
}
