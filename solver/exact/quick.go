package exact

// A quick search spends little on each node: a few dozen steps of the volume algorithm, and a guess
// at the branch. That suits problems with a wide gap, where any branch raises the bound much.

// climbNode ascends for as long as the node may yet be closed. It returns the bound that it
// believes the node's new levels to have.
func (g *grower) climbNode(n *node) int64 {
	const (
		firstSteps, moreSteps, mostSteps = 20, 10, 200
		firstFactor                      = 0.3
		// The ascent goes on while this many more blocks like the last would close the node.
		patience = 5
	)
	a := &g.ascent
	g.sub.buildLists(g.units)
	a.start(g.problem, &g.sub, n, firstFactor)
	aim, enough := g.aims(n)
	pace := pace{newShare: 0.05, missesToSlow: 3}
	a.climb(aim, enough, firstSteps, pace)
	for a.steps < mostSteps && a.value < enough && !g.stopped() {
		before := a.value
		a.climb(aim, enough, moreSteps, pace)
		if float64((a.value-before)*patience) <= enough-a.value {
			break
		}
	}
	a.save(n)
	g.charge(a.steps + 10)
	return g.sub.bound(a.value)
}

// guessBranch returns the free candidate that the ascent is least sure of, with a leaning to
// those that many clients bid for.
func (g *grower) guessBranch(n *node) branch {
	best := branch{candidate: none, ifIn: n.bound, ifOut: n.bound}
	bestScore := float32(-1)
	for at, i := range g.sub.free {
		if score := g.guessScore(n, at); n.state[i] == free && (score > bestScore || best.candidate == none) {
			best.candidate = i
			bestScore = score
		}
	}
	return best
}

func (g *grower) guessScore(n *node, at int) float32 {
	i := g.sub.free[at]
	usage := n.usage[i]
	bids := toCoarse(g.verdict.net[at] + g.opening[i])
	return (min(usage, 1-usage) + 1e-3) * (1 + usage) * bids
}
