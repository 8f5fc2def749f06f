package core

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A Solution is a set of centres among candidates that have near lists, with what
// local search needs to know of it. A client that no centre lists pays its penalty.
type Solution struct {
	// Team, if it is set, lends its temporary memory.
	Team *team.Team

	lists   []kernels.List
	goal    Goal
	penalty []float32
	centers []int32
	place   []int32 // a candidate's position in centers, or -1
	clients []kernels.Service
	// Each client has a chain of the centres that list it.
	head  []int32
	links []link
	free  int32
	// loss is what closing a centre would cost, net of its opening cost. The entry after the
	// last candidate stands for nobody, and absorbs what concerns unserved clients.
	loss     []float64
	cheapest tournament
	scratch  []moveScratch     // one per worker
	moves    []move            // scratch space for Improve
	earlier  []kernels.Service // and for Recombine
}

type link struct {
	center, next int32
	cost         uint32
}

const none = -1

// costBits clears the sign of a −0.
func costBits(cost float32) uint32 { return math.Float32bits(cost) &^ (1 << 31) }

func fromBits(bits uint32) float32 { return math.Float32frombits(bits) }

// gap returns weight·(second − nearest).
func gap(c *kernels.Service) float64 {
	return float64(c.Weight * (fromBits(c.Second) - fromBits(c.Nearest)))
}

// Bind empties the solution and points it at lists, whose costs lie below the penalties.
func (s *Solution) Bind(lists []kernels.List, goal Goal, penalty []float32) {
	s.lists, s.goal, s.penalty = lists, goal, penalty
	s.place = layout.Resize(s.Team, s.place, len(lists))
	s.loss = layout.Resize(s.Team, s.loss, len(lists)+1)
	s.clients = layout.Resize(s.Team, s.clients, len(penalty))
	s.head = layout.Resize(s.Team, s.head, len(penalty))
	if s.links == nil {
		s.links = layout.Temporary[link](s.Team, 8*len(penalty))[:0]
	}
	s.centers = s.centers[:0]
}

// Set makes the given candidates, and the fixed ones, the centres.
func (s *Solution) Set(centers []int32) {
	s.centers, s.links, s.free = s.centers[:0], s.links[:0], none
	for i := range s.place {
		s.place[i] = none
	}
	for j, penalty := range s.penalty {
		bits := costBits(penalty)
		s.clients[j], s.head[j] = kernels.Service{Nearest: bits, Second: bits, Owner: s.nobody(), Weight: s.goal.Weight[j]}, none
	}
	for _, group := range [][]int32{s.goal.Fixed, centers} {
		for _, i := range group {
			if s.place[i] == none {
				s.link(i)
			}
		}
	}
	s.recount()
}

func (s *Solution) nobody() int32 { return int32(len(s.lists)) }

// Is reports whether the centres are exactly these, none of which repeats.
func (s *Solution) Is(centers []int32) bool {
	return len(centers) > 0 && len(centers) == len(s.centers) && !slices.ContainsFunc(centers, func(i int32) bool { return !s.IsOpen(i) })
}

// Centers returns the centres, in a slice that the next change overwrites.
func (s *Solution) Centers() []int32 { return s.centers }

// IsOpen reports whether a candidate is a centre.
func (s *Solution) IsOpen(candidate int32) bool { return s.place[candidate] != none }

// Service returns a client's nearest centre, or -1 if it pays its penalty, and its two lowest costs.
func (s *Solution) Service(client int) (center int32, nearest, second float32) {
	c := s.clients[client]
	center = c.Owner
	if center == s.nobody() {
		center = none
	}
	return center, fromBits(c.Nearest), fromBits(c.Second)
}

// Loss returns what closing a centre would add to the cost.
func (s *Solution) Loss(center int32) float64 { return s.loss[center] }

