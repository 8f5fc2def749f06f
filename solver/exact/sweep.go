package exact

import "math"

// A sweeper raises a subproblem's bound by the method of multipliers, one client at a time. Each
// candidate has a usage from 0 to 1, which rises with its net bid. Each client moves its level
// until the candidates that it bids for have a usage of 1 in all.
//
// A sweep costs several steps of the volume algorithm. But it converges to the linear program's
// optimum, and leaves alone the parts of the problem that have reached it.
type sweeper struct {
	sub *subproblem
	sweepState
	// bestLevel is the best point so far, and value the bound there, less the subproblem's base.
	bestLevel []float64
	value     float64
	sweeps    int

	// cells holds each client's costs from its floor, cheapest first, and then an infinite one.
	cells []cell
	first []int32
	// stiffness resists a change of each client's level.
	stiffness []float64
	// forced is a candidate that a probe holds in or out, or -1.
	forced int32
	saved  sweepState
}

// A sweepState is all that sweeps change.
type sweepState struct {
	level []float64
	sites []site
	// price stands for the limit of k centres, as an opening cost that every candidate pays.
	price float64
}

func (s *sweepState) copyFrom(other *sweepState) {
	s.level = append(s.level[:0], other.level...)
	s.sites = append(s.sites[:0], other.sites...)
	s.price = other.price
}

type cell struct {
	cost      float32
	candidate int32
}

// A site is a free candidate. Its pull is usage + rate · (its net bid less the price). The pull,
// held between 0 and 1, is its next usage.
type site struct {
	pull, rate, usage float64
}

// nextUsage compares the bits of floats as integers, which is the same and much faster.
func (s *site) nextUsage() float64 {
	const one = 0x3ff << 52
	bits := int64(math.Float64bits(s.pull))
	return math.Float64frombits(uint64(min(bits&^(bits>>63), one)))
}

// response returns how fast the next usage follows the bids. One that is far below 0 does not.
func (s *site) response() float64 {
	const far = 0.2
	isFar := int64(math.Float64bits(s.pull+far)) >> 63
	return math.Float64frombits(math.Float64bits(s.rate) &^ uint64(isFar))
}

const (
	// levelGive is the share of its span by which a level moves when its client lacks a whole
	// centre and no candidate responds.
	levelGive = 0.2
	// usageGain is how far a candidate's usage would move if all its bidders moved that much.
	usageGain = 16
)

// start sets the sweeper to a node's levels and usage.
func (w *sweeper) start(p *problem, s *subproblem, n *node) {
	w.sub = s
	w.forced = -1
	w.price = n.price
	w.level = resized(w.level, len(s.clients))
	w.stiffness = resized(w.stiffness, len(s.clients))
	w.first = resized(w.first, len(s.clients))
	w.cells = resized(w.cells, len(s.pairs)+len(s.clients))
	w.sites = resized(w.sites, len(s.free))
	clear(w.sites)
	next := 0
	for at, j := range s.clients {
		level := min(max(n.level[j], s.floor[at]), s.ceiling[j])
		w.level[at] = float64(level-s.floor[at]) * coarse
		give := float64(levelGive * coarse * float64(p.span[j]+1))
		w.stiffness[at] = 1 / give
		w.first[at] = int32(next + at)
		for ; next < len(s.pairs) && s.pairs[next].client == int32(at); next++ {
			pair := s.pairs[next]
			cost := toCoarse(pair.cost - s.floor[at])
			w.cells[next+at] = cell{cost, pair.candidate}
			// For now, pull is the bid sum, and rate how far the clients give way.
			w.sites[pair.candidate].pull += max(w.level[at]-float64(cost), 0)
			w.sites[pair.candidate].rate += give
		}
		w.cells[next+at] = cell{cost: float32(math.Inf(1))}
	}
	for at, i := range s.free {
		site := &w.sites[at]
		net := site.pull - float64(float64(p.opening[i])*coarse) - w.price
		site.usage = float64(n.usage[i])
		site.rate = usageGain / max(site.rate, levelGive*coarse*float64(p.meanSpan))
		site.pull = site.usage + float64(site.rate*net)
	}
	w.sweeps = 0
	w.value = w.bound()
	w.bestLevel = append(w.bestLevel[:0], w.level...)
}

// bound returns the bound at the current levels and price.
func (w *sweeper) bound() float64 {
	value := float64(-w.price * float64(w.sub.room))
	for _, level := range w.level {
		value += level
	}
	for at := range w.sites {
		site := &w.sites[at]
		value -= max(site.pull-site.usage, 0) / site.rate
	}
	if w.forced >= 0 {
		site := &w.sites[w.forced]
		net := (site.pull - site.usage) / site.rate
		value += max(net, 0) - float64(site.nextUsage()*net)
	}
	return value
}

