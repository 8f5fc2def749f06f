package paper

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A Repair is the search of Theorem 3, which exchanges a few centres of a local optimum
// at once. A trial guesses leaders, a ball round each, and as many centres to remove,
// and then chooses one candidate per ball.
type Repair struct {
	// Lists belong to the candidates in Members, and hold every cost below a Radius.
	Lists           []kernels.List
	Members         []int32
	Radius, Penalty []float32
	Goal            core.Goal // for the members
	Costs           layout.Costs
	// Squared says that costs are squared distances.
	Squared bool
	Epsilon float64
	Random  *rand.Rand

	lists    []kernels.List // Lists, and then one dummy per leader
	solution core.Solution  // on lists
	centers  []int32
	leaders  []int32   // the clients that cost something
	totals   []float64 // their running cost
	row      []float32 // a leader's cost to each member
	work     int       // of this trial, in entries of lists
}

// none stands for no candidate.
const none = -1

// mostLeaders stands for the proof's O(log n).
const mostLeaders = 5

// workPerTrial makes a trial with large balls and long lists count as several.
const workPerTrial = 1 << 18

// Search makes up to trials trials from centres among the members. It returns the first
// that accept takes, of those that save anything on the lists, and the trials left.
func (r *Repair) Search(workers *team.Team, centers []int32, trials int, accept func(*core.Solution) bool) (found bool, left int) {
	r.bind(centers)
	most, cost := min(mostLeaders, len(r.centers)-len(r.Goal.Fixed), len(r.leaders)), r.solution.Cost()
	try := func(g *guesser, leaders int) {
		found = r.trial(g, leaders) && r.solution.Cost() < cost*(1-1e-7) && accept(&r.solution)
		r.restore()
		trials -= 1 + r.work/workPerTrial
		r.work = 0
	}
	// One leader would be a single swap. Where the guesses are few, all of them are made.
	least := 2
	for ; least <= most && !found && r.guesses(least) <= float64(trials); least++ {
		for g, more := new(guesser), true; more && trials > 0 && !found && !workers.Stopped(); more = g.next() {
			try(g, least)
		}
	}
	for g := (&guesser{random: r.Random}); least <= most && trials > 0 && !found && !workers.Stopped(); {
		try(g, least+min(r.Random.IntN(most-least+1), r.Random.IntN(most-least+1)))
	}
	return found, trials
}

func (r *Repair) bind(centers []int32) {
	r.lists = slices.Concat(r.Lists, make([]kernels.List, mostLeaders))
	r.solution.Bind(r.lists, r.Goal, r.Penalty)
	r.solution.Set(centers)
	r.centers, r.leaders, r.totals = slices.Clone(r.solution.Centers()), nil, nil
	total := 0.0
	for j, weight := range r.Goal.Weight {
		_, nearest, _ := r.solution.Service(j)
		if cost := float64(float64(weight) * float64(nearest)); cost > 0 {
			total += cost
			r.leaders, r.totals = append(r.leaders, int32(j)), append(r.totals, total)
		}
	}
	r.row = make([]float32, len(r.Members))
}

// restore undoes a trial.
func (r *Repair) restore() {
	s := &r.solution
	for _, i := range r.centers {
		if !s.IsOpen(i) {
			s.Open(i)
		}
	}
	for _, i := range slices.Clone(s.Centers()) {
		if !slices.Contains(r.centers, i) {
			s.Close(i)
		}
	}
}

// guesses returns at least the number of different trials with some leaders.
func (r *Repair) guesses(leaders int) float64 {
	count := 1.0
	for at := range leaders {
		count *= float64(len(r.leaders)+at) / float64(at+1) * float64(min(len(r.Members), r.radii())) * float64(len(r.centers)-at)
	}
	return count
}

