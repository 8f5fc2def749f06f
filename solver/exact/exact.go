// Package exact proves an answer optimal, or finds a better one, by branch and bound on the
// bound of docs/proof.md. It writes the tree as a proof, which docs/exact.md describes.
//
// Ascent in float32 proposes each node's levels. They are then rounded, recorded and judged in
// whole numbers, just as the checker will judge them, and nothing else closes a node or fixes a
// candidate. docs/design/exact.md is the map.
//
// It is an implementation detail of package dualfit and may change.
package exact

import (
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/solver/label"
	"github.com/dualfit/dualfit/solver/model"
)

// A search is the state of the whole tree between rounds.
type search struct {
	*problem
	memory   memoryPlan
	file     *proofFile
	progress func(cost, bound float64, nodes int64)
	start    *model.Answer

	root  *node
	best  incumbent
	nodes int64
	// dropped is the least bound of the leaves and fixings so far.
	dropped int64
	// postponed holds the nodes that wait to be grown, and numbered counts all there ever were.
	postponed      []*node
	postponedBytes int64
	numbered       int64
	// rowsAreCut and gaveUp say that the budget shortened rows, or had no room for a node.
	rowsAreCut, gaveUp bool
}

// Solve starts from the default solve's answer, which must serve every client, and branches until
// the task's gap is proven or it is stopped. It returns the best answer, with the start's dual.
func Solve(t *model.Task, start model.Answer) (answer model.Answer, err error) {
	u := newUnits(t, start.Cost)
	s := &search{
		problem: &problem{units: u}, memory: planMemory(t), file: newProofFile(t.Proof, t, u.exponent),
		progress: t.TreeProgress, start: &start, nodes: 1, dropped: mostTotal,
	}
	answer = start
	if start.Stop == model.Interrupted || start.Within(max(t.Gap, model.ClosedGap)) {
		s.file.write([]byte{recordLeaf})
	} else if answer, err = s.run(); err != nil {
		return answer, err
	}
	answer.ShortOfMemory = false
	switch {
	case answer.Within(model.ClosedGap):
		answer.Stop = model.Optimal
	case answer.Within(t.Gap):
		answer.Stop = model.GapMet
	case t.Machine.Team.Stopped():
		answer.Stop = model.Interrupted
	default:
		answer.Stop = model.Stalled
		answer.ShortOfMemory = s.rowsAreCut || s.gaveUp
	}
	if s.progress != nil {
		s.progress(answer.Cost, answer.Bound, s.nodes)
	}
	answer.Nodes = s.nodes
	return answer, s.file.finish(answer.Cost)
}

func (s *search) run() (model.Answer, error) {
	t := s.task
	s.root = &node{state: make([]status, t.Input.Candidates+1), usage: make([]float32, t.Input.Candidates)}
	s.root.state[t.Input.Candidates] = in
	for _, i := range t.Fixed {
		s.root.state[i] = in
	}
	s.best = incumbent{cost: s.answerCost(s.start)}
	g := newGrower(s.problem)
	g.begin(s.best)
	if err := s.solveRoot(g, s.root); err != nil && err != team.ErrStopped {
		return *s.start, err
	}
	g.mostDepth = -1 // so the root becomes a leaf, or waits for the first round
	g.grow(s.root, 0)
	s.add(g.end())
	s.growTree(g)
	return s.answer()
}

// answer labels the best centres, and gives them the tree's bound.
func (s *search) answer() (model.Answer, error) {
	answer := *s.start
	if s.best.centers != nil {
		better, err := label.Clients(s.task, s.task.Complete(s.best.centers), nil)
		if err != nil {
			return answer, err
		}
		if better.Cost < answer.Cost {
			answer.Centers, answer.Labels, answer.Cost = better.Centers, better.Labels, better.Cost
		}
	}
	answer.Bound = min(max(answer.Bound, s.plainBound(s.bound())), answer.Cost)
	return answer, nil
}

func (s *search) report(best incumbent, bound int64) {
	if s.progress != nil {
		cost := s.start.Cost
		if best.centers != nil {
			cost = s.plain(best.cost)
		}
		s.progress(cost, min(max(s.start.Bound, s.plainBound(bound)), cost), s.nodes)
	}
}
