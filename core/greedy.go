package core

import (
	"math"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
)

// A Greedy is the paper's Algorithm 1, for one pair of constants.
//
// The paper keeps three sets of clients, each with its own bid. Two numbers per
// client say the same: nearest, its cost to the open centres, and stop, the time at
// which its α stops growing. With budget = min(stop, γ·nearest), every client bids
//
//	weight·[min(t, budget) − γ·cost]⁺
//
// at time t, and its final α is stop. Budgets only fall, so a candidate's opening
// time only rises, and a time that is out of date is still a lower bound.
type Greedy struct {
	// Gamma (γ) multiplies a cost in a bid.
	Gamma float64
	// Factor (Γ) multiplies an opening cost, and is the approximation factor.
	Factor float64
}

// ForSquares returns Algorithm 1, for costs that are squared distances.
func ForSquares() Greedy { return Greedy{Gamma: 1 + math.Sqrt2, Factor: 3 + 2*math.Sqrt2} }

// ForDistances returns the greedy of Jain, Mahdian, Markakis, Saberi and Vazirani (JMMSV).
func ForDistances() Greedy { return Greedy{Gamma: 1, Factor: 2} }

// An Outcome is what a run of the greedy ends with.
type Outcome struct {
	// Opened holds the centres in the order in which they opened.
	Opened []int32
	// Alpha is each client's α.
	Alpha []float64
}

// Run runs the greedy at the goal's opening costs. Fixed centres open at time 0. If
// penalty is not nil, it is a cost at which each client is served from the start, and
// the columns need hold no cost above it. A run that is stopped returns its state then.
func (g Greedy) Run(workers *team.Team, columns layout.Columns, goal Goal, penalty []float32) Outcome {
	r := g.NewRun(columns, goal, penalty, workers)
	for _, i := range goal.Fixed {
		r.Open(i)
	}
	waiting := r.FirstEvents(r.OpeningTime)
	for len(waiting) > 0 && !workers.Stopped() {
		next := &waiting[0]
		if !r.activeAt(next.Key) {
			return r.outcome(math.Inf(1))
		}
		if next.Stamp == len(r.Opened) { // up to date, so no other is earlier
			r.Now = next.Key
			r.Open(next.Candidate)
			waiting.Drop()
			continue
		}
		waiting.Postpone(r.OpeningTime(0, next.Candidate, next.Key), len(r.Opened))
	}
	if workers.Stopped() {
		return r.outcome(r.Now)
	}
	return r.outcome(math.Inf(1))
}

// A GreedyRun is the state of one run. Greedy.Run drives it in continuous time, and
// package paper in phases.
type GreedyRun struct {
	Greedy
	workers *team.Team
	columns layout.Columns
	goal    Goal
	Now     float64
	Opened  []int32
	nearest []float32
	Stop    []float64 // when each client's α stops growing
	budget  []float64
	radius  []float32  // budget/γ rounded up: a client bids for nothing further away
	active  int        // no client before this one is active
	scratch [][]Bidder // one per worker
}

// NewRun returns a run at time 0, with no centre open. Its arguments are those of Run.
func (g Greedy) NewRun(columns layout.Columns, goal Goal, penalty []float32, workers *team.Team) *GreedyRun {
	n := len(goal.Weight)
	r := &GreedyRun{
		Greedy: g, columns: columns, goal: goal, workers: workers, scratch: make([][]Bidder, workers.Size()),
		nearest: layout.Fill(layout.Temporary[float32](workers, n), layout.Infinity),
		radius:  layout.Fill(layout.Temporary[float32](workers, n), layout.Infinity),
		budget:  layout.Fill(layout.Temporary[float64](workers, n), math.Inf(1)),
		Stop:    layout.Filled(n, math.Inf(1)),
	}
	for j, cost := range penalty {
		r.connect(int32(j), cost)
	}
	return r
}

// Open opens a centre now.
func (r *GreedyRun) Open(candidate int32) {
	r.Opened = append(r.Opened, candidate)
	r.ServeFrom(candidate, 0)
}

// ServeFrom offers every client a candidate, at its cost plus an offset.
func (r *GreedyRun) ServeFrom(candidate int32, offset float32) {
	nearer := r.columns.Below(0, int(candidate), r.nearest, layout.Infinity)
	for at, j := range nearer.Clients {
		if cost := nearer.Costs[at] + offset; cost < r.nearest[j] {
			r.connect(j, cost)
		}
	}
}

