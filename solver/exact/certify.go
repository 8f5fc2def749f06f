package exact

import "math/bits"

// The root has one record a round and the most to fix, so its levels are rounded less.
const nodeFineness, rootFineness = 2, 8

// certify records the node's levels, and applies what they prove. It rounds them as coarsely as the
// distance from their estimated bound to the goal allows, which keeps the file small: each unit of fineness halves the
// rounding. It returns the number of candidates that it fixed.
func (g *grower) certify(n *node, estimate int64, fineness int) int {
	const finer = 5
	distance := max(estimate-g.goal, g.goal-estimate)
	shift := min(max(bits.Len64(uint64(distance)/uint64(len(g.sub.clients)+1))-1-fineness, 0), 50)
	// float32 cannot tell whether a bound that is this near has passed.
	mayClose := estimate >= g.goal-g.goal>>18
	for {
		g.sub.roundLevels(g.rounded, g.recorder.level, n.level, shift)
		if !g.sub.judge(&g.verdict, g.units, g.rounded, g.used) {
			for j := range n.level {
				n.level[j] /= 2
			}
			continue
		}
		if shift == 0 || !mayClose || g.verdict.bound >= g.goal {
			break
		}
		shift = max(shift-finer, 0)
		if estimate < g.goal {
			shift = 0
		}
	}
	return g.accept(n, g.rounded, shift)
}

// accept records the levels that the verdict is about, and applies it.
func (g *grower) accept(n *node, levels []int64, shift int) int {
	target := g.verdict.clearTarget(g.goal, g.doubt)
	g.recorder.addLevels(levels, shift, target)
	fixed, dropped := g.verdict.apply(n, &g.sub.choice, target)
	g.dropped = min(g.dropped, dropped)
	return fixed
}
