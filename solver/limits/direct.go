package limits

import (
	"cmp"
	"math"
	"slices"

	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/limits/loads"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/noanswer"
)

// largestFirst returns the clients by falling demand.
func (p *problem) largestFirst() []int32 {
	clients := layout.Sequence(len(p.Demand))
	slices.SortStableFunc(clients, func(x, y int32) int { return cmp.Compare(p.Demand[y], p.Demand[x]) })
	return clients
}

// fillGreedily gives each client its cheapest centre with room, in one pass that nothing stops.
// Once the demand left is needed for least loads, it goes only where they are not met.
func (p *problem) fillGreedily(centers []int32) *assignment {
	labels, filled := slices.Repeat([]int{-1}, len(p.Demand)), make([]float64, len(centers))
	left, wanted := p.Total, 0.0
	for _, i := range centers {
		wanted += p.Least[i]
	}
	for _, j := range p.largestFirst() {
		demand, lowest := p.Demand[j], math.Inf(1)
		left -= demand
		for at, i := range centers {
			helps := min(demand, max(p.Least[i]-filled[at], 0))
			if filled[at]+demand > p.Most[i] || left < wanted-helps && helps == 0 && demand > 0 {
				continue
			}
			if cost := p.pays(int(j), i); cost < lowest {
				labels[j], lowest = at, cost
			}
		}
		if at := labels[j]; at >= 0 {
			wanted -= min(demand, max(p.Least[centers[at]]-filled[at], 0))
			filled[at] += demand
		}
	}
	return p.assignmentOf(model.Answer{Centers: centers, Labels: labels})
}

// An enumeration tries every way to place the clients of a tiny problem, depth first.
type enumeration struct {
	*problem
	clients []int32
	costs   [][]float64 // by position in clients, and then by candidate
	// demand, least and most are as they were given, with the slack. Rounded ones could hide an answer.
	demand, least, most []float64
	// lowest and demandLeft sum the clients from a position on.
	lowest, demandLeft []float64

	choice  []int32 // by position in clients: a candidate, or −1
	loads   []float64
	members []int // per candidate; a fixed one counts one more
	open    int
	nodes   int

	best     *assignment
	bestCost float64
}

// tryAll offers the best answer of a tiny problem. If it ends within its budget and finds none, it says so.
func (s *search) tryAll() error {
	const mostClients, mostCandidates, nodes = 24, 24, 300_000
	clients, candidates := len(s.Demand), len(s.Most)
	if clients > mostClients || candidates > mostCandidates {
		return nil
	}
	e := &enumeration{
		problem: s.problem, clients: s.largestFirst(), costs: make([][]float64, clients), nodes: nodes, bestCost: math.Inf(1),
		lowest: make([]float64, clients+1), demandLeft: make([]float64, clients+1),
		choice: make([]int32, clients), loads: make([]float64, candidates), members: make([]int, candidates),
	}
	e.demand = s.Demand
	if s.limits.OnLoads() {
		e.demand = s.limits.Demand
	}
	for i := range int32(candidates) {
		least, most := loads.Range(s.limits, i, s.slack)
		e.least = append(e.least, least)
		e.most = append(e.most, most)
	}
	for at, j := range slices.Backward(e.clients) {
		for i := range int32(candidates) {
			e.costs[at] = append(e.costs[at], s.pays(int(j), i))
		}
		if s.limits.Outliers == 0 {
			e.lowest[at] = e.lowest[at+1] + slices.Min(e.costs[at])
		}
		e.demandLeft[at] = e.demandLeft[at+1] + e.demand[j]
	}
	opening := 0.0
	for _, i := range s.task.Fixed {
		e.members[i]++
		e.open++
		opening += s.opening(i)
	}
	if s.best.score.Breach == 0 {
		e.bestCost = s.best.score.Cost
	} else {
		e.nodes *= 20
	}
	e.place(0, s.limits.Outliers, opening)
	if e.best != nil {
		s.offer(e.best)
	} else if e.nodes > 0 && s.best.score.Breach > 0 {
		return noanswer.BySearch()
	}
	return nil
}

// place tries each centre for the client at a position, given the cost so far.
func (e *enumeration) place(at, outliers int, cost float64) {
	e.nodes--
	if e.nodes%4096 == 0 && e.task.Machine.Team.Stopped() {
		e.nodes = 0
	}
	wanted := 0.0
	for i, count := range e.members {
		if count > 0 {
			wanted += max(e.least[i]-e.loads[i], 0)
		}
	}
	if e.nodes <= 0 || cost+e.lowest[at] >= e.bestCost || wanted > e.demandLeft[at] {
		return
	}
	if at == len(e.clients) {
		e.complete()
		return
	}
	demand := e.demand[e.clients[at]]
	for i, pays := range e.costs[at] {
		opens := e.members[i] == 0
		if e.loads[i]+demand > e.most[i] || opens && e.task.K > 0 && e.open == e.task.K {
			continue
		}
		open, load := e.open, e.loads[i]
		if opens {
			pays += e.opening(int32(i))
			e.open++
		}
		e.choice[at] = int32(i)
		e.loads[i] += demand
		e.members[i]++
		e.place(at+1, outliers, cost+pays)
		e.members[i]--
		e.loads[i] = load
		e.open = open
	}
	if outliers > 0 {
		e.choice[at] = -1
		e.place(at+1, outliers-1, cost)
	}
}

// complete adds centres without clients until there are k, and keeps the assignment if that succeeds.
func (e *enumeration) complete() {
	var centers []int32
	empty := e.task.K - e.open
	for i, count := range e.members {
		if count > 0 {
			centers = append(centers, int32(i))
		} else if empty > 0 && e.least[i] == 0 {
			centers = append(centers, int32(i))
			empty--
		}
	}
	if empty > 0 {
		return
	}
	labels := make([]int, len(e.clients))
	for at, j := range e.clients {
		labels[j] = slices.Index(centers, e.choice[at])
	}
	e.best = e.assignmentOf(model.Answer{Centers: centers, Labels: labels})
	e.bestCost = e.best.score.Cost
}
