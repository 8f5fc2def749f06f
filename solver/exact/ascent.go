package exact

import "github.com/dualfit/dualfit/kernels"

// An ascent raises a subproblem's bound by the volume algorithm, in float32. It only proposes
// levels: what they prove is worked out afterwards, exactly.
type ascent struct {
	set *kernels.Set
	sub *subproblem
	// level is the best point so far, and value the bound there, less the subproblem's base.
	level []float32
	value float64
	// usage is how often each free candidate was chosen lately, and direction each client's
	// average slack: 1 less the chosen candidates that it bid for.
	usage, direction []float32
	// factor is the share of the distance to the aim that a step goes for.
	factor float64
	length float64
	misses int
	steps  int

	trial, served, scale, zeros, ones []float32
	net, scratch                      []float32
	chosen                            []int32
}

// A pace trades the speed of an ascent against how near the top it ends.
type pace struct {
	newShare     float32 // the weight of the newest step in the averages
	missesToSlow int     // steps without gain after which the step factor falls
}

// start sets the ascent to a node's levels.
func (a *ascent) start(p *problem, s *subproblem, n *node, factor float64) {
	a.sub = s
	for _, vector := range []*[]float32{&a.level, &a.trial, &a.direction, &a.served, &a.scale, &a.zeros, &a.ones} {
		*vector = resized(*vector, len(s.high))
		clear(*vector)
	}
	for at, j := range s.clients {
		a.level[at] = min(toCoarse(max(n.level[j]-s.floor[at], 0)), s.high[at])
		a.scale[at] = p.scale[j]
		a.ones[at] = 1
	}
	a.net = resized(a.net, len(s.free))
	a.scratch = resized(a.scratch, len(s.free))
	a.chosen = resized(a.chosen, len(s.free))
	a.usage = resized(a.usage, len(s.free))
	clear(a.usage)
	a.factor = factor
	a.misses = 0
	a.steps = 0
	a.value = a.try(0)
	a.average(1)
}

// try values the point at a distance along the direction, and leaves its choice in chosen.
func (a *ascent) try(size float64) float64 {
	s := a.sub
	value := a.set.Step(a.trial, a.level, a.direction, a.scale, a.zeros, s.high, a.ones, float32(size))
	net := a.net
	a.set.ListBids(s.lists, a.trial, nil, net)
	if s.priced {
		for at, opening := range s.opening[:len(net)] {
			net[at] -= opening
		}
	}
	a.chosen = s.choose(a.chosen[:0], net, a.scratch, 0)
	for _, at := range a.chosen {
		value -= float64(net[at])
	}
	return value
}

// average blends the last choice into usage and direction. It reports whether the old direction
// still led uphill there.
func (a *ascent) average(share float32) (uphill bool) {
	usage, served, trial := a.usage, a.served, a.trial
	for at := range usage {
		usage[at] = float32(usage[at]*(1-share)) + tiny
	}
	for _, at := range a.chosen {
		usage[at] += share
		list := &a.sub.lists[at]
		costs := list.Costs[:len(list.Clients)]
		for e, j := range list.Clients {
			served[j] += zeroOrOne[oneIf(costs[e] < trial[j])]
		}
	}
	_, along := a.set.Blend(a.direction, served, a.scale, a.ones, share)
	if a.steps < 4 || a.steps%4 == 0 {
		a.measure()
	}
	a.steps++
	return along > 0
}

// tiny keeps a fading average away from subnormal numbers, which are slow.
const tiny = 1e-12

var zeroOrOne = [2]float32{0, 1}

// measure sets the direction's squared length, without the levels that press on their ceiling.
func (a *ascent) measure() {
	var length float32
	high, level, scale := a.sub.high[:len(a.direction)], a.level[:len(a.direction)], a.scale[:len(a.direction)]
	for j, slack := range a.direction {
		moves := oneIf(slack < 0) | oneIf(level[j] < high[j])
		slack += tiny
		a.direction[j] = slack
		length += float32(slack * slack * scale[j] * zeroOrOne[moves])
	}
	a.length = float64(length)
}

// climb takes steps toward aim, and stops early once the value reaches enough.
func (a *ascent) climb(aim, enough float64, steps int, pace pace) {
	const leastFactor, mostFactor, longestStep = 1e-5, 2, 0x1p20
	for ; steps > 0 && a.value < enough && a.length > 0; steps-- {
		value := a.try(min(a.factor*(aim-a.value)/a.length, longestStep))
		uphill := a.average(max(1/float32(a.steps+1), pace.newShare))
		if value > a.value {
			a.level, a.trial = a.trial, a.level
			a.value = value
			a.misses = 0
			if uphill {
				a.factor = min(a.factor*1.1, mostFactor)
			}
			continue
		}
		a.misses++
		if a.misses >= pace.missesToSlow {
			a.factor = max(a.factor*0.66, leastFactor)
			a.misses = 0
		}
	}
}

// save writes the best point back to the node.
func (a *ascent) save(n *node) {
	s := a.sub
	copy(n.level, s.ceiling)
	for at, j := range s.clients {
		if a.level[at] < s.high[at] {
			n.level[j] = min(s.floor[at]+int64(a.level[at]/coarse), s.ceiling[j])
		}
	}
	for at, i := range s.free {
		n.usage[i] = a.usage[at]
	}
}
