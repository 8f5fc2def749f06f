package knapsack

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
)

// Climb takes some steps of the ascent by shares on the working set, toward the cost of an answer in the input's units.
func (a *Ascent) Climb(target float64, steps int) {
	s := &a.shares
	s.Goal, s.Share = core.Goal{K: a.Goal.K}, nil
	for at, sack := range a.sacks {
		s.Share = append(s.Share, a.usage[sack.candidate])
		if a.Goal.K == 0 {
			s.Goal.Opening = append(s.Goal.Opening, a.Goal.OpeningCost(sack.candidate))
		}
		if slices.Contains(a.Goal.Fixed, sack.candidate) {
			s.Goal.Fixed = append(s.Goal.Fixed, int32(at))
		}
	}
	s.Climb(math.Ldexp(target, -a.Unit), steps)
	a.Work += steps * len(s.Level)
	sums := make([]float64, len(a.sacks))
	market{a}.Price(s.Level, layout.Sequence(len(sums)), sums) // the charges and the bidders must be those of the best point
	for at, sack := range a.sacks {
		a.charges[sack.candidate] = sack.charge
		a.usage[sack.candidate] = s.Share[at]
	}
}

// A market is the core.Market of an ascent's sacks.
type market struct{ *Ascent }

func (a market) Price(level []float64, places []int32, sums []float64) {
	const entriesPerTask = 1 << 13
	for j, l := range level {
		a.bidders[j].level = l
	}
	entries := 1
	for _, at := range places {
		entries += len(a.sacks[at].entries) + 8
	}
	a.Work += entries
	size := 1 + len(places)/team.Parts(entries, entriesPerTask)
	a.Task.Machine.Team.Run(team.Parts(len(places), size), func(worker, task int) {
		from, to := team.Part(len(places), size, task)
		for _, at := range places[from:to] {
			sums[at] = a.bidSum(worker, a.sacks[at], a.bidders)
		}
	})
}

// Serve sums many entries in parts, whose number does not depend on the threads.
func (a market) Serve(places []int32, shares, served []float64) {
	const manyEntries = 1 << 17
	entries := 0
	for _, at := range places {
		entries += len(a.sacks[at].entries)
	}
	a.Work += entries / 2
	sums := [][]float64{served}
	if entries >= max(manyEntries, 4*len(served)) {
		for at := range a.servedParts {
			a.servedParts[at] = layout.Resize(nil, a.servedParts[at], len(served))
		}
		sums = append(sums, a.servedParts[:]...)
	}
	a.Task.Machine.Team.Run(len(sums), func(_, part int) {
		clear(sums[part])
		for _, at := range places[part*len(places)/len(sums) : (part+1)*len(places)/len(sums)] {
			a.sacks[at].serve(a.bidders, shares[at], sums[part])
		}
	})
	for _, part := range sums[1:] {
		for j, sum := range part {
			served[j] += sum
		}
	}
}
