package core

import (
	"slices"

	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
)

// Levels returns a first dual point for a good solution, and a scale for each
// client's steps from it.
//
// At an optimum every centre collects the same in bids, or its own opening cost. So each
// client's level lies between its two lowest costs, at the share of the way that makes
// this true of its centre. A fixed share would give clusters that lie far apart
// levels so high that float32 loses their costs.
//
// worth is what one more centre is known to save, or 0.
func (s *Solution) Levels(worth float64) (level, scale []float32) {
	missed := layout.Temporary[float64](s.Team, len(s.loss))
	mass := layout.Temporary[float64](s.Team, len(s.loss))
	for j := range s.clients {
		c := &s.clients[j]
		worth = max(worth, float64(c.Weight*fromBits(c.Nearest)))
		missed[c.Owner] += gap(c)
		mass[c.Owner] += float64(c.Weight)
	}
	losses := pick.At(missed, s.centers)
	slices.Sort(losses)
	cost := s.Cost()
	cutoff := min(losses[len(losses)/2]/2, cost/float64(len(s.centers)))
	// One more centre saves far more than the average where most clients are centres, or where
	// clusters lie far apart and some have none.
	cutoff = max(cutoff, min(worth, losses[0]))
	if cutoff == 0 {
		cutoff = cost / float64(4*len(s.centers))
	}
	level = layout.Temporary[float32](s.Team, len(s.clients))
	scale = layout.Temporary[float32](s.Team, len(s.clients))
	for j := range s.clients {
		c := &s.clients[j]
		nearest, second := float64(fromBits(c.Nearest)), float64(fromBits(c.Second))
		if c.Owner == s.nobody() || c.Weight == 0 {
			level[j], scale[j] = float32(nearest), float32(nearest/4)
			continue
		}
		collects := cutoff
		if s.goal.K == 0 {
			collects = s.goal.OpeningCost(c.Owner)
		}
		share := 1.0
		if missed[c.Owner] > collects {
			share = collects / missed[c.Owner]
		}
		level[j] = float32(nearest + float64(share*(second-nearest)))
		scale[j] = float32(min(max(collects, cutoff)/(2*mass[c.Owner])+float64(0.15*float64(level[j])), MaxLevel))
	}
	return level, scale
}

// Nearest returns each client's lowest cost. At these levels, a candidate's bid sum is what opening it would save.
func (s *Solution) Nearest() []float32 {
	nearest := layout.Temporary[float32](s.Team, len(s.clients))
	for j := range nearest {
		nearest[j] = fromBits(s.clients[j].Nearest)
	}
	return nearest
}