// connect gives a client a nearer centre. Its α stops now or on reaching the cost.
func (r *GreedyRun) connect(j int32, cost float32) {
	r.nearest[j] = cost
	r.Stop[j] = min(r.Stop[j], max(r.Now, float64(cost)))
	r.budget[j] = min(r.Stop[j], r.Gamma*float64(cost))
	r.radius[j] = above(r.budget[j] / r.Gamma)
}

// activeAt reports whether some α, still growing after the last opening, reaches time.
func (r *GreedyRun) activeAt(time float64) bool {
	for ; r.active < len(r.Stop); r.active++ {
		if stop := r.Stop[r.active]; stop >= time && (stop > r.Now || len(r.Opened) == 0) {
			return true
		}
	}
	return false
}

// FirstEvents returns every candidate that can open, with its time as things stand.
func (r *GreedyRun) FirstEvents(timeOf func(worker int, candidate int32, guess float64) float64) Queue {
	const size = 64
	times := layout.Filled(len(r.goal.Opening), math.Inf(1))
	r.workers.Run(team.Parts(len(times), size), func(worker, task int) {
		from, to := team.Part(len(times), size, task)
		guess := 0.0
		for i := from; i < to && !r.workers.Stopped(); i++ { // the caller discards a stopped run
			times[i] = timeOf(worker, int32(i), guess)
			if !math.IsInf(times[i], 1) {
				guess = max(times[i], 0.9*guess) // too low a guess costs a second scan
			}
		}
	})
	for _, i := range r.Opened {
		times[i] = math.Inf(1)
	}
	waiting := Queue(layout.Temporary[Event](r.workers, len(times))[:0])
	for i, time := range times {
		if !math.IsInf(time, 1) {
			waiting = append(waiting, Event{time, int32(i), len(r.Opened)})
		}
	}
	waiting.arrange()
	return waiting
}

// OpeningTime returns the first time, from now on, at which the bids for a candidate
// pay its opening cost, or +Inf. It gathers only the clients who bid before a horizon, which
// starts near the guess; the guess changes the work and not the answer.
func (r *GreedyRun) OpeningTime(worker int, candidate int32, guess float64) float64 {
	const fewBidders = 256
	owed := r.Factor * r.goal.Opening[candidate]
	horizon := 1.25 * max(guess, r.Now)
	if horizon == 0 || len(r.Stop) < fewBidders*len(r.Opened) {
		horizon = math.Inf(1)
	}
	for tries := 1; ; tries++ {
		time := payingTime(r.Bidders(worker, candidate, horizon), owed, r.Now, guess)
		switch {
		case time < horizon || math.IsInf(horizon, 1):
			return max(r.Now, coarse(time))
		case !math.IsInf(time, 1): // more bidders can only bring it forward
			horizon = 1.001 * time
		case tries == 1:
			horizon *= 2.5
		default:
			horizon = math.Inf(1)
		}
	}
}

// Bidders returns the clients who bid for a candidate before the horizon.
func (r *GreedyRun) Bidders(worker int, candidate int32, horizon float64) []Bidder {
	list := r.columns.Below(worker, int(candidate), r.radius, above(horizon/r.Gamma))
	if len(r.scratch[worker]) < len(list.Clients) {
		r.scratch[worker] = layout.Temporary[Bidder](r.workers, 2*len(list.Clients))
	}
	bidders, count := r.scratch[worker], 0
	for at, j := range list.Clients {
		start, budget := float64(r.Gamma*float64(list.Costs[at])), r.budget[j]
		bidders[count] = Bidder{start, budget, float64(r.goal.Weight[j])}
		count += oneIf(start < budget) & oneIf(start < horizon)
	}
	return bidders[:count]
}

// outcome ends the run at a time. An α that nothing stopped ends at the last opening.
func (r *GreedyRun) outcome(end float64) Outcome {
	for j, stop := range r.Stop {
		r.Stop[j] = min(stop, end)
		if math.IsInf(r.Stop[j], 1) {
			r.Stop[j] = r.Now
		}
	}
	return Outcome{r.Opened, r.Stop}
}

// above returns a float32 that is greater than x, by little.
func above(x float64) float32 {
	return math.Nextafter32(float32(x), layout.Infinity)
}
