package core

import (
	"slices"

	"github.com/dualfit/dualfit/layout"
)

// A Cloud is weighted points in Euclidean space. All its numbers are finite.
type Cloud struct {
	Coordinates []float64 // one point after another
	Dims        int
	Weights     []float64 // none negative; nil means all 1
}

func (c *Cloud) count() int { return len(c.Coordinates) / c.Dims }

func (c *Cloud) point(j int) []float64 { return c.Coordinates[j*c.Dims:][:c.Dims] }

// Centroids are k centres that may lie anywhere.
type Centroids struct {
	Coordinates []float64 // one centre after another
	Labels      []int     // each point's nearest centre, the lowest on ties
	Cost        float64   // the weighted sum of squared distances
}

// A freeBudget is the work that an effort allows.
type freeBudget struct {
	descents int // at the end, each of up to mostPasses and a Lloyd step
}

var freeBudgets = [...]freeBudget{{descents: 2}, {descents: 6}, {descents: 20}}

// FreeCentres is weighted k-means from the k distinct points in start, at effort 0
// (fast), 1 (standard) or 2 (thorough). The answer costs no more than the start, and
// has an empty cluster only if there are fewer than k distinct points. Once the team
// is stopped, it returns after at most two more labellings of the points.
func FreeCentres(machine layout.Machine, cloud Cloud, start []int32, effort int, seed uint64) Centroids {
	budget, frame := freeBudgets[effort], newFrame(cloud)
	search := freeSearch{frame: frame, clustering: newClustering(machine, frame.scaled, start)}
	search.lloydStep()
	for range budget.descents {
		moved := search.clustering.settle(0)
		if gained := search.lloydStep(); !moved && !gained || machine.Team.Stopped() {
			break
		}
	}
	return frame.export(search.best)
}

// A labelling is centres with every point's nearest, in the units of a frame.
type labelling struct {
	centres []float64
	labels  []int32
	squares []float64 // each point's squared distance to its centre
	cost    float64
}

// A freeSearch changes a clustering by estimates and keeps the best that it has measured.
type freeSearch struct {
	frame      frame
	clustering *clustering
	best       labelling
}

// lloydStep gives every point to its nearest centre, keeps that answer if it is the
// best so far, and moves the centres to the means.
func (s *freeSearch) lloydStep() (gained bool) {
	c := s.clustering
	s.frame.snap(c.centres)
	squares := c.relabel()
	c.fillEmpty(squares)
	cost := weightedSum(c.Weights, squares)
	if gained = s.best.centres == nil || cost < s.best.cost; gained {
		s.best = labelling{slices.Clone(c.centres), slices.Clone(c.labels), squares, cost}
	}
	c.recentre()
	return gained
}

func weightedSum(weights, values []float64) (sum float64) {
	for j, value := range values {
		sum += float64(weights[j] * value)
	}
	return sum
}
