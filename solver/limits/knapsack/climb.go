package knapsack

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
)

// The bound opens the best candidates fully, and the others not at all. Steps along its slope
// would pile bids on whichever candidates are not being watched. So the ascent climbs a smoothed
// bound, in which a candidate opens gradually as its net bid nears a threshold. The blur is the
// width of that ramp, as a share of its clients' spans. It also sets the length of a step.

// Blur returns the blur once a share of an ascent is done, for clusters of some size. The bid sums
// of large clusters differ by less of themselves, and so need less.
func Blur(done, size float64) float64 {
	const firstBlur, lastBlur = 0.15, 0.003
	left := 1 - done
	return (lastBlur + float64(firstBlur*left*left)) / math.Sqrt(size)
}

// Climb takes some steps, while the blur falls from one value to another.
func (a *Ascent) Climb(fromBlur, toBlur float64, steps int) {
	const hotSteps, cold = 4, 0.005
	for _, s := range a.sacks {
		s.fixed = slices.Contains(a.Goal.Fixed, s.candidate)
		s.opening = a.Goal.OpeningCost(s.candidate)
	}
	a.evaluate(a.sacks)
	for _, s := range a.sacks {
		s.width = s.spanTaken(a.bidders, a.span) + a.span[a.Anchors[s.candidate]] + 0x1p-500
	}
	hot := a.sacks
	for step := 0; step < steps && !a.Task.Machine.Team.Stopped(); step++ {
		blur := fromBlur + (toBlur-fromBlur)*float64(step)/float64(steps)
		// Most steps price only the sacks that are near opening.
		if step%hotSteps == 0 {
			hot = a.sacks
		}
		if step > 0 {
			a.evaluate(hot)
		}
		a.findThreshold(hot, blur)
		if step%hotSteps == 0 {
			hot = slices.DeleteFunc(slices.Clone(hot), func(s *sack) bool { return s.openness(a.threshold, blur) < cold })
		}
		a.step(hot, blur)
	}
	for _, s := range a.sacks {
		a.charges[s.candidate] = s.charge
		a.usage[s.candidate] = s.openness(a.threshold, toBlur)
	}
}

// evaluate sets the net bids of some sacks.
func (a *Ascent) evaluate(sacks []*sack) {
	const entriesPerTask = 1 << 13
	entries := 1
	for _, s := range sacks {
		entries += len(s.entries) + 8
	}
	a.Work += entries
	size := 1 + len(sacks)/team.Parts(entries, entriesPerTask)
	a.Task.Machine.Team.Run(team.Parts(len(sacks), size), func(worker, task int) {
		from, to := team.Part(len(sacks), size, task)
		for _, s := range sacks[from:to] {
			s.net = a.bidSum(worker, s, a.bidders) - s.opening
		}
	})
}

// openness is about e to the power of the net bid's distance below the threshold, in widths. It
// is a polynomial, since math.Exp differs in its last bit between processors.
func (s *sack) openness(threshold, blur float64) float64 {
	if s.fixed || s.net >= threshold {
		return 1
	}
	x := 1 + (s.net-threshold)/float64(16*blur*s.width)
	if x <= 0 {
		return 0
	}
	for range 4 {
		x = float64(x * x)
	}
	return x
}

// findThreshold makes the sacks' openness add up to k. With opening costs the threshold stays at 0.
func (a *Ascent) findThreshold(sacks []*sack, blur float64) {
	const mostTries, precision = 100, 0.002
	if a.Goal.K == 0 || len(sacks) == 0 {
		return
	}
	k := float64(a.Goal.K)
	low, high := math.Inf(-1), math.Inf(1)
	stride := float64(blur * sacks[0].width)
	for range mostTries {
		var open, slope float64
		for _, s := range sacks {
			share := s.openness(a.threshold, blur)
			open += share
			if share < 1 {
				slope += share / float64(blur*s.width)
			}
		}
		a.Work += len(sacks)
		if math.Abs(open-k) < precision*k {
			return
		}
		if open > k {
			low = a.threshold
		} else {
			high = a.threshold
		}
		// Newton's step, unless it leaves the bracket or outruns a stride that keeps growing.
		a.threshold += min(max((open-k)/slope, -stride), stride)
		stride *= 4
		if !(a.threshold > low && a.threshold < high) {
			if math.IsInf(high-low, 1) {
				a.threshold = min(max(low, -math.MaxFloat32), high)
				return
			}
			a.threshold = low/2 + high/2
		}
	}
}

// step raises the levels of clients that the open sacks serve less than once, and lowers the others.
func (a *Ascent) step(sacks []*sack, blur float64) {
	const mostExcess = 2
	const length, momentum = 0.7, 0.85
	a.sumServed(sacks, blur)
	ceiling, outliers := a.outlierLevel(a.bidders), a.Outliers
	for j, served := range a.served {
		b := &a.bidders[j]
		if outliers > 0 && b.level >= ceiling && b.level > 0 {
			served++
			outliers--
		}
		slack := max(1-served, -mostExcess)
		velocity := float64(momentum*a.velocity[j]) + slack
		b.level += float64(length * blur * a.span[j] * (float64(momentum*velocity) + slack)) // Nesterov's momentum
		if b.level > a.high[j] {
			b.level, velocity = a.high[j], 0
		}
		a.velocity[j] = velocity
	}
	a.Work += len(a.served)
}

// sumServed sets each client's sum of its shares in the open sacks. Many entries are summed in parts,
// whose number does not depend on the threads.
func (a *Ascent) sumServed(sacks []*sack, blur float64) {
	const leastShare, manyEntries = 0.002, 1 << 17
	entries := 0
	for _, s := range sacks {
		if s.openness(a.threshold, blur) > leastShare {
			entries += len(s.entries)
		}
	}
	a.Work += entries / 2
	sums := [][]float64{a.served}
	if entries >= max(manyEntries, 4*len(a.served)) {
		for at := range a.servedParts {
			a.servedParts[at] = layout.Resize(nil, a.servedParts[at], len(a.served))
		}
		sums = append(sums, a.servedParts[:]...)
	}
	a.Task.Machine.Team.Run(len(sums), func(_, part int) {
		clear(sums[part])
		for _, s := range sacks[part*len(sacks)/len(sums) : (part+1)*len(sacks)/len(sums)] {
			if share := s.openness(a.threshold, blur); share > leastShare {
				s.serve(a.bidders, share, sums[part])
			}
		}
	})
	for _, part := range sums[1:] {
		for j, sum := range part {
			a.served[j] += sum
		}
	}
}
