// Package kmeans moves centres off the points: weighted k-means by Lloyd steps, single-point
// moves and the relocation of whole centres.
//
// It is an implementation detail of package dualfit and may change.
package kmeans

import (
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
)

// none stands for no point or cluster.
const none = -1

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

// A Budget is the work that Solve may do.
type Budget struct {
	Rounds   int     // of relocation, each with new patches
	Trials   int     // per patch and round
	Descents int     // at the end, each of single-point moves and a Lloyd step
	Share    float64 // the saving in a pass, as a share of the cost, that ends one of them
}

// Solve is weighted k-means from the k distinct points in start. The answer costs
// no more than the start, and has an empty cluster only if there are fewer than k distinct
// points. Once the team is stopped, it ends the labelling of the points that is under way,
// makes one more, and returns.
func Solve(machine layout.Machine, cloud Cloud, start []int32, budget Budget, seed uint64) Centroids {
	frame := newFrame(cloud)
	s := search{frame: frame, clustering: newClustering(machine, frame.scaled, pick.Rows(frame.scaled.Coordinates, cloud.Dims, start))}
	s.clustering.packIfWide()
	s.lloydStep()
	s.relocate(budget, rand.New(rand.NewPCG(seed, 0)))
	for range budget.Descents {
		moved := s.clustering.settle(budget.Share)
		if gained := s.lloydStep(); !moved && !gained || machine.Team.Stopped() {
			break
		}
	}
	return frame.export(s.best)
}

// A labelling is centres with every point's nearest, in the units of a frame.
type labelling struct {
	centers []float64
	labels  []int32
	squares []float64 // each point's squared distance to its centre
	cost    float64
}

// A search changes a clustering by estimates and keeps the best that it has measured.
type search struct {
	frame      frame
	clustering *clustering
	best       labelling
}

// relocate spends the budget's trials: on all the clusters at once if they fit a patch.
func (s *search) relocate(budget Budget, random *rand.Rand) {
	c, rounds := s.clustering, budget.Rounds
	if len(c.clusters) <= patchSize && rounds > 0 {
		c.relocate(rounds*budget.Trials, random)
		return
	}
	for ; rounds > 0 && !c.stopped(); rounds-- {
		c.settle(roughShare)
		c.relocateInPatches(budget.Trials, random)
		if !c.stopped() {
			s.lloydStep()
		}
	}
}

// lloydStep gives every point to its nearest centre, keeps that answer if it is the
// best so far, and moves the centres to the means.
func (s *search) lloydStep() (gained bool) {
	c := s.clustering
	s.frame.snap(c.centers)
	squares := c.relabel()
	c.fillEmpty(squares)
	cost := weightedSum(c.Weights, squares)
	gained = s.best.centers == nil || cost < s.best.cost
	if gained {
		s.best = labelling{slices.Clone(c.centers), slices.Clone(c.labels), squares, cost}
	}
	c.recenter()
	return gained
}

func weightedSum(weights, values []float64) (sum float64) {
	for j, value := range values {
		sum += float64(weights[j] * value)
	}
	return sum
}
