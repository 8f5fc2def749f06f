package exact

import (
	"math/bits"
	"slices"
)

// A problem is what all growers share. It changes only while the root is solved.
type problem struct {
	*units
	rows []row
	// span is about how far each client's level lies above its cheapest cost, and scale sets
	// the length of its steps.
	span  []int64
	scale []float32
}

// An incumbent is the best answer so far.
type incumbent struct {
	centers []int32
	cost    int64
}

// A piece is a part of the tree that one thread grows in one go, depth first.
type piece struct {
	records []byte
	// postponed holds the nodes that are left for later pieces, in the order of their records.
	postponed []*node
	best      incumbent
	// dropped is the least bound of the piece's leaves and fixings.
	dropped  int64
	branches int64
}

// A grower is one thread's working memory.
type grower struct {
	*problem
	piece
	recorder recorder
	goal     int64 // the target for best
	// work counts the costs that were read. The piece ends once it passes mostWork.
	work, mostWork int64
	mostDepth      int
	sawLeaf        bool

	sub           subproblem
	ascent        ascent
	swapper       swapper
	verdict       verdict
	children      []*node // by depth
	rounded, used []int64
	isCenter      []bool
}

func newGrower(p *problem) *grower {
	clients := len(p.weight)
	g := &grower{problem: p, rounded: make([]int64, clients), used: make([]int64, clients), isCenter: make([]bool, len(p.opening)+1)}
	g.recorder = recorder{level: make([]int64, clients), target: -1}
	g.ascent.set = p.task.Machine.Kernels
	return g
}

func (g *grower) stopped() bool { return g.task.Machine.Team.Stopped() }

// begin starts an empty piece.
func (g *grower) begin(best incumbent) {
	g.piece = piece{best: best, dropped: mostTotal}
	g.goal = g.target(best.cost)
	g.work = 0
	g.sawLeaf = false
}

// end hands the piece over.
func (g *grower) end() piece {
	g.records = slices.Clone(g.recorder.bytes)
	g.recorder.bytes = g.recorder.bytes[:0]
	return g.piece
}

// grow records the subtree of a node, which it changes. It tries "in" first, since that finds answers.
func (g *grower) grow(n *node, depth int) {
	for n.bound < g.goal {
		if g.sawLeaf && g.work > g.mostWork || depth > g.mostDepth || g.stopped() {
			g.recorder.add(recordPostpone)
			g.postponed = append(g.postponed, n.clone())
			return
		}
		candidate, again := g.visit(n)
		if again {
			continue
		}
		if candidate < 0 {
			break
		}
		g.recorder.add(recordBranch, int64(candidate))
		g.branches++
		if depth == len(g.children) {
			g.children = append(g.children, new(node))
		}
		child := g.children[depth]
		child.copyFrom(n)
		child.state[candidate] = in
		g.grow(child, depth+1)
		n.state[candidate] = out
	}
	g.recorder.add(recordLeaf)
	g.dropped = min(g.dropped, n.bound)
	g.sawLeaf = true
}

// visit raises a node's bound and fixes what it can. It returns the candidate to branch on, or
// asks for another visit, or returns -1 for a leaf.
func (g *grower) visit(n *node) (candidate int32, again bool) {
	first := g.work == 0
	g.sub.build(g.problem, n, tRoom, g.goal-n.bound)
	n.factor = max(n.factor*tKeep, tFactor)
	g.ascent.start(g.problem, &g.sub, n)
	g.climb(n)
	g.ascent.save(n)
	g.work += int64(g.ascent.steps+10) * int64(len(g.sub.pairs)+4*len(g.sub.clients)+8*len(g.sub.free)+len(g.rows))
	if g.estimate() < g.goal {
		g.offer(g.roundUsage())
	}
	fixed := g.certify(n, int(tFine))
	if n.bound >= g.goal {
		return -1, false
	}
	candidate = g.branchCandidate(n)
	if candidate < 0 {
		return -1, fixed > 0
	}
	if first {
		g.searchNear(n)
	}
	return candidate, false
}

// climb ascends for as long as the node may yet be closed.
func (g *grower) climb(n *node) {
	a := &g.ascent
	goal := float64(g.goal-g.sub.base) * coarse
	gap := max(float64(g.goal-n.bound)*coarse, goal*1e-6)
	aim := goal + float64(tAim*gap)
	enough := goal + float64(0.01*gap)
	pace := pace{float32(tShare), int(tMiss)}
	a.climb(aim, enough, int(tFirst), pace)
	for a.steps < int(tSteps) && a.value < enough && !g.stopped() {
		before := a.value
		a.climb(aim, enough, int(tBlock), pace)
		if float64((a.value-before)*tHope) <= goal-a.value || a.value == before {
			break
		}
	}
}

// estimate returns the bound that the ascent believes it has reached.
func (g *grower) estimate() int64 {
	return g.sub.base + int64(min(max(g.ascent.value/coarse, -mostTotal), mostTotal))
}

// certify records the node's levels, and applies what they prove. It rounds them as coarsely as
// the distance to the target allows, which keeps the file small: each unit of fineness halves the
// rounding. It returns the number of candidates that it fixed.
func (g *grower) certify(n *node, fineness int) int {
	const finer = 5
	estimate := g.estimate()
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

// branchCandidate returns the free candidate that the ascent is least sure of, with a leaning
// to those that many clients bid for. It returns -1 if there is none to branch on.
func (g *grower) branchCandidate(n *node) int32 {
	s := &g.sub
	best, bestScore := int32(-1), float32(-1)
	room := s.room
	for at, i := range s.free {
		room -= oneIf(n.state[i] == in)
		if n.state[i] != free {
			continue
		}
		usage := g.ascent.usage[at]
		n.usage[i] = usage
		bids := toCoarse(g.verdict.net[at] + g.opening[i])
		score := (min(usage, 1-usage) + 1e-3) * (1 + usage) * bids
		if score > bestScore {
			best = i
			bestScore = score
		}
	}
	if !s.priced && room == 0 && best >= 0 {
		return -1
	}
	return best
}

// roundUsage returns the free candidates that the ascent used most.
func (g *grower) roundUsage() []int32 {
	a := &g.ascent
	return g.sub.choose(a.chosen[:0], a.usage, a.scratch, 0.5)
}

// searchNear looks for a better answer by swaps, from the candidates that the node's last ascent used.
func (g *grower) searchNear(n *node) {
	s, a := &g.sub, &g.ascent
	s.build(g.problem, n, 2, g.goal-n.bound)
	a.usage = a.usage[:len(s.free)]
	a.scratch = a.scratch[:len(s.free)]
	for at, i := range s.free {
		a.usage[at] = n.usage[i]
	}
	g.offer(g.swapper.improve(s, g.roundUsage(), g.stopped))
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
