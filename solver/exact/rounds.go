package exact

import (
	"cmp"
	"slices"
	"sync/atomic"
)

// The tree grows in rounds. Each round takes some postponed nodes and grows a piece from each, on
// any thread. A piece sees only what earlier rounds found, and ends by a count of its work, so
// the tree does not depend on the threads.
const (
	mostPiecesPerRound = 64
	leastPieceWork     = 1 << 20
	mostPieceWork      = 1 << 26
)

// growTree grows the postponed nodes until none is left, or the search is stopped.
func (s *search) growTree(first *grower) {
	workers := s.task.Machine.Team
	growers := []*grower{first}
	for len(growers) < min(workers.Size(), s.memory.growers(s.rows), mostPiecesPerRound) {
		growers = append(growers, newGrower(s.problem))
	}
	for round := 0; len(s.postponed) > 0 && !workers.Stopped() && s.file.err == nil; round++ {
		// Early rounds are short, so that a better answer soon serves all.
		starts := s.takeNodes(min(2+round, s.memory.piecesPerRound))
		work := min(int64(leastPieceWork)*int64(1+round*round), mostPieceWork)
		pieces := make([]piece, len(starts))
		var next atomic.Int64
		workers.Run(min(len(growers), len(starts)), func(_, task int) {
			for at := next.Add(1) - 1; at < int64(len(starts)); at = next.Add(1) - 1 {
				pieces[at] = s.growPiece(growers[task], starts[at], work)
			}
		})
		for _, piece := range pieces {
			s.add(piece)
		}
		s.report(s.best, s.bound())
	}
}

func (s *search) growPiece(g *grower, start *node, work int64) piece {
	g.begin(s.best)
	g.mostWork = work
	g.mostDepth = s.memory.depth
	g.recorder.resume(start.number)
	if len(start.level) == 0 {
		start.level = slices.Clone(s.root.level)
		start.usage = slices.Clone(s.root.usage)
		start.promise = slices.Clone(s.root.promise)
		start.price = s.root.price
	}
	g.grow(start, 0)
	return g.end()
}

// takeNodes removes the nodes to grow next. Those with the lowest bounds come first, which raises
// the tree's bound. When memory runs low the newest do, which finishes subtrees.
func (s *search) takeNodes(count int) []*node {
	if s.postponedBytes < s.memory.postponedBytes/4 {
		slices.SortFunc(s.postponed, func(a, b *node) int {
			return cmp.Or(cmp.Compare(b.expected, a.expected), cmp.Compare(a.number, b.number))
		})
	}
	rest := max(len(s.postponed)-count, 0)
	taken := slices.Clone(s.postponed[rest:])
	s.postponed = slices.Delete(s.postponed, rest, len(s.postponed))
	for _, n := range taken {
		s.postponedBytes -= n.bytes()
	}
	return taken
}

// add makes a piece part of the tree.
func (s *search) add(p piece) {
	s.file.write(p.records)
	s.nodes += 2 * p.branches
	s.dropped = min(s.dropped, p.dropped)
	if p.best.cost < s.best.cost {
		s.best = p.best
	}
	for _, n := range p.postponed {
		n.number = s.numbered
		s.numbered++
		if s.postponedBytes > s.memory.postponedBytes/2 { // it will start from the root's levels
			n.level = nil
			n.usage = nil
			n.promise = nil
		}
		if s.postponedBytes > s.memory.postponedBytes {
			s.dropped = min(s.dropped, n.bound)
			s.gaveUp = true
			continue
		}
		s.postponed = append(s.postponed, n)
		s.postponedBytes += n.bytes()
	}
	if s.gaveUp { // the checker keeps every postponed node too, so the tree must end here
		s.dropped = s.bound()
		s.postponed = nil
	}
}

// bound returns the least bound of any leaf.
func (s *search) bound() int64 {
	bound := s.dropped
	for _, n := range s.postponed {
		bound = min(bound, n.bound)
	}
	return bound
}