// trial changes the solution, and reports whether it is then an answer.
func (r *Repair) trial(g *guesser, leaders int) bool {
	s, balls := &r.solution, make([][]int32, leaders)
	var chosen []int
	for at := range balls {
		chosen = append(chosen, r.guessLeader(g, chosen))
		leader := int(r.leaders[chosen[at]])
		ball, radius := r.guessBall(g, leader)
		if len(ball) == 0 {
			return false
		}
		balls[at] = ball
		r.openDummy(r.dummy(at), radius)
	}
	for range balls {
		s.Close(r.guessRemoval(g))
	}
	return r.fillBalls(balls)
}

func (r *Repair) dummy(ball int) int32 { return int32(len(r.Lists) + ball) }

// guessLeader draws a client in proportion to its cost. Leaders that lie far apart make
// swaps that are each no better alone, so half of the later ones are drawn near the first.
func (r *Repair) guessLeader(g *guesser, earlier []int) int {
	from := 0
	if len(earlier) > 0 && g.random == nil {
		from = earlier[len(earlier)-1] // their order does not matter
	}
	return from + g.choose(len(r.leaders)-from, func(random *rand.Rand) int {
		if len(earlier) > 0 && random.IntN(2) == 0 {
			const tries = 3
			var near []int32
			if owner, _, _ := r.solution.Service(int(r.leaders[earlier[0]])); owner != none {
				near = r.lists[owner].Clients
			}
			best, highest := -1, 0.0
			for range min(tries, len(near)) {
				j := near[random.IntN(len(near))]
				at, isLeader := slices.BinarySearch(r.leaders, j)
				_, nearest, _ := r.solution.Service(int(j))
				if cost := float64(r.Goal.Weight[j] * nearest); isLeader && cost > highest {
					best, highest = at, cost
				}
			}
			if best >= 0 {
				return best
			}
		}
		return core.DrawByShare(random, r.totals)
	})
}

// The menu of radii falls from twice the leader's distance to a sixteenth of it.
func (r *Repair) ratio() float64 { return 1 + min(max(r.Epsilon, 0.01), 1) }
func (r *Repair) radii() int     { return 1 + int(math.Log(32)/math.Log(r.ratio())) }

func (r *Repair) distance(cost float32) float64 {
	if r.Squared {
		return math.Sqrt(float64(cost))
	}
	return float64(cost)
}

// guessBall returns the closed members in a ball round a leader, and its radius. Of the
// radii that give one ball, the smallest stands for all.
func (r *Repair) guessBall(g *guesser, leader int) (ball []int32, radius float64) {
	const entriesPerCost = 8
	r.work += entriesPerCost * len(r.Members)
	nearest := layout.Infinity
	for at, i := range r.Members {
		r.row[at] = r.Costs.At(leader, int(i))
	}
	for _, at := range r.centers {
		nearest = min(nearest, r.row[at])
	}
	radius = 2 * r.distance(min(nearest, r.Penalty[leader]))
	var distances []float64
	for at, cost := range r.row {
		if cost <= 4*nearest && r.distance(cost) <= radius && !slices.Contains(r.centers, int32(at)) {
			ball, distances = append(ball, int32(at)), append(distances, r.distance(cost))
		}
	}
	slices.Sort(distances)
	var menu []float64
	for step, last := 0, -1; step < r.radii(); step, radius = step+1, radius/r.ratio() {
		inside, _ := slices.BinarySearch(distances, math.Nextafter(radius, math.Inf(1)))
		if inside == last {
			menu[len(menu)-1] = radius
		} else if inside > 0 {
			menu, last = append(menu, radius), inside
		}
	}
	if len(menu) == 0 {
		return nil, 0
	}
	radius = menu[g.choose(len(menu), func(random *rand.Rand) int { return random.IntN(len(menu)) })]
	return slices.DeleteFunc(ball, func(at int32) bool { return r.distance(r.row[at]) > radius }), radius
}

