package core

import (
	"slices"

	"github.com/dualfit/dualfit/internal/pick"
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
	// lists tell. Net is each candidate's bid sum there, less its opening cost.
	Level []float32
	Value float64
	Net   []float64
	// Usage is how often each candidate was chosen lately, from 0 to 1.
	Usage []float64
	// Direction is each client's average slack: 1 less the centres that it bid for.
	Direction []float32
	// Scale sets each client's step. Low and High bound its level.
	Scale, Low, High []float32
	// HasCopies says that some lists repeat others. Flatten must then precede pricing.
	HasCopies bool
	// Damped is for levels that overfit the hot set. It doubles that set, and takes back
	// most of any steps that gained there but lost over all lists.
	Damped bool
	// ExtraHot is the size of the hot set, beyond a few candidates per centre.
	ExtraHot int
	// stepFactor is the share of the distance to the target that a step aims for.
	stepFactor float64

	tuning              tuning
	trial, served, kept []float32
	length              float64 // of Direction, squared
	steps, misses       int
	binds               int
	all, hot            listPricer
	members             []int32 // of the hot set
}

// A tuning trades the speed of an ascent against how near the top it ends.
type tuning struct {
	newShare     float64 // the weight of the newest step in the averages
	missesToSlow int     // steps without gain after which the step factor falls
}

var shortAverages, longAverages = tuning{0.1, 3}, tuning{0.005, 20}

const (
	// The step factor rises after a good step, and falls after a few that gain nothing.
	leastFactor   = 1e-4
	rebindFactor  = 0.05
	restartFactor = 0.1
	firstFactor   = 0.3
	mostFactor    = 2
	// leastUsage is what counts as in use.
	leastUsage = 0.01
	// hotSteps are taken before all lists are priced again. With more, levels learn
	// to pile bids on the candidates that nobody is watching.
	hotSteps = 5
)

// NewAscent returns an ascent that starts at level. Its hot set has three candidates per
// centre, and extraHot more.
func NewAscent(machine layout.Machine, level, scale, low []float32, extraHot int) *Ascent {
	vector := func() []float32 { return layout.Scratch[float32](machine.Team, len(level)) }
	return &Ascent{
		machine: machine, Level: level, Scale: scale, Low: low, stepFactor: firstFactor, ExtraHot: extraHot, tuning: shortAverages,
		Direction: vector(), trial: vector(), served: vector(),
	}
}

// Bind points the ascent at lists, which must hold every cost below high.
func (a *Ascent) Bind(lists []kernels.List, goal Goal, usage []float64, high []float32) {
	lists, a.HasCopies = withoutCopies(lists, goal)
	a.lists, a.goal, a.Usage, a.High = lists, goal, usage, high
	a.all.bind(a.machine, lists, goal)
	// New lists need longer steps, but less so each time, or the levels would never settle.
	a.binds++
	decay := min(1, 5/float64(a.binds))
	a.stepFactor = max(a.stepFactor, rebindFactor*decay*decay)
	a.Net = make([]float64, len(lists))
}

// Restart lengthens the steps again, to leave a point where they have shrunk to nothing.
func (a *Ascent) Restart() { a.stepFactor = max(a.stepFactor, restartFactor) }

// Climb takes some steps toward target, which is the cost of an answer. Few
// candidates are ever near being chosen, so most steps price only a hot set of them.
func (a *Ascent) Climb(target float64, steps int) {
	for j, level := range a.Level {
		a.Level[j] = min(max(level, a.Low[j]), a.High[j])
	}
	a.refresh()
	for ; steps > 0 && a.Value < target && !a.machine.Team.Stopped(); steps -= hotSteps {
		a.chooseHot()
		before := a.Value
		if a.Damped {
			a.kept = append(a.kept[:0], a.Level...)
		}
		usage := pick.At(a.Usage, a.members)
		for range min(hotSteps, steps) {
			a.step(target, usage)
		}
		clear(a.Usage)
		for at, i := range a.members {
			a.Usage[i] = usage[at]
		}
		a.refresh()
		if a.Damped && a.Value < before {
			a.Approach(a.kept, 0.3)
			a.stepFactor = max(0.7*a.stepFactor, leastFactor)
			a.refresh()
		}
	}
}

