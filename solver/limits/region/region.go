// Package region improves a few neighbouring clusters under limits on their loads, by
// iterated local search on a dense table of costs. A trial disturbs the answer, lets loads pass
// their limits at a low fine, and then raises the fines until they fit again.
//
// It is an implementation detail of package dualfit and may change.
package region

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A Problem is small enough to hold every cost.
type Problem struct {
	Sites  []Site
	Demand []float64 // per client; sums of them must be exact
	// Outliers is the number of clients that may go unserved.
	Outliers int
	// AnyCount lets the number of centres change.
	AnyCount bool
}

// A Site is a candidate.
type Site struct {
	// Costs holds what each client pays here, weight included, or +Inf.
	Costs       []float64
	Opening     float64
	Least, Most float64 // the limits on its load
	Fixed       bool
}

// An Answer may break limits. Its Score says by how much.
type Answer struct {
	Centers  []int32   // sites
	Members  [][]int32 // the clients of each centre
	Unserved []int32
	Score    Score
}

// A Score ranks answers: first by how far they break the limits, and then by cost.
type Score struct{ Breach, Cost float64 }

// Beats reports whether a score is better than another by more than rounding.
func (s Score) Beats(other Score) bool {
	if s.Breach != other.Breach {
		return s.Breach < other.Breach
	}
	return s.Cost < other.Cost*(1-1e-12)
}

// Improve searches from start until the work is spent, which is counted in costs read. It returns
// the best answer that it met, and the score of start.
func Improve(p *Problem, start Answer, work int, random *rand.Rand, stopped func() bool) (best Answer, before Score) {
	s := newSearch(p, start, random)
	best = s.answer()
	before = best.Score
	current := before
	// Early trials may make the answer worse by about what a few clients pay.
	const firstHeat = 1.0
	size := float64(len(p.Demand)) / float64(len(start.Centers))
	heat := firstHeat * s.typicalCost * math.Sqrt(size)
	for trial := 0; s.work < work && (trial%16 != 0 || !stopped()); trial++ {
		left := 1 - float64(s.work)/float64(work)
		allowed := current.Cost + float64(heat*left*random.Float64()*random.Float64())
		if current.Breach > 0 {
			allowed = math.Inf(1)
		}
		s.beginTrial()
		if trial == 0 {
			s.wakeAll()
		} else {
			s.disturb()
		}
		score, finished := s.squeeze(allowed)
		if !finished || score.Breach > current.Breach {
			s.undoTrial()
			continue
		}
		current = score
		if score.Beats(best.Score) {
			best = s.answer()
		}
	}
	return best, before
}

// squeeze descends, and raises the fines of the clusters that break a limit, until none does.
// It gives up once cost and fines pass what is allowed, as higher fines seldom bring them down.
func (s *search) squeeze(allowed float64) (score Score, finished bool) {
	const mostRaises, raise = 24, 2.0
	for raises := 0; ; raises++ {
		s.descend()
		score, fines := s.score()
		if score.Cost+fines > allowed {
			return score, false
		}
		if score.Breach == 0 || raises == mostRaises {
			return score, true
		}
		for _, c := range s.clusters {
			if c.breach(c.load) > 0 {
				c.fine *= raise
				s.wake(c)
			}
		}
	}
}

func (s *search) answer() Answer {
	a := Answer{Unserved: slices.Clone(s.unserved.members)}
	a.Score, _ = s.score()
	for _, c := range s.clusters {
		if c.site >= 0 {
			a.Centers = append(a.Centers, c.site)
			a.Members = append(a.Members, slices.Clone(c.members))
		}
	}
	return a
}
