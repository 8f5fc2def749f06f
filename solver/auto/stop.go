package auto

import (
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/search"
)

// An action is what the search does after pricing.
type action int

const (
	goOn action = iota
	endNow
	endAfterRound
	endAfterSettling
	endAfterLongAscent
)

// A stopper follows the distance from cost to bound, round by round, and says when to stop.
type stopper struct {
	plan   model.Plan
	factor float64 // the paper's; the search tries harder while it is unproven

	distances []float64
	mark      float64 // the last distance that counted as progress
	idle      int     // rounds since then
}

// decide takes in a round. listBound is the bound as far as the working set can tell.
// The reason counts only if the action ends the search.
func (s *stopper) decide(round int, best *search.Best, listBound float64) (model.Stop, action) {
	plan, bound := s.plan, best.Dual.Bound
	s.record(best.Cost - bound)
	factorProven := best.Within(s.factor - 1)
	mayStop := round >= plan.LeastRounds
	const idleRoundsToGiveUp = 3
	isUseful := plan.UsefulGap == 0 || best.Within(plan.UsefulGap) || s.idle >= idleRoundsToGiveUp
	switch {
	case best.Within(model.ClosedGap), mayStop && best.Within(plan.Gap/8), plan.GapIsGiven && best.Within(plan.Gap):
		return model.GapMet, endNow
	case mayStop && best.Within(plan.Gap):
		return model.GapMet, endAfterRound
	case round >= plan.MostRounds && factorProven && isUseful:
		return model.Spent, endAfterRound
	case s.idle >= plan.Patience && (factorProven || s.idle >= 4*plan.Patience):
		return model.Stalled, endAfterLongAscent
	case plan.GivesUpEarly && best.Within(search.WideGap) && s.hopeless(plan.Gap*bound, listBound-bound):
		return model.Stalled, endAfterSettling
	}
	return model.Spent, goOn
}

func (s *stopper) record(distance float64) {
	s.idle++
	if len(s.distances) == 0 || distance < s.mark*(1-s.plan.LeastProgress) {
		s.mark = distance
		s.idle = 0
	}
	s.distances = append(s.distances, distance)
}

// hopeless reports whether the distance will stay above allowed. It has almost stopped
// falling, and unpriced, which is what the working set promises beyond the bound, is too little as well.
func (s *stopper) hopeless(allowed, unpriced float64) bool {
	last := len(s.distances) - 1
	missing := s.distances[last] - allowed
	return last >= 2 && s.distances[last-1]-s.distances[last] < 0.1*missing && unpriced < 0.4*missing
}
