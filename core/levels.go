package core

import (
	"slices"

	"github.com/dualfit/dualfit/internal/pick"
)

// Levels returns a first dual point for a good solution, and a scale for each
// client's steps from it.
//
// At an optimum every centre collects the same in bids, or its own opening cost. So each
// client's level lies between its two lowest costs, at the share of the way that makes
// this true of its centre. A fixed share would give clusters that lie far apart
// levels so high that float32 loses their costs.
func (s *Solution) Levels() (level, scale []float32) {
	missed, mass := make([]float64, len(s.loss)), make([]float64, len(s.loss))
	dearest := 0.0
	for j := range s.clients {
		c := &s.clients[j]
		dearest = max(dearest, float64(c.Weight*fromBits(c.Nearest)))
		missed[c.Owner] += gap(c)
		mass[c.Owner] += float64(c.Weight)
	}
	losses := pick.At(missed, s.centers)
	slices.Sort(losses)
	cost := s.Cost()
	cutoff := min(losses[len(losses)/2]/2, cost/float64(len(s.centers)))
	// Where most clients are centres, one more would save far more than the average.
	cutoff = max(cutoff, min(dearest, losses[0]))
	if cutoff == 0 {
		cutoff = cost / float64(4*len(s.centers))
	}
	level, scale = make([]float32, len(s.clients)), make([]float32, len(s.clients))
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
