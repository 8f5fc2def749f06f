package core

import (
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
)

// FitGoal gives the solution a valid number of centres.
func (s *Solution) FitGoal(candidates []int32) {
	if s.goal.K > 0 {
		s.Fit(s.goal.K, candidates)
	} else if len(s.centers) == 0 {
		s.Fit(1, candidates)
	}
}

// Fit drops the centres that are missed least, or adds those of the candidates that
// save most, until there are count of them or no candidate is left.
func (s *Solution) Fit(count int, candidates []int32) {
	// Where many centres tie for every client, closing each would walk them all.
	const manyLinks = 64
	if len(s.centers) > count && len(s.links) > manyLinks*len(s.clients) {
		s.Set(pick.At(s.centers, Highest(pick.At(s.loss, s.centers), count)))
	}
	for len(s.centers) > count {
		s.Close(s.cheapest.lowest())
	}
	if len(s.centers) == count {
		return
	}
	// Savings only fall as centres open, so an old one is an upper bound.
	waiting := Queue(layout.Temporary[Event](s.Team, len(candidates))[:0])
	for _, i := range candidates {
		if !s.IsOpen(i) {
			waiting = append(waiting, Event{-s.Gain(i), i, len(s.centers)})
		}
	}
	waiting.arrange()
	for len(s.centers) < count && len(waiting) > 0 {
		if next := &waiting[0]; next.Stamp == len(s.centers) {
			s.Open(next.Candidate)
			waiting.Drop()
		} else {
			waiting.Postpone(-s.Gain(next.Candidate), len(s.centers))
		}
	}
}

// Gain returns what opening a candidate would save, net of its opening cost.
func (s *Solution) Gain(i int32) (gain float64) {
	list := s.lists[i]
	for at, j := range list.Clients {
		c := &s.clients[j]
		gain += float64(c.Weight * (fromBits(c.Nearest) - fromBits(min(costBits(list.Costs[at]), c.Nearest))))
	}
	return gain - s.goal.OpeningCost(i)
}