// openDummy stands in for a ball's centre, at the distance to the leader plus the radius.
// Clients need not be candidates, so the way to the leader leads through its nearest one.
func (r *Repair) openDummy(dummy int32, radius float64) {
	via := slices.Index(r.row, slices.Min(r.row))
	list, from := &r.lists[dummy], r.Lists[via]
	list.Clients, list.Costs = list.Clients[:0], list.Costs[:0]
	for at, j := range from.Clients {
		cost := r.distance(from.Costs[at]) + r.distance(r.row[via]) + radius
		if r.Squared {
			cost *= cost
		}
		if cost < float64(r.Radius[j]) {
			list.Clients, list.Costs = append(list.Clients, j), append(list.Costs, float32(cost))
		}
	}
	r.solution.Open(dummy)
}

// guessRemoval favours the centres whose clients the dummies and the rest serve cheaply.
// It draws among those near the dummies, and a few others.
func (r *Repair) guessRemoval(g *guesser) int32 {
	s := &r.solution
	open := slices.DeleteFunc(slices.Clone(r.centers[len(r.Goal.Fixed):]), func(i int32) bool { return !s.IsOpen(i) })
	return open[g.choose(len(open), func(random *rand.Rand) int {
		const favourites = 8
		savings := make([]float64, len(open))
		for at, i := range open {
			savings[at] = -s.Loss(i)
		}
		if near := r.lists[r.dummy(0)].Clients; len(near) > 0 && random.IntN(2) == 0 {
			owner, _, _ := s.Service(int(near[random.IntN(len(near))]))
			if at := slices.Index(open, owner); at >= 0 {
				return at
			}
		}
		cheapest := core.Descending(core.Highest(savings, favourites), savings)
		return int(cheapest[min(random.IntN(len(cheapest)), random.IntN(len(cheapest)))])
	})]
}

// fillBalls replaces each dummy by a candidate of its ball. The saving is monotone and
// submodular, so the greedy choice under this partition gets half of the most; one more
// turn lets each ball choose again beside the others' choices.
func (r *Repair) fillBalls(balls [][]int32) bool {
	s, chosen := &r.solution, layout.Filled[int32](len(balls), none)
	for range balls {
		ball, candidate, most := -1, int32(none), math.Inf(-1)
		for at := range balls {
			if chosen[at] == none {
				if i, gain := r.bestOf(balls[at]); gain > most {
					ball, candidate, most = at, i, gain
				}
			}
		}
		if ball < 0 {
			return false
		}
		s.Open(candidate)
		s.Close(r.dummy(ball))
		chosen[ball] = candidate
	}
	for at, ball := range balls {
		s.Close(chosen[at])
		candidate, _ := r.bestOf(ball)
		s.Open(candidate)
	}
	return true
}

// bestOf returns the closed candidate of a ball that saves most, or none and −Inf.
func (r *Repair) bestOf(ball []int32) (best int32, most float64) {
	best, most = none, math.Inf(-1)
	for _, i := range ball {
		if !r.solution.IsOpen(i) {
			r.work += len(r.Lists[i].Clients)
			if gain := r.solution.Gain(i); gain > most {
				best, most = i, gain
			}
		}
	}
	return best, most
}

// A guesser makes a trial's choices: at random, or else every combination in turn.
type guesser struct {
	random *rand.Rand // nil while it enumerates
	// path holds the enumeration's choices, and options how many each had.
	path, options []int
	depth         int
}

// choose returns one of count options. A random choice is up to draw.
func (g *guesser) choose(count int, draw func(*rand.Rand) int) int {
	if g.random != nil {
		return draw(g.random)
	}
	if g.depth == len(g.path) {
		g.path, g.options = append(g.path, 0), append(g.options, count)
	}
	g.depth++
	return g.path[g.depth-1]
}

// next moves to the next combination, and reports whether there is one.
func (g *guesser) next() bool {
	g.depth = 0
	for last := len(g.path) - 1; last >= 0; last-- {
		g.path[last]++
		if g.path[last] < g.options[last] {
			return true
		}
		g.path, g.options = g.path[:last], g.options[:last]
	}
	return false
}
