package core

import (
	"github.com/dualfit/dualfit/internal/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// An Ascent raises the bound over near lists by the volume algorithm of Barahona and
// Anbil. It steps along an average of recent subgradients, and the same average of
// the centres that it chose is nearly a solution of the linear program.
type Ascent struct {
	machine layout.Machine
	lists   []kernels.List
	goal    Goal

	// Level (λ) is the best point so far, and Value the bound there, as far as the
	// lists tell. Net is each candidate's bid sum there, less its price.
	Level []float32
	Value float64
	Net   []float64
	// Usage is how often each candidate was chosen lately, from 0 to 1.
	Usage []float64
	// Direction is each client's average slack: 1 less the centres that it bid for.
	Direction []float32
	// Scale sets each client's step. Low and High bound its level.
	Scale, Low, High []float32
	// Pace is the share of the distance to the target that a step aims for.
	Pace float64

	trial, served []float32
	length        float64 // of Direction, squared
	steps, misses int
	all, hot      listPricer
	members       []int32 // of the hot set
}

// NewAscent returns an ascent that starts at level.
func NewAscent(machine layout.Machine, level, scale, low []float32) *Ascent {
	n := len(level)
	return &Ascent{
		machine: machine, Level: level, Scale: scale, Low: low, Pace: Tune("pace", 0.3),
		Direction: make([]float32, n), trial: make([]float32, n), served: make([]float32, n),
	}
}

// Bind points the ascent at lists, which must hold every cost below high.
func (a *Ascent) Bind(lists []kernels.List, goal Goal, usage []float64, high []float32) {
	a.lists, a.goal, a.Usage, a.High = lists, goal, usage, high
	a.all.bind(a.machine, lists, goal)
	a.Net, a.Pace = make([]float64, len(lists)), max(a.Pace, Tune("repace", 0.05))
}

// Restart lengthens the steps again, to leave a point where they have shrunk to nothing.
func (a *Ascent) Restart() { a.Pace = max(a.Pace, Tune("restart", 0.1)) }

// Climb takes some steps toward target, which is the cost of an answer. Few
// candidates are ever near being chosen, so most steps price only a hot set of them.
func (a *Ascent) Climb(target float64, steps int) {
	period := int(Tune("period", 5))
	for j, level := range a.Level {
		a.Level[j] = min(max(level, a.Low[j]), a.High[j])
	}
	a.refresh()
	for ; steps > 0 && a.Value < target && !a.machine.Team.Stopped(); steps -= period {
		a.heat()
		usage := Pick(a.Usage, a.members)
		for range min(period, steps) {
			a.step(target, usage)
		}
		clear(a.Usage)
		for at, i := range a.members {
			a.Usage[i] = usage[at]
		}
		a.refresh()
	}
}

// refresh values the best point over all lists.
func (a *Ascent) refresh() {
	a.Value = a.goal.Total(a.Level) - a.all.collect(a.Level)
	a.Net = a.all.Net
}

// Hottest returns the candidates that are in use or among the count best, ascending.
func (a *Ascent) Hottest(count int) []int32 {
	best := Highest(a.Net, count)
	var members []int32
	for i, usage := range a.Usage {
		isBest := len(best) > 0 && best[0] == int32(i)
		if isBest {
			best = best[1:]
		}
		if isBest || usage > 0.01 {
			members = append(members, int32(i))
		}
	}
	return members
}

func (a *Ascent) heat() {
	a.members = a.Hottest(int(Tune("hot", 3)*float64(len(a.all.Chosen)) + Tune("hot0", 150)))
	a.hot.bind(a.machine, Pick(a.lists, a.members), a.goal.On(a.members))
}

func (a *Ascent) step(target float64, usage []float64) {
	set, size := a.machine.Kernels, 0.0
	if a.steps > 0 && a.length > 0 {
		size = min(a.Pace*max(target-a.Value, 0)/a.length, Tune("maxstep", 1))
	}
	total := set.Step(a.trial, a.Level, a.Direction, a.Scale, a.Low, a.High, a.goal.Weight, float32(size))
	value := total - a.hot.collect(a.trial)

	a.steps++
	share := max(1/float64(a.steps), Tune("share", 0.1))
	for at := range usage {
		usage[at] *= 1 - share
	}
	for _, at := range a.hot.Chosen {
		usage[at] += share
		list := a.hot.lists[at]
		costs := list.Costs[:len(list.Clients)]
		for e, j := range list.Clients {
			a.served[j] += float32(one(costs[e] < a.trial[j]))
		}
	}
	var along float64
	a.length, along = set.Blend(a.Direction, a.served, a.Scale, a.goal.Weight, float32(share))

	if value > a.Value {
		a.Level, a.trial, a.Value, a.misses = a.trial, a.Level, value, 0
		if along > 0 {
			a.Pace = min(a.Pace*Tune("up", 1.1), Tune("maxpace", 2))
		}
	} else if a.misses++; a.misses >= int(Tune("misses", 3)) {
		a.Pace, a.misses = max(a.Pace*Tune("down", 0.66), 1e-4), 0
	}
}

// A listPricer sums the bids on a set of lists, in parallel.
type listPricer struct {
	Collector
	workers *team.Team
	lists   []kernels.List
	goal    Goal
	level   []float32
	sums    []float32
	cuts    []int
	work    func(worker, task int)
}

func (p *listPricer) bind(machine layout.Machine, lists []kernels.List, goal Goal) {
	const entriesPerTask = 8192
	p.workers, p.lists, p.goal, p.sums = machine.Team, lists, goal, resize(p.sums, len(lists))
	p.cuts = append(p.cuts[:0], 0)
	entries := 0
	for at, list := range lists {
		if entries += len(list.Clients) + kernels.ListLanes; entries >= entriesPerTask || at == len(lists)-1 {
			p.cuts, entries = append(p.cuts, at+1), 0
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

func (p *listPricer) collect(level []float32) float64 {
	p.level = level
	p.workers.Run(len(p.cuts)-1, p.work)
	return Collect(&p.Collector, &p.goal, p.sums)
}
