package core

import (
	"math"
	"slices"
)

// A bidder's bid grows at the rate weight from time start until time end.
type bidder struct {
	start, end, weight float64
}

// payingTime returns the first time, from now on, at which the bids add up to price,
// or +Inf. It spoils bidders.
//
// The sum is piecewise linear, and neither convex nor concave. So Newton's steps are
// held in a bracket, and each step folds the bidders that are linear all through the
// bracket into one line, until no others are left.
func payingTime(bidders []bidder, price, now, guess float64) float64 {
	// A sum that falls short by rounding alone has paid: exact ties must stay ties.
	enough := price * (1 - 0x1p-36)
	if len(bidders) > 0 && !slices.ContainsFunc(bidders, func(b bidder) bool { return !math.IsInf(b.end, 1) }) {
		return max(now, endlessPayingTime(bidders, price))
	}
	var atNow, atEnd float64
	for _, b := range bidders {
		if b.weight > 0 {
			atNow += float64(b.weight * positive(lesser(now, b.end)-b.start))
			atEnd += float64(b.weight * (b.end - b.start))
		}
	}
	if atNow >= enough {
		return now
	}
	if atEnd < enough {
		return math.Inf(1)
	}
	low, high := now, math.Inf(1)
	var base, rate float64 // the folded bidders bid base + rate·t
	for time := max(guess, now); ; {
		sum, slope := base+float64(rate*time), rate
		for _, b := range bidders {
			sum += float64(b.weight * positive(lesser(time, b.end)-b.start))
			slope += float64(b.weight * float64(one(b.start <= time)&one(time < b.end)))
		}
		if sum >= enough {
			high = time
		} else {
			low = time
		}
		kept := 0
		for _, b := range bidders {
			begun := one(b.start < high)
			ended, steady := begun&one(b.end <= low), begun&one(b.start <= low)&one(b.end >= high)
			base += float64(b.weight * float64(float64(float64(ended)*lesser(b.end, low))-float64(float64(ended|steady)*b.start)))
			rate += float64(b.weight * float64(steady))
			bidders[kept] = b
			kept += begun &^ (ended | steady)
		}
		if kept == 0 {
			if rate == 0 {
				return high
			}
			return min(max((price-base)/rate, low), high)
		}
		// Newton's step, or else a corner inside the bracket, which always folds something.
		time += (price - sum) / slope
		if !(low < time && time < high) || kept == len(bidders) && sum >= enough {
			b := bidders[kept/2]
			if time = b.start; time <= low {
				time = b.end
			}
		}
		bidders = bidders[:kept]
	}
}

// endlessPayingTime is payingTime for bids that never stop, as before the first opening.
// Their sum is convex, so Newton's steps fall to the answer and bidders only drop out.
func endlessPayingTime(bidders []bidder, price float64) float64 {
	if price == 0 {
		return 0
	}
	for time := math.Inf(1); ; {
		kept, starts, rate := 0, 0.0, 0.0
		for _, b := range bidders {
			begun := one(b.start < time)
			weight := float64(b.weight * float64(begun))
			starts, rate = starts+float64(weight*b.start), rate+weight
			bidders[kept] = b
			kept += begun
		}
		next := (price + starts) / rate
		if !(next < time) {
			return time
		}
		time, bidders = next, bidders[:kept]
	}
}

// coarse drops the last bits of a time, so that events which are simultaneous in
// exact arithmetic are so here too, whatever the order of their sums.
func coarse(time float64) float64 {
	const dropped = 12
	return math.Float64frombits((math.Float64bits(time) + 1<<(dropped-1)) >> dropped << dropped)
}

// positive is max(x, 0), without a branch or a test for NaN.
func positive(x float64) float64 {
	bits := math.Float64bits(x)
	return math.Float64frombits(bits &^ uint64(int64(bits)>>63))
}

// lesser is min for numbers that are not negative, likewise.
func lesser(a, b float64) float64 {
	return math.Float64frombits(min(math.Float64bits(a), math.Float64bits(b)))
}
