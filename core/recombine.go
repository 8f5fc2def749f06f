package core

import (
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/layout"
)

// Recombine replaces the solution by the best parts of itself and a rival.
//
// Join two centres that only one side has whenever a client uses one on each side.
// The groups that result share no client, so each can be taken from either side on its
// own. The result may have the wrong number of centres, which Fit mends.
// It reports whether the solution changed.
func (s *Solution) Recombine(rival []int32) (changed bool) {
	if s.Is(rival) {
		return false
	}
	s.earlier = layout.Resize(s.Team, s.earlier, len(s.clients))
	copy(s.earlier, s.clients)
	own, ownService := slices.Clone(s.centers), s.earlier
	side := layout.Temporary[int8](s.Team, len(s.loss)) // +1 for own centres alone, −1 for the rival's
	for _, i := range own {
		side[i]++
	}
	s.Set(rival)
	for _, i := range s.centers {
		side[i]--
	}
	group := layout.Sequence(len(side))
	root := func(i int32) int32 {
		for ; group[i] != i; i = group[i] {
			group[i] = group[group[i]]
		}
		return i
	}
	for j, c := range s.clients {
		if a := ownService[j].Owner; side[a] != 0 && side[c.Owner] != 0 {
			group[root(a)] = root(c.Owner)
		}
	}
	// What each group saves, and how many centres it adds, if taken from the own side.
	saving := layout.Temporary[float64](s.Team, len(side))
	adds := layout.Temporary[int32](s.Team, len(side))
	for j, c := range s.clients {
		at := c.Owner
		if side[at] == 0 {
			at = ownService[j].Owner
		}
		saving[root(at)] += float64(c.Weight * (fromBits(c.Nearest) - fromBits(ownService[j].Nearest)))
	}
	var groups []int32
	for i := range int32(len(s.lists)) {
		if side[i] != 0 {
			adds[root(i)] += int32(side[i])
			saving[root(i)] -= float64(float64(side[i]) * s.goal.OpeningCost(i))
			if root(i) == i {
				groups = append(groups, i)
			}
		}
	}
	taken := s.takeGroups(Descending(groups, saving), saving, adds)
	var centers []int32
	for _, i := range slices.Concat(s.centers, own) {
		if side[i] == 0 || taken[root(i)] == (side[i] > 0) {
			centers = append(centers, i)
		}
	}
	if !s.Is(centers) {
		s.Set(centers)
	}
	return !s.Is(own)
}

// takeGroups chooses among groups, best first. With K set, one that adds centres is
// paired with one that drops as many. Ties are taken, so that the search can cross a plateau.
func (s *Solution) takeGroups(groups []int32, saving []float64, adds []int32) []bool {
	taken, byAdds := make([]bool, len(saving)), map[int32][]int32{}
	for _, g := range groups {
		if adds[g] == 0 || s.goal.K == 0 {
			taken[g] = saving[g] >= 0
		} else {
			byAdds[adds[g]] = append(byAdds[adds[g]], g)
		}
	}
	for count, more := range byAdds {
		fewer := byAdds[-count]
		for at := 0; at < min(len(more), len(fewer)) && saving[more[at]]+saving[fewer[at]] >= 0; at++ {
			taken[more[at]], taken[fewer[at]] = true, true
		}
	}
	return taken
}

// Shake restarts the search near the solution a few times: it forces in some candidates
// that the ascent uses, improves that, and keeps the parts that came out better.
func (s *Solution) Shake(machine layout.Machine, random *rand.Rand, candidates []int32, usage []float64) {
	const shakes = 10
	for range shakes {
		kept, cost := slices.Clone(s.centers), s.Cost()
		share := 0.1 + float64(0.6*random.Float64())
		for _, i := range candidates {
			if !s.IsOpen(i) && random.Float64() < share*(usage[i]+0.02) {
				s.Force(i)
			}
		}
		s.Improve(machine, candidates, 20)
		s.Recombine(kept)
		if s.Cost() > cost {
			s.Set(kept)
		}
	}
}