// climb sweeps, and stops early once the value reaches enough.
func (w *sweeper) climb(enough float64, sweeps int) {
	for ; sweeps > 0 && w.value < enough; sweeps-- {
		w.moveLevels()
		w.movePrice()
		w.moveUsage()
		w.sweeps++
		if value := w.bound(); value > w.value {
			w.value = value
			if w.forced < 0 {
				copy(w.bestLevel, w.level)
			}
		}
	}
}

// moveLevels moves each level in turn toward where its client is served once. A client gains or
// sheds a candidate's whole usage at once, where its level passes that candidate's cost.
func (w *sweeper) moveLevels() {
	const settled = 1e-4
	sites := w.sites
	for j, old := range w.level {
		cells := w.cells[w.first[j]:]
		// lack is the usage that the client still wants, and slope how fast a higher level would bring it.
		lack, slope := 1.0, w.stiffness[j]
		bids := 0
		for ; float64(cells[bids].cost) < old; bids++ {
			site := &sites[cells[bids].candidate]
			lack -= site.nextUsage()
			slope += site.response()
		}
		level := old
		for high := float64(w.sub.high[j]); lack > settled && level < high; bids++ {
			next := min(float64(cells[bids].cost), high)
			brought := float64(slope * (next - level))
			if lack <= brought {
				level += lack / slope
				break
			}
			level = next
			if level == high {
				break
			}
			site := &sites[cells[bids].candidate]
			lack = max(lack-brought-site.nextUsage(), 0)
			slope += site.response()
		}
		for last := bids - 1; lack < -settled && last >= 0; last-- {
			next := float64(cells[last].cost)
			shed := float64(slope * (level - next))
			if -lack <= shed {
				level += lack / slope
				break
			}
			level = next
			lack += shed + sites[cells[last].candidate].nextUsage()
		}
		if level == old {
			continue
		}
		w.level[j] = level
		// The last few bids begin or end with this move. The others change by all of it.
		for lower := min(level, old); bids > 0 && float64(cells[bids-1].cost) > lower; bids-- {
			site, cost := &sites[cells[bids-1].candidate], float64(cells[bids-1].cost)
			site.pull += float64(site.rate * (max(level, cost) - max(old, cost)))
		}
		for _, cell := range cells[:bids] {
			site := &sites[cell.candidate]
			site.pull += float64(site.rate * (level - old))
		}
	}
}

// movePrice takes a step toward the price at which the usages add up to the room for centres.
func (w *sweeper) movePrice() {
	if w.sub.priced || len(w.sites) == 0 {
		return
	}
	excess, slope := -float64(w.sub.room), w.sites[0].rate
	for at := range w.sites {
		site := &w.sites[at]
		excess += site.nextUsage()
		// Only usages between 0 and 1, or near there, follow the price.
		slope += float64(site.rate * float64(zeroOrOne[oneIf(math.Abs(site.pull-0.5) < 0.7)]))
	}
	change := max(excess/slope, -w.price)
	w.price += change
	for at := range w.sites {
		w.sites[at].pull -= float64(w.sites[at].rate * change)
	}
}

func (w *sweeper) moveUsage() {
	for at := range w.sites {
		site := &w.sites[at]
		if int32(at) != w.forced {
			change := site.nextUsage() - site.usage
			site.usage += change
			site.pull += change
		}
	}
}

// probe returns the value that some sweeps reach with a candidate held in or out. It changes nothing.
func (w *sweeper) probe(candidate int32, held status, enough float64, sweeps int) float64 {
	const farBeyond = 1 << 16 // a usage that no net bid brings back between 0 and 1
	w.saved.copyFrom(&w.sweepState)
	value := w.value
	site := &w.sites[candidate]
	shift := float64(farBeyond)
	if held == out {
		shift = -farBeyond
	}
	site.usage += shift
	site.pull += shift
	w.forced = candidate
	w.value = max(value, w.bound())
	w.climb(enough, sweeps)
	reached := w.value
	w.sweepState, w.saved = w.saved, w.sweepState
	w.value = value
	w.forced = -1
	return reached
}

// save writes some levels back to the node, with the usage and the price.
func (w *sweeper) save(n *node, levels []float64) {
	s := w.sub
	copy(n.level, s.ceiling)
	for at, j := range s.clients {
		if levels[at] < float64(s.high[at]) {
			n.level[j] = min(s.floor[at]+int64(levels[at]/coarse), s.ceiling[j])
		}
	}
	for at, i := range s.free {
		n.usage[i] = float32(w.sites[at].usage)
	}
	n.price = w.price
}
