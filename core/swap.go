package core

import (
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// Swap search on near lists. As in Schubert and Rousseeuw's FasterPAM, one pass over
// a candidate's clients values its swap with every centre, and a saving is taken at once.

// A move opens a candidate and closes a centre, or none.
type move struct {
	saving float64
	closes int32
}

// A desk is one worker's room for bestMove.
type desk struct {
	kernels *kernels.Set
	owners  []int32
	amounts []float32
	// relief is how much less each centre would be missed. It holds zeros between calls.
	relief []float64
}

// bestMove values opening a candidate. It changes nothing but the desk.
func (s *Solution) bestMove(i int32, d *desk) move {
	if room := len(s.lists[i].Clients) + kernels.ListLanes; len(d.owners) < room {
		d.owners, d.amounts = make([]int32, 2*room), make([]float32, 2*room)
	}
	gain, count := d.kernels.Reliefs(s.lists[i], s.clients, d.owners, d.amounts)
	touched, amounts, relief := d.owners[:count], d.amounts[:count], d.relief
	for at, center := range touched {
		relief[center] += float64(amounts[at])
	}
	if len(s.centers) < count {
		touched = s.centers
	}
	closes := s.cheapest.best
	lowest := s.loss[closes]
	for _, center := range touched {
		if loss := s.loss[center] - relief[center]; loss < lowest {
			closes, lowest = center, loss
		}
		relief[center] = 0
	}
	relief[s.nobody()] = 0
	if s.goal.K == 0 && lowest >= 0 {
		closes, lowest = none, 0
	}
	return move{gain - s.goal.Price(i) - lowest, closes}
}

// Improve makes moves that open one of the candidates, for at most sweeps rounds of
// them or until none saves anything. With opening costs it adds and drops centres too.
func (s *Solution) Improve(machine layout.Machine, candidates []int32, sweeps int) {
	search := newSwapSearch(s, machine, candidates)
	cost, idle := s.Cost(), 0
	for range sweeps {
		// Smaller savings are the rounding of float32 products.
		search.least = cost / float64(len(s.centers)+1) * 0x1p-22
		for from := 0; from < len(candidates); {
			if machine.Team.Stopped() {
				return
			}
			to, moved := search.batch(from)
			if idle += to - from; moved {
				idle = 0
			}
			if from = to; idle >= len(candidates) {
				return
			}
		}
		s.recount()
		before := cost
		if cost = s.Cost(); cost >= before {
			return
		}
	}
}

// MoveOnce makes the best move that opens one of the candidates, if it saves anything. Improve must precede it.
func (s *Solution) MoveOnce(candidates []int32) {
	s.cheapest.lowest()
	opens, best := int32(none), move{}
	for _, i := range candidates {
		if !s.IsOpen(i) {
			if m := s.bestMove(i, &s.desks[0]); m.saving > best.saving {
				opens, best = i, m
			}
		}
	}
	if opens != none {
		s.make(opens, best)
	}
}

func (s *Solution) make(opens int32, m move) {
	if s.Open(opens); m.closes != none {
		s.Close(m.closes)
	}
}

// A swapSearch screens a batch of candidates in parallel against a solution that
// stands still, and then tries the hopeful ones in turn. Batches depend on the lists
// alone, so the number of threads changes nothing.
type swapSearch struct {
	*Solution
	workers    *team.Team
	candidates []int32
	least      float64
	moves      []move
	cuts       []int // the batch's tasks start at these candidates
	screen     func(worker, task int)
}

func newSwapSearch(s *Solution, machine layout.Machine, candidates []int32) *swapSearch {
	s.desks = resize(s.desks, machine.Team.Size())
	for worker := range s.desks {
		d := &s.desks[worker]
		d.kernels, d.relief = machine.Kernels, resize(d.relief, len(s.loss)+8) // apart by a cache line
	}
	w := &swapSearch{Solution: s, workers: machine.Team, candidates: candidates, moves: make([]move, len(candidates))}
	w.screen = func(worker, task int) {
		for at := w.cuts[task]; at < w.cuts[task+1]; at++ {
			if w.moves[at].saving = 0; !s.IsOpen(candidates[at]) {
				w.moves[at] = s.bestMove(candidates[at], &s.desks[worker])
			}
		}
	}
	return w
}

// batch handles the candidates that start at from, and returns where it ended.
func (w *swapSearch) batch(from int) (to int, moved bool) {
	const tasks, entriesPerTask = 8, 2048
	w.cuts = append(w.cuts[:0], from)
	for to = from; to < len(w.candidates) && len(w.cuts) <= tasks; w.cuts = append(w.cuts, to) {
		for entries := 0; to < len(w.candidates) && entries < entriesPerTask; to++ {
			entries += len(w.lists[w.candidates[to]].Clients) + 8
		}
	}
	moved = w.dropUnpaid()
	w.cheapest.lowest()
	w.workers.Run(len(w.cuts)-1, w.screen)
	for stale := false; ; stale = true {
		at := w.mostHopeful(from, to)
		if at < 0 {
			return to, moved
		}
		i, m := w.candidates[at], w.moves[at]
		if w.moves[at].saving = 0; stale {
			w.cheapest.lowest()
			m = w.bestMove(i, &w.desks[0])
		}
		if m.saving > w.least && !w.IsOpen(i) {
			w.make(i, m)
			moved = true
		}
	}
}

// mostHopeful returns the place of the best screened move that saves anything, or -1.
func (w *swapSearch) mostHopeful(from, to int) int {
	best, saving := -1, w.least
	for at := from; at < to; at++ {
		if w.moves[at].saving > saving {
			best, saving = at, w.moves[at].saving
		}
	}
	return best
}

// dropUnpaid closes the centres that save less than their price.
func (w *swapSearch) dropUnpaid() (dropped bool) {
	for w.goal.K == 0 && len(w.centers) > 1 && w.loss[w.cheapest.lowest()] < -w.least {
		w.Close(w.cheapest.lowest())
		dropped = true
	}
	return dropped
}
