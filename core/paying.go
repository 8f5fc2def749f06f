package core

import (
	"math"
	"slices"
)

// A Bidder's bid grows at the rate Weight from time Start until time End.
type Bidder struct {
	Start, End, Weight float64
}

// payingTime returns the first time, from now on, at which the bids add up to owed,
// or +Inf. It overwrites bidders.
//
// The sum is piecewise linear, and neither convex nor concave. So Newton's steps are
// held in a bracket, and each step folds the bidders that are linear all through the
// bracket into one line, until no others are left.
func payingTime(bidders []Bidder, owed, now, guess float64) float64 {
	// A sum that falls short by rounding alone has paid: exact ties must stay ties.
	enough := owed * (1 - 0x1p-36)
	if len(bidders) > 0 && !slices.ContainsFunc(bidders, func(b Bidder) bool { return !math.IsInf(b.End, 1) }) {
		return max(now, endlessPayingTime(bidders, owed))
	}
	var atNow, atEnd float64
	for _, b := range bidders {
		if b.Weight > 0 {
			atNow += float64(b.Weight * positive(lesser(now, b.End)-b.Start))
			atEnd += float64(b.Weight * (b.End - b.Start))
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
			sum += float64(b.Weight * positive(lesser(time, b.End)-b.Start))
			slope += float64(b.Weight * float64(oneIf(b.Start <= time)&oneIf(time < b.End)))
		}
		if sum >= enough {
			high = time
		} else {
			low = time
		}
		kept := 0
		for _, b := range bidders {
			begun := oneIf(b.Start < high)
			ended, steady := begun&oneIf(b.End <= low), begun&oneIf(b.Start <= low)&oneIf(b.End >= high)
			base += float64(b.Weight * float64(float64(float64(ended)*lesser(b.End, low))-float64(float64(ended|steady)*b.Start)))
			rate += float64(b.Weight * float64(steady))
			bidders[kept] = b
			kept += begun &^ (ended | steady)
		}
		if kept == 0 {
			if rate == 0 {
				return high
			}
			return min(max((owed-base)/rate, low), high)
		}
		// Newton's step, or else a corner inside the bracket, which always folds something.
		time += (owed - sum) / slope
		if !(low < time && time < high) || kept == len(bidders) && sum >= enough {
			b := bidders[kept/2]
			time = b.Start
			if time <= low {
				time = b.End
			}
		}
		bidders = bidders[:kept]
	}
}

// endlessPayingTime is payingTime for bids that never stop, as before the first opening.
// Their sum is convex, so Newton's steps fall to the answer and bidders only drop out.
func endlessPayingTime(bidders []Bidder, owed float64) float64 {
	if owed == 0 {
		return 0
	}
	for time := math.Inf(1); ; {
		kept, starts, rate := 0, 0.0, 0.0
		for _, b := range bidders {
			begun := oneIf(b.Start < time)
			weight := float64(b.Weight * float64(begun))
			starts, rate = starts+float64(weight*b.Start), rate+weight
			bidders[kept] = b
			kept += begun
		}
		next := (owed + starts) / rate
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
