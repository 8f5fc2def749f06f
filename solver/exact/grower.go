package exact

import (
	"slices"
)

// A problem is what all growers share. It changes only while the root is solved.
type problem struct {
	*units
	rows []row
	// span is about how far each client's level lies above its cheapest cost, and scale sets
	// the length of its steps.
	span     []int64
	scale    []float32
	meanSpan int64
	// careful chooses sweeps and probes, for few but dear nodes, over the volume algorithm and guesses.
	careful bool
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

	sub            subproblem
	ascent         ascent
	sweeper        sweeper
	swapper        swapper
	verdict        verdict
	children       []*node // by depth
	rounded, used  []int64
	isCenter       []bool
	usage, scratch []float32
	chosen         []int32
}

func newGrower(p *problem) *grower {
	clients := len(p.weight)
	g := &grower{problem: p, rounded: make([]int64, clients), used: make([]int64, clients), isCenter: make([]bool, len(p.opening)+1)}
	g.recorder = recorder{level: make([]int64, clients), target: -1}
	g.usage = make([]float32, len(p.opening))
	g.scratch = make([]float32, len(p.opening))
	g.chosen = make([]int32, len(p.opening))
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

// A branch is what a visit to a node decides.
type branch struct {
	// candidate is the one to branch on, or none.
	candidate int32
	// ifIn and ifOut are the bounds that the two halves are expected to reach.
	ifIn, ifOut int64
}

const none = -1

// grow records the subtree of a node, which it changes.
func (g *grower) grow(n *node, depth int) {
	for n.bound < g.goal {
		if g.sawLeaf && g.work > g.mostWork || depth > g.mostDepth || g.stopped() {
			g.postpone(n)
			return
		}
		b, fixed := g.visit(n)
		if b.candidate == none {
			if fixed == 0 {
				break
			}
			continue
		}
		g.recorder.add(recordBranch, int64(b.candidate))
		g.branches++
		if depth == len(g.children) {
			g.children = append(g.children, new(node))
		}
		child := g.children[depth]
		child.copyFrom(n)
		child.state[b.candidate] = in
		child.expected = b.ifIn
		n.state[b.candidate] = out
		n.expected = b.ifOut
		// The half with the lower bound is the likelier to hold a better answer, so it goes first.
		if b.ifOut < b.ifIn && b.ifIn < g.goal {
			g.postpone(child)
		} else {
			g.grow(child, depth+1)
		}
	}
	g.recorder.add(recordLeaf)
	g.dropped = min(g.dropped, n.bound)
	g.sawLeaf = true
}

func (g *grower) postpone(n *node) {
	g.recorder.add(recordPostpone)
	g.postponed = append(g.postponed, n.clone())
}

// visit raises a node's bound, and fixes what it can. If that does not close the node, it chooses a branch.
func (g *grower) visit(n *node) (b branch, fixed int) {
	g.sub.build(g.problem, n, headroom, g.goal-n.bound)
	var estimate int64
	if g.careful {
		estimate = g.sweepNode(n)
	} else {
		estimate = g.climbNode(n)
	}
	if estimate < g.goal {
		g.offer(g.roundUsage(n))
	}
	fixed = g.certify(n, estimate, nodeFineness)
	if n.bound >= g.goal || !g.canBranch(n) {
		return branch{candidate: none}, fixed
	}
	branchesPerSearch := int64(16)
	if g.careful {
		branchesPerSearch = 4
		b = g.probeBranches(n)
	} else {
		b = g.guessBranch(n)
	}
	if g.branches%branchesPerSearch == 0 {
		g.searchNear(n)
	}
	return b, fixed
}

// canBranch reports whether the last fixings have left a free candidate, and room for it.
func (g *grower) canBranch(n *node) bool {
	room, left := g.sub.room, 0
	for _, i := range g.sub.free {
		room -= oneIf(n.state[i] == in)
		left += oneIf(n.state[i] == free)
	}
	return left > 0 && (g.sub.priced || room > 0)
}

// charge counts the work of some passes over the subproblem.
func (g *grower) charge(passes int) {
	s := &g.sub
	g.work += int64(passes) * int64(len(s.pairs)+4*len(s.clients)+8*len(s.free)+len(g.rows))
}

// aims returns the value that an ascent should aim for, and the one that suffices to close the
// node once its levels are rounded.
func (g *grower) aims(n *node) (aim, enough float64) {
	goal := g.sub.value(g.goal)
	// A gap that is smaller than float32 can see would give no steps at all.
	gap := max(float64(g.goal-n.bound)*coarse, goal*1e-6)
	return goal + float64(0.3*gap), goal + float64(0.01*gap)
}
