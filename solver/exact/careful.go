package exact

import (
	"cmp"
	"slices"
)

// A careful search spends much on each node: it sweeps to near the linear program's optimum, and
// probes several branches. That suits problems with a narrow gap. There most fractional candidates
// are mere ties, and a branch on one of those would double the tree for nothing.

// sweepNode sweeps until the node is closed or its bound has settled. It returns the bound that it
// believes the node's new levels to have.
func (g *grower) sweepNode(n *node) int64 {
	const (
		firstSweeps, moreSweeps, mostSweeps = 30, 20, 300
		// Sweeps go on while this many more blocks like the last would close the node.
		patience = 20
	)
	w := &g.sweeper
	w.start(g.problem, &g.sub, n)
	_, enough := g.aims(n)
	w.climb(enough, firstSweeps)
	// The bound falls at first, so a node whose probe did better gets more time.
	expected := g.sub.value(n.expected - (n.expected-n.bound)/8)
	for w.sweeps < mostSweeps && w.value < enough && !g.stopped() {
		before := w.value
		w.climb(enough, moreSweeps)
		if float64((w.value-before)*patience) <= enough-w.value && (w.value >= expected || w.sweeps > 3*firstSweeps) {
			break
		}
	}
	w.save(n, w.bestLevel)
	g.charge(w.sweeps + 5)
	return g.sub.bound(w.value)
}

// probeBranches returns the best branch among those that it probes. A branch in one region hardly
// changes what another would gain, so old promises are a good guide: it probes in their order, and
// passes over those that cannot beat the best.
func (g *grower) probeBranches(n *node) branch {
	const probesAtRoot, probesPerNode, sweepsPerProbe = 40, 4, 30
	// Until some branch gains this share of the gap in both halves, every new candidate gets a probe.
	const fairGain = 0.02
	w := &g.sweeper
	w.save(n, w.level)
	probes := probesPerNode
	if len(n.promise) == 0 {
		n.promise = make([]float32, len(n.usage))
		probes = probesAtRoot
	}
	_, enough := g.aims(n)
	gap := max(enough-w.value, coarse)
	best := g.guessBranch(n)
	var bestPromise float32
	for turn, at := range g.worthProbing(n) {
		i := g.sub.free[at]
		isFair := min(best.ifIn, best.ifOut) > g.sub.bound(w.value+float64(fairGain*gap))
		if g.stopped() || isFair && turn >= probes {
			break
		}
		if n.promise[i] > 0 && (n.promise[i] <= bestPromise || turn >= 4*probes) {
			continue
		}
		ifIn := w.probe(at, in, enough, sweepsPerProbe)
		ifOut := w.probe(at, out, enough, sweepsPerProbe)
		g.charge(2 * sweepsPerProbe)
		gainIn := min(max(ifIn-w.value, gap/1000), gap)
		gainOut := min(max(ifOut-w.value, gap/1000), gap)
		n.promise[i] = float32(gainIn * gainOut)
		if n.promise[i] > bestPromise {
			bestPromise = n.promise[i]
			best = branch{candidate: i, ifIn: g.sub.bound(ifIn), ifOut: g.sub.bound(ifOut)}
		}
		if min(ifIn, ifOut) >= enough {
			break
		}
	}
	return best
}

// worthProbing returns the free candidates whose usage is fractional. Those that were never probed
// take turns with the others, which come by falling promise.
func (g *grower) worthProbing(n *node) []int32 {
	const fractional = 0.05
	var known, unknown, turns []int32
	for at, i := range g.sub.free {
		switch {
		case n.state[i] != free || min(n.usage[i], 1-n.usage[i]) < fractional:
		case n.promise[i] > 0:
			known = append(known, int32(at))
		default:
			unknown = append(unknown, int32(at))
		}
	}
	slices.SortStableFunc(known, func(a, b int32) int { return cmp.Compare(n.promise[g.sub.free[b]], n.promise[g.sub.free[a]]) })
	slices.SortStableFunc(unknown, func(a, b int32) int { return cmp.Compare(g.guessScore(n, int(b)), g.guessScore(n, int(a))) })
	for at := range max(len(known), len(unknown)) {
		if at < len(unknown) {
			turns = append(turns, unknown[at])
		}
		if at < len(known) {
			turns = append(turns, known[at])
		}
	}
	return turns
}