// Cost returns the cost with penalties.
func (s *Solution) Cost() (cost float64) {
	for _, c := range s.clients {
		cost += float64(float64(c.Weight) * float64(fromBits(c.Nearest)))
	}
	for _, i := range s.centers {
		cost += s.goal.OpeningCost(i)
	}
	return cost
}

// recount computes the losses afresh, which clears the drift of their updates.
func (s *Solution) recount() {
	for i := range s.loss {
		s.loss[i] = math.Inf(1)
	}
	for _, i := range s.centers {
		s.loss[i] = -s.goal.OpeningCost(i)
	}
	for _, i := range s.goal.Fixed {
		s.loss[i] = math.Inf(1)
	}
	for j := range s.clients {
		s.loss[s.clients[j].Owner] += gap(&s.clients[j])
	}
	s.cheapest.reset(s.loss)
}

// link opens a candidate and leaves the losses to recount.
func (s *Solution) link(i int32) {
	s.place[i], s.centers = int32(len(s.centers)), append(s.centers, i)
	list := s.lists[i]
	first := len(s.links) // no link is free, so the new ones lie in a row
	s.links = slices.Grow(s.links, len(list.Clients))[:first+len(list.Clients)]
	links, costs := s.links[first:], list.Costs[:len(list.Clients)]
	head, clients := s.head, s.clients
	for at, j := range list.Clients {
		cost := costBits(costs[at])
		links[at] = link{i, head[j], cost}
		head[j] = int32(first + at)
		meet(&clients[j], i, cost)
	}
}

// meet shows a client one more centre.
func meet(c *kernels.Service, center int32, cost uint32) {
	owner := c.Owner
	if cost < c.Nearest {
		owner = center
	}
	c.Nearest, c.Second, c.Owner = min(c.Nearest, cost), min(c.Second, max(c.Nearest, cost)), owner
}

func (s *Solution) chain(j, center int32, cost uint32) {
	at := s.free
	if at == none {
		at, s.links = int32(len(s.links)), append(s.links, link{})
	} else {
		s.free = s.links[at].next
	}
	s.links[at], s.head[j] = link{center, s.head[j], cost}, at
}

// account adds a client's part to its centre's loss, or with sign −1 takes it away.
func (s *Solution) account(c *kernels.Service, sign float64) {
	s.loss[c.Owner] += float64(sign * gap(c))
	s.cheapest.touch(c.Owner)
}

// Open adds a centre.
func (s *Solution) Open(i int32) {
	s.place[i], s.centers = int32(len(s.centers)), append(s.centers, i)
	s.loss[i] = -s.goal.OpeningCost(i)
	s.cheapest.touch(i)
	list := s.lists[i]
	for at, j := range list.Clients {
		cost, c := costBits(list.Costs[at]), &s.clients[j]
		s.chain(j, i, cost)
		if cost < c.Second {
			s.account(c, -1)
			meet(c, i, cost)
			s.account(c, 1)
		}
	}
}

// Close removes a centre.
func (s *Solution) Close(i int32) {
	last := s.centers[len(s.centers)-1]
	s.centers[s.place[i]], s.place[last] = last, s.place[i]
	s.centers, s.place[i] = s.centers[:len(s.centers)-1], none
	list := s.lists[i]
	for at, j := range list.Clients {
		to := &s.head[j]
		for s.links[*to].center != i {
			to = &s.links[*to].next
		}
		gone := *to
		*to, s.links[gone].next, s.free = s.links[gone].next, s.free, gone

		if c := &s.clients[j]; costBits(list.Costs[at]) <= c.Second {
			s.account(c, -1)
			c.Nearest, c.Owner = costBits(s.penalty[j]), s.nobody()
			c.Second = c.Nearest
			for next := s.head[j]; next != none; next = s.links[next].next {
				meet(c, s.links[next].center, s.links[next].cost)
			}
			s.account(c, 1)
		}
	}
	s.loss[i] = math.Inf(1)
	s.cheapest.touch(i)
}
