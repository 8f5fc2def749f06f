package core

import (
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A listPricer sums the bids on a set of lists, in parallel.
type listPricer struct {
	Collector
	lists []kernels.List
	goal  Goal
	level []float32
	sums  []float32
	cuts  []int
	work  func(worker, task int)
}

func (p *listPricer) bind(machine layout.Machine, lists []kernels.List, goal Goal) {
	const entriesPerTask = 8192
	p.Team, p.lists, p.goal = machine.Team, lists, goal
	p.sums = layout.Resize(p.Team, p.sums, len(lists))
	p.cuts = append(p.cuts[:0], 0)
	entries := 0
	for at := range lists {
		entries += len(lists[at].Clients) + kernels.ListLanes
		if entries >= entriesPerTask || at == len(lists)-1 {
			p.cuts = append(p.cuts, at+1)
			entries = 0
		}
	}
	var weight []float32
	if goal.Weighted {
		weight = goal.Weight
	}
	p.work = func(_, task int) {
		from, to := p.cuts[task], p.cuts[task+1]
		machine.Kernels.ListBids(p.lists[from:to], p.level, weight, p.sums[from:to])
	}
}

func (p *listPricer) price(level []float32) {
	p.level = level
	p.Team.Run(len(p.cuts)-1, p.work)
}

func (p *listPricer) collect(level []float32) float64 {
	p.price(level)
	return Collect(&p.Collector, &p.goal, p.sums)
}
