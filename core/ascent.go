package core

import (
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

	course
	// Net is each candidate's bid sum at the best point, less its opening cost.
	Net []float64
	// Low and High bound each client's level.
	Low, High []float32
	// HasCopies says that some lists repeat others. Flatten must then precede pricing.
	HasCopies bool
	// ExtraHot is the size of the hot set, beyond a few candidates per centre.
	ExtraHot int
	// Rests lets a climb end early, once it has converged.
	Rests bool

	trial, served, kept []float32
	all, hot            listPricer
	members             []int32   // of the hot set
	hotUsage            []float64 // of the members
	best                []int32   // scratch space for hottest
	bidders             BidderFinder
	shares              *Shares // nil until ClimbByShares
}

// A course is where an ascent stands and where it is heading.
type course struct {
	// Level (λ) is the best point so far, and Value the bound there, as far as the lists tell.
	Level []float32
	Value float64
	// Usage is how often each candidate was chosen lately, from 0 to 1.
	Usage []float64
	// Direction is each client's average slack: 1 less the centres that it bid for.
	Direction []float32
	// Scale sets each client's step.
	Scale []float32
	// Damped is for levels that overfit the hot set. It doubles that set, and takes back
	// most of any steps that gained there but lost over all lists.
	Damped bool

	// stepFactor is the share of the distance to the target that a step aims for.
	stepFactor    float64
	length        float64 // of Direction, squared
	steps, misses int
	binds         int
}

const (
	// The step factor rises after a good step, and falls after a few that gain nothing.
	leastFactor   = 1e-4
	rebindFactor  = 0.05
	restartFactor = 0.1
	firstFactor   = 0.3
	mostFactor    = 2
	missesToSlow  = 3
	// newShare is the weight of the newest step in the averages.
	newShare = 0.1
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
		machine: machine, Low: low, ExtraHot: extraHot,
		course: course{Level: level, Scale: scale, Direction: vector(), stepFactor: firstFactor},
		trial:  vector(), served: vector(), bidders: BidderFinder{Machine: machine},
	}
}

// Bind points the ascent at lists, which must hold every cost below high.
func (a *Ascent) Bind(lists []kernels.List, goal Goal, usage []float64, high []float32) {
	lists, a.HasCopies = withoutCopies(a.machine.Team, lists, goal)
	a.lists, a.goal, a.Usage, a.High = lists, goal, usage, high
	a.all.bind(a.machine, lists, goal)
	// New lists need longer steps, but less so each time, or the levels would never settle.
	a.binds++
	decay := min(1, 5/float64(a.binds))
	a.stepFactor = max(a.stepFactor, rebindFactor*decay*decay)
	a.Net = layout.Temporary[float64](a.machine.Team, len(lists))
}

// Restart lengthens the steps again, to leave a point where they have shrunk to nothing.
func (a *Ascent) Restart() { a.stepFactor = max(a.stepFactor, restartFactor) }

// Climb takes some steps toward target, which is the cost of an answer.
func (a *Ascent) Climb(target float64, steps int) {
	for j, level := range a.Level {
		a.Level[j] = min(max(level, a.Low[j]), a.High[j])
	}
	a.refresh()
	const idleTurnsToRest = 2
	for idle := 0; steps > 0 && idle < idleTurnsToRest && a.Value < target && !a.machine.Team.Stopped(); steps -= hotSteps {
		before := a.Value
		a.turn(target, min(hotSteps, steps))
		idle++
		if !a.mayRest(a.Value-before, target) {
			idle = 0
		}
	}
}

// turn takes a few steps on a new hot set, and then values the best point over all lists.
func (a *Ascent) turn(target float64, steps int) {
	a.chooseHot()
	before := a.Value
	if a.Damped {
		a.kept = append(a.kept[:0], a.Level...)
	}
	a.hotUsage = layout.Resize(a.machine.Team, a.hotUsage, len(a.members))
	pick.Into(a.hotUsage, a.Usage, a.members)
	for range steps {
		a.step(target, a.hotUsage)
	}
	clear(a.Usage)
	for at, i := range a.members {
		a.Usage[i] = a.hotUsage[at]
	}
	if a.Value > before { // else the levels have not moved
		a.refresh()
	}
	if a.Damped && a.Value < before {
		a.Approach(a.kept, 0.3)
		a.stepFactor = max(0.7*a.stepFactor, leastFactor)
		a.refresh()
	}
}

// mayRest reports whether the last few steps, which gained so much, show that the ascent has converged.
// Short steps alone do not: among near copies it crawls, but it gets there.
func (a *Ascent) mayRest(gain, target float64) bool {
	const shortSteps, littleGain = 0.003, 0.002
	return a.Rests && a.stepFactor < shortSteps && gain <= littleGain*(target-a.Value)
}

// Try moves to other levels, with their scale, if some steps from there end above the best point.
// It takes no step from levels that start below leastValue.
func (a *Ascent) Try(level, scale []float32, leastValue, target float64, steps int) {
	a.Climb(target, 0)
	old := a.course
	workers := a.machine.Team
	a.course = course{
		Level: level, Scale: scale, stepFactor: firstFactor, binds: 1,
		Direction: layout.Temporary[float32](workers, len(level)), Usage: layout.Temporary[float64](workers, len(a.lists)),
	}
	a.Climb(target, 0)
	if a.Value >= leastValue {
		a.Climb(target, steps)
	}
	if a.Value <= old.Value {
		a.course = old
		a.refresh()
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

// step tries one point along the direction, averages its choice into usage, and moves there if it gains.
func (a *Ascent) step(target float64, usage []float64) {
	set, size := a.machine.Kernels, 0.0
	if a.steps > 0 && a.length > 0 {
		size = min(a.stepFactor*max(target-a.Value, 0)/a.length, 1)
	}
	total := set.Step(a.trial, a.Level, a.Direction, a.Scale, a.Low, a.High, a.goal.Weight, float32(size))
	value := total - a.hot.collect(a.trial)

	a.steps++
	share := max(1/float64(a.steps), newShare)
	for at := range usage {
		usage[at] = float64(usage[at] * (1 - share))
	}
	for _, at := range a.hot.Chosen {
		usage[at] += share
	}
	a.bidders.count(a.hot.lists, a.hot.Chosen, a.trial, a.served)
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
	if a.misses >= missesToSlow {
		a.stepFactor = max(a.stepFactor*0.66, leastFactor)
		a.misses = 0
	}
}
