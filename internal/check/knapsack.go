package check

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// knapsackSums returns at least each candidate's bid sum under its limits, but for a share
// roundingAllowance of it. That is −Inf for a candidate that cannot reach its least load.
// Like bidSums, it also reports whether every cost is a whole number.
func knapsackSums(ctx context.Context, p *Problem, settings Settings, dual []float64) (sums []float64, whole bool, err error) {
	pass := &knapsackPass{Problem: p, dual: dual, sums: make([]float64, p.Candidates)}
	if boxed := newBidders(p, dual); boxed != nil {
		err = pass.sumByBox(ctx, settings, boxed)
	} else {
		err = pass.sumByTile(ctx, settings)
	}
	if err == nil && !p.freeCenters() {
		whole, err = costsAreWhole(ctx, &p.Costs, Settings{Threads: settings.Threads})
	}
	return pass.sums, whole, err
}

// A knapsackPass fills each candidate's knapsack with the bids at a dual.
type knapsackPass struct {
	*Problem
	dual, sums []float64
}

func (p *knapsackPass) sumByTile(ctx context.Context, settings Settings) error {
	clients := sequence(0, p.Clients)
	return InBlocks(ctx, settings, p.Candidates, func(from, to int) error {
		candidates, sacks := sequence(from, to), make([]knapsack, to-from)
		for at, candidate := range candidates {
			sacks[at] = newKnapsack(p.LoadRange(candidate))
		}
		var floors floorTable
		for tile := range slices.Chunk(clients, tileSide) {
			if err := p.addTile(tile, candidates, sacks, &floors); err != nil {
				return err
			}
		}
		for at := range sacks {
			p.sums[from+at] = sacks[at].sum()
		}
		return nil
	})
}

// sumByBox leaves out each box that offers no more than a knapsack's price so far.
func (p *knapsackPass) sumByBox(ctx context.Context, settings Settings, boxed *bidders) error {
	return boxed.eachCandidate(ctx, settings, func(candidate int, search *boxSearch) error {
		var floors floorTable
		candidates, sacks := []int{candidate}, []knapsack{newKnapsack(p.LoadRange(candidate))}
		sack, missedBids := &sacks[0], false
		add := func(clients []int) error { return p.addTile(clients, candidates, sacks, &floors) }
		addsNothing := func(box int, gain float64) bool {
			if math.IsInf(gain, -1) || gain <= 0 && sack.price >= 0 {
				return true
			}
			isOutbid := boxed.offers[box].rate(gain) < sack.price
			missedBids = missedBids || isOutbid && gain > 0
			return isOutbid
		}
		if err := search.run(addsNothing, add); err != nil {
			return err
		}
		p.sums[candidate] = sack.sum()
		if !missedBids || p.sums[candidate] < sack.plain.sum {
			return nil
		}
		// The knapsack fell back on the plain sum, which needs every positive bid.
		*sack = newKnapsack(p.LoadRange(candidate))
		err := search.run(func(box int, gain float64) bool { return gain <= 0 && addsNothing(box, gain) }, add)
		p.sums[candidate] = sack.sum()
		return err
	})
}

// addTile offers the bids of some clients to the knapsacks of some candidates.
func (p *knapsackPass) addTile(clients, candidates []int, sacks []knapsack, floors *floorTable) error {
	floors.fill(&p.Distances, clients, candidates)
	for position, client := range clients {
		level, weight, demand, row := p.dual[client], p.Weight(client), p.Demand(client), floors.row(position)
		for at, candidate := range candidates {
			if row != nil && sacks[at].refuses(weight*(level-p.cost(row[at])), demand) {
				continue
			}
			value := p.Value(client, candidate)
			switch {
			case !(value >= 0):
				return &DistanceError{client, candidate, value}
			case math.IsInf(value, 1):
			case weight == 0:
				sacks[at].add(0, demand)
			default:
				if bid := weight * (level - p.cost(value)); !sacks[at].refuses(bid, demand) {
					sacks[at].add(bid, demand)
				}
			}
		}
	}
	return nil
}

// A knapsack finds the most that fractions of bids can add up to, with their demand between two limits.
//
// Charge any price for each unit of demand. What the bids offer above that price, plus the price of the
// most load (or of the least, if the price is negative), is at least the answer. At the right price the two are
// equal, so rounding in the choice of the price can only weaken the bound.
type knapsack struct {
	least, most float64
	// price never falls as items arrive, so those that offer no more are dropped.
	price float64
	items []item
	// room is the number of items at which to raise the price and drop some.
	room int
	// plain sums all positive bids, and weightless those that have no demand.
	plain, weightless kahanSum
}

// An item offers a rate for each unit of its demand. The rate is never too low.
type item struct{ rate, demand float64 }

func newKnapsack(least, most float64) knapsack {
	k := knapsack{least: least, most: most, room: 256}
	if least > 0 {
		k.price = math.Inf(-1)
	}
	return k
}

// refuses reports whether a bid surely adds nothing. Most pairs end here.
func (k *knapsack) refuses(bid, demand float64) bool {
	return bid < 0 && (demand == 0 || bid < min(k.price, 0)*demand*(1+1e-9)-tiny)
}

func (k *knapsack) add(bid, demand float64) {
	if bid > 0 {
		k.plain.add(bid)
	}
	if demand == 0 {
		k.weightless.add(max(bid, 0))
		return
	}
	rate := max(bid/demand, -math.MaxFloat64)
	rate += float64(roundingAllowance*math.Abs(rate)) + math.SmallestNonzeroFloat64
	if rate > k.price {
		k.items = append(k.items, item{rate, demand})
	}
	if len(k.items) >= k.room {
		k.raisePrice()
		k.room = max(k.room, 2*len(k.items))
	}
}

// raisePrice takes items from the highest rate down: positive ones up to the most load, and others up to the least.
func (k *knapsack) raisePrice() {
	slices.SortFunc(k.items, func(x, y item) int { return cmp.Compare(y.rate, x.rate) })
	var load kahanSum
	enough := k.least * (1 - 2*roundingAllowance) // so that rounding cannot call a least load out of reach
	for at, it := range k.items {
		if it.rate <= 0 && load.sum >= enough {
			k.price, k.items = 0, k.items[:at]
			return
		}
		load.add(it.demand)
		if it.rate > 0 && load.sum >= k.most || it.rate <= 0 && load.sum >= enough {
			k.price, k.items = it.rate, k.items[:at+1]
			return
		}
	}
	if load.sum >= enough {
		k.price = max(k.price, 0)
	}
}

func (k *knapsack) sum() float64 {
	k.raisePrice()
	if math.IsInf(k.price, -1) || k.least > k.most {
		return math.Inf(-1)
	}
	above := k.weightless
	for _, it := range k.items {
		above.add(it.demand * max(it.rate-k.price, 0))
	}
	onLoad := 0.0
	if k.price > 0 {
		onLoad = float64(k.price * k.most)
	} else if k.price < 0 {
		onLoad = float64(k.price * k.least)
	}
	underflow := float64(len(k.items)+1) * math.SmallestNonzeroFloat64
	sum := above.sum + onLoad + float64(roundingAllowance*(above.sum+math.Abs(onLoad))) + underflow
	if sum < k.plain.sum { // false for NaN, which an overflow makes
		return sum
	}
	return k.plain.sum
}
