package exact

import "slices"

// An incumbent is the best answer so far.
type incumbent struct {
	centers []int32
	cost    int64
}

// roundUsage returns the subproblem's free candidates that a node uses most.
func (g *grower) roundUsage(n *node) []int32 {
	free := g.sub.free
	for at, i := range free {
		g.usage[at] = n.usage[i]
	}
	return g.sub.choose(g.chosen[:0], g.usage[:len(free)], g.scratch[:len(free)], 0.5)
}

// searchNear looks for a better answer by swaps, from the candidates that a node uses most.
// It replaces the subproblem.
func (g *grower) searchNear(n *node) {
	const wideHeadroom = 2 // enough to hold most clients' second nearest centre
	g.sub.build(g.problem, n, wideHeadroom, g.goal-n.bound)
	g.sub.buildLists(g.units)
	g.offer(g.swapper.improve(&g.sub, g.roundUsage(n), g.stopped))
}

// offer makes the subproblem's centres and some of its free candidates the best answer, if they cost less.
func (g *grower) offer(chosen []int32) {
	s := &g.sub
	if len(s.centers)+len(chosen) == 0 {
		return
	}
	isCenter := g.isCenter
	clear(isCenter)
	beyondReach := int32(len(g.opening))
	isCenter[beyondReach] = true
	cost := s.choice.opening
	for _, i := range s.centers {
		isCenter[i] = true
	}
	for _, at := range chosen {
		isCenter[s.free[at]] = true
		cost = min(cost+g.opening[s.free[at]], mostCost)
	}
	for j, row := range g.rows {
		at := 0
		for !isCenter[row[at].candidate] {
			at++
		}
		cost += row[at].cost

		if cost >= g.best.cost || row[at].candidate == beyondReach && g.weight[j] > 0 {
			return
		}
	}
	centers := slices.Clone(s.centers)
	for _, at := range chosen {
		centers = append(centers, s.free[at])
	}
	g.best = incumbent{centers, cost}
	g.goal = g.target(cost)
}
