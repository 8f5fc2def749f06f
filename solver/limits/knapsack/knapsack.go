// Package knapsack proves the bound under limits on loads. A candidate's bid sum is there a
// fractional knapsack, and a smoothed ascent raises the bound.
// docs/proof.md has the argument.
//
// It is an implementation detail of package dualfit and may change.
package knapsack

import "math"

// A bidder is a client at its level, which here includes its weight.
type bidder struct{ level, demand float64 }

// An entry is a client and its cost at a candidate, weight included. The cost is never too high.
type entry struct {
	client int32
	cost   float32
}

// A sack is a candidate and the clients that may bid for it.
//
// Whatever a unit of demand is charged, the bids above that charge, plus the charge on a full
// load, are at least the bid sum. A negative charge counts on the least load. So a sack need only
// hold the clients that bid above some floor: charges below it go untried, and the sum stays high enough.
type sack struct {
	candidate   int32
	least, most float64
	entries     []entry
	floor       float64
	// charge gave the last bid sum.
	charge float64
}

// An item is a bid per unit of demand, and that demand.
type item struct{ rate, demand float64 }

// roundingShare is far more than a few operations in float64 can lose.
const roundingShare = 1e-12

// bidSum returns at least the sack's bid sum, given that each level is then lowered by
// roundingShare of itself. Scratch has room for an item per entry.
func (s *sack) bidSum(bidders []bidder, scratch []item) float64 {
	var sum, willing, listed float64
	count := 0
	for _, e := range s.entries {
		b := bidders[e.client]
		bid := b.level - float64(e.cost)
		if b.demand == 0 {
			sum += max(bid, 0)
			continue
		}
		rate := bid / b.demand
		scratch[count] = item{rate, b.demand}
		count += oneIf(rate > s.floor)
	}
	items := scratch[:count]
	for _, it := range items {
		listed += it.demand
		willing += float64(it.demand * float64(oneIf(it.rate > 0)))
	}
	switch {
	case willing > s.most:
		s.charge = rateAt(items, s.most)
	case s.floor >= 0 || listed < s.least:
		s.charge = s.floor
	case willing >= s.least:
		s.charge = 0
	default:
		s.charge = rateAt(items, s.least)
	}
	for _, it := range items {
		sum += float64(it.demand * max(it.rate-s.charge, 0))
	}
	onLoad := float64(s.charge * s.load())
	allowance := (roundingShare + float64(float64(len(s.entries))*0x1p-51)) * (sum + math.Abs(onLoad))
	return sum + onLoad + float64(allowance)
}

// load returns the limit that the charge counts on.
func (s *sack) load() float64 {
	if s.charge < 0 {
		return s.least
	}
	return s.most
}

// isShort reports whether a lower floor could have given a lower bid sum.
func (s *sack) isShort() bool { return s.charge == s.floor && (s.floor > 0 || s.least > 0) }

// rateAt returns the rate at which the items, from the highest down, reach a demand. It reorders them.
func rateAt(items []item, demand float64) float64 {
	for {
		last := len(items) - 1
		items[last/2], items[last] = items[last], items[last/2]
		pivot := items[last]
		above := partition(items[:last], pivot.rate)
		held := 0.0
		for _, it := range items[:above] {
			held += it.demand
		}
		if held >= demand && above > 0 {
			items = items[:above]
			continue
		}
		rest := items[above:last]
		if above == 0 { // many may tie with the pivot, and must not be passed over one at a time
			ties := partition(rest, math.Nextafter(pivot.rate, math.Inf(-1)))
			for _, it := range rest[:ties] {
				held += it.demand
			}
			rest = rest[ties:]
		}
		demand -= held + pivot.demand
		if demand <= 0 || len(rest) == 0 {
			return pivot.rate
		}
		items = rest
	}
}

// partition moves the items above a rate to the front, without branches, and counts them.
func partition(items []item, rate float64) (above int) {
	for at, it := range items {
		items[at], items[above] = items[above], it
		above += oneIf(it.rate > rate)
	}
	return above
}

// serve adds the share of each client that the last bid sum took, times how far the sack is open.
func (s *sack) serve(bidders []bidder, open float64, served []float64) {
	var tied [16]int32
	var taken, tiedDemand float64
	ties := 0
	for _, e := range s.entries {
		b := bidders[e.client]
		bid := b.level - float64(e.cost)
		charged := float64(s.charge * b.demand)
		if math.Abs(bid-charged) < roundingShare*math.Abs(charged) && ties < len(tied) {
			tied[ties] = e.client
			ties++
			tiedDemand += b.demand
			continue
		}
		share := float64(oneIf(bid > charged))
		served[e.client] += float64(open * share)
		taken += float64(share * b.demand)
	}
	for _, j := range tied[:ties] {
		served[j] += float64(open * min(max((s.load()-taken)/tiedDemand, 0), 1))
	}
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
