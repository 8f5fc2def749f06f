package core

import (
	"math"
	"slices"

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

// A moveScratch is one worker's scratch space for bestMove.
type moveScratch struct {
	kernels *kernels.Set
	owners  []int32
	amounts []float32
	// relief is how much less each centre would be missed. It holds zeros between calls.
	relief []float64
	// lanes holds parts of it, likewise.
	lanes [][4]float64
}

// bestMove values opening a candidate. It changes nothing but the scratch space.
func (s *Solution) bestMove(i int32, scratch *moveScratch) move {
	if size := len(s.lists[i].Clients) + kernels.ListLanes; len(scratch.owners) < size {
		scratch.owners = layout.Temporary[int32](s.Team, 2*size)
		scratch.amounts = layout.Temporary[float32](s.Team, 2*size)
	}
	gain, count := scratch.kernels.Reliefs(s.lists[i], s.clients, scratch.owners, scratch.amounts)
	touched, amounts, relief := scratch.owners[:count], scratch.amounts[:count], scratch.relief
	if 2*len(s.centers) < count {
		s.sumInLanes(touched, amounts, scratch)
		touched = s.centers
	} else {
		for at, center := range touched {
			relief[center] += float64(amounts[at])
		}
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
	return move{gain - s.goal.OpeningCost(i) - lowest, closes}
}

// sumInLanes sets each centre's relief to the sum of its amounts. Where centres are few, one often
// follows itself, and with a single sum each addition would wait for the one before.
func (s *Solution) sumInLanes(owners []int32, amounts []float32, scratch *moveScratch) {
	lanes, amounts := scratch.lanes, amounts[:len(owners)]
	for at, center := range owners {
		lanes[center][at&3] += float64(amounts[at])
	}
	for _, center := range s.centers {
		parts := &lanes[center]
		scratch.relief[center] = parts[0] + parts[1] + parts[2] + parts[3]
		*parts = [4]float64{}
	}
	lanes[s.nobody()] = [4]float64{}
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
			idle += to - from
			if moved {
				idle = 0
			}
			from = to
			if idle >= len(candidates) {
				return
			}
		}
		s.recount()
		before := cost
		cost = s.Cost()
		if cost >= before {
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
			if m := s.bestMove(i, &s.scratch[0]); m.saving > best.saving {
				opens, best = i, m
			}
		}
	}
	if opens != none {
		s.apply(opens, best)
	}
}

// Force makes the best move that opens a candidate, whatever it costs. Improve must precede it.
func (s *Solution) Force(i int32) {
	if s.IsOpen(i) {
		return
	}
	s.cheapest.lowest()
	if m := s.bestMove(i, &s.scratch[0]); !math.IsInf(m.saving, -1) { // else every centre is fixed
		s.apply(i, m)
	}
}

func (s *Solution) apply(opens int32, m move) {
	s.Open(opens)
	if m.closes != none {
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
	cuts       []int // the batch's tasks start at these candidates
	places     []int // scratch space for hopeful
	screen     func(worker, task int)
}

func newSwapSearch(s *Solution, machine layout.Machine, candidates []int32) *swapSearch {
	s.moves = layout.Resize(s.Team, s.moves, len(candidates))
	s.scratch = layout.Resize(nil, s.scratch, machine.Team.Size())
	for worker := range s.scratch {
		scratch := &s.scratch[worker]
		scratch.kernels = machine.Kernels
		scratch.relief = layout.Resize(s.Team, scratch.relief, len(s.loss)+8) // apart by a cache line
		scratch.lanes = layout.Resize(s.Team, scratch.lanes, len(s.loss)+2)
	}
	w := &swapSearch{Solution: s, workers: machine.Team, candidates: candidates}
	w.screen = func(worker, task int) {
		for at := w.cuts[task]; at < w.cuts[task+1]; at++ {
			w.moves[at].saving = 0
			if !s.IsOpen(candidates[at]) {
				w.moves[at] = s.bestMove(candidates[at], &s.scratch[worker])
			}
		}
	}
	return w
}

// batch handles the candidates that start at from, and returns where it ended.
func (w *swapSearch) batch(from int) (to int, moved bool) {
	const tasks, entriesPerTask = 32, 2048
	w.cuts = append(w.cuts[:0], from)
	for to = from; to < len(w.candidates) && len(w.cuts) <= tasks; w.cuts = append(w.cuts, to) {
		for entries := 0; to < len(w.candidates) && entries < entriesPerTask; to++ {
			entries += len(w.lists[w.candidates[to]].Clients) + 8
		}
	}
	dropped := w.dropUnpaid()
	w.cheapest.lowest()
	w.workers.Run(len(w.cuts)-1, w.screen)
	for _, at := range w.hopeful(from, to) {
		i, m := w.candidates[at], w.moves[at]
		if moved { // since it was screened
			w.cheapest.lowest()
			m = w.bestMove(i, &w.scratch[0])
		}
		if m.saving > w.least && !w.IsOpen(i) {
			w.apply(i, m)
			moved = true
		}
	}
	return to, moved || dropped
}

// hopeful returns the places of the screened moves that save anything, the best first.
func (w *swapSearch) hopeful(from, to int) []int {
	w.places = w.places[:0]
	for at := from; at < to; at++ {
		if w.moves[at].saving > w.least {
			w.places = append(w.places, at)
		}
	}
	slices.SortFunc(w.places, func(a, b int) int {
		if w.moves[a].saving > w.moves[b].saving || w.moves[a].saving == w.moves[b].saving && a < b {
			return -1
		}
		return 1
	})
	return w.places
}

// dropUnpaid closes the centres that save less than their opening cost.
func (w *swapSearch) dropUnpaid() (dropped bool) {
	for w.goal.K == 0 && len(w.centers) > 1 && w.loss[w.cheapest.lowest()] < -w.least {
		w.Close(w.cheapest.lowest())
		dropped = true
	}
	return dropped
}