// Converge is Climb with long averages. It needs thousands of steps, and ends nearer the top.
// A stretch above 1 makes the averages that many times longer still.
func (a *Ascent) Converge(target float64, steps, stretch int) {
	a.tuning = tuning{longAverages.newShare / float64(stretch), longAverages.missesToSlow * stretch}
	a.stepFactor = restartFactor
	a.Climb(target, steps)
	a.tuning = shortAverages
}

// Try moves to other levels, with their scale, if some steps from there end above the best point.
func (a *Ascent) Try(level, scale []float32, target float64, steps int) {
	a.Climb(target, 0)
	other := NewAscent(a.machine, level, scale, a.Low, a.ExtraHot)
	other.Bind(a.lists, a.goal, make([]float64, len(a.lists)), a.High)
	other.HasCopies = a.HasCopies
	other.Climb(target, steps)
	if other.Value > a.Value {
		*a = *other
		a.all.bind(a.machine, a.lists, a.goal) // its tasks point into other
	}
}

// Approach moves the levels toward others, until a share of the difference is left.
func (a *Ascent) Approach(others []float32, share float32) {
	for j, other := range others {
		a.Level[j] = other + float32(share*(a.Level[j]-other))
	}
}

// refresh values the best point over all lists.
func (a *Ascent) refresh() {
	a.Value = a.goal.Total(a.Level) - a.all.collect(a.Level)
	a.Net = a.all.Net
}

// Hottest returns the candidates that are in use or among the count best, ascending.
func (a *Ascent) Hottest(count int) []int32 {
	best := a.all.highest(a.Net, count, nil)
	members := make([]int32, 0, 2*len(best))
	for i, usage := range a.Usage {
		isBest := len(best) > 0 && best[0] == int32(i)
		if isBest {
			best = best[1:]
		}
		if isBest || usage > leastUsage {
			members = append(members, int32(i))
		}
	}
	return members
}

// chooseHot renews the hot set: the candidates that the next steps price.
func (a *Ascent) chooseHot() {
	perCenter := 3
	if a.Damped {
		perCenter = 6
	}
	a.members = a.Hottest(perCenter*len(a.all.Chosen) + a.ExtraHot)
	lists := slices.Grow(a.hot.lists[:0], len(a.members))
	for _, i := range a.members {
		lists = append(lists, a.lists[i])
	}
	a.hot.bind(a.machine, lists, a.goal.On(a.members))
}

// step tries one point along the direction, averages its choice into usage, and moves there if it gains.
func (a *Ascent) step(target float64, usage []float64) {
	set, size := a.machine.Kernels, 0.0
	if a.steps > 0 && a.length > 0 {
		size = min(a.stepFactor*max(target-a.Value, 0)/a.length, 1)
	}
	total := set.Step(a.trial, a.Level, a.Direction, a.Scale, a.Low, a.High, a.goal.Weight, float32(size))
	value := total - a.hot.collect(a.trial)

	a.steps++
	share := max(1/float64(a.steps), a.tuning.newShare)
	for at := range usage {
		usage[at] = float64(usage[at] * (1 - share))
	}
	for _, at := range a.hot.Chosen {
		usage[at] += share
		countBidders(a.hot.lists[at], a.trial, a.served)
	}
	var along float64
	a.length, along = set.Blend(a.Direction, a.served, a.Scale, a.goal.Weight, float32(share))

	if value > a.Value {
		a.Level, a.trial = a.trial, a.Level
		a.Value = value
		a.misses = 0
		if along > 0 {
			a.stepFactor = min(a.stepFactor*1.1, mostFactor)
		}
		return
	}
	a.misses++
	if a.misses >= a.tuning.missesToSlow {
		a.stepFactor = max(a.stepFactor*0.66, leastFactor)
		a.misses = 0
	}
}

// countBidders adds 1 to the count of each client who bids on a list.
func countBidders(list kernels.List, level, counts []float32) {
	ones := [2]float32{0, 1} // a load is faster than a conversion
	costs, counts := list.Costs[:len(list.Clients)], counts[:len(level)]
	for at, j := range list.Clients {
		counts[j] += ones[oneIf(costs[at] < level[j])&1]
	}
}
