// Package kmeans moves centres off the points: weighted k-means by Lloyd steps, single-point
// moves and the relocation of whole centres.
//
// It is an implementation detail of package dualfit and may change.
package kmeans

import (
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/layout"
)

// none stands for no point or cluster.
const none = -1

// A Cloud is weighted points. All its numbers are finite. Float32 points are never widened all at once.
type Cloud struct {
	metric.Vectors
	Weights []float64 // none negative; nil means all 1
	Shape   Shape
}

// A Goal says which centres to look for.
type Goal struct {
	K     int
	Start []int32 // up to K distinct points. If they are fewer, they only begin the seeding.
	Fixed int     // the number of them, from the first on, that must stay
	Seed  uint64
}

// Centroids are k centres that may lie anywhere.
type Centroids struct {
	Coordinates []float64 // one centre after another
	Labels      []int     // each point's nearest centre, the lowest on ties
	Cost        float64   // the weighted sum of what the points pay
}

// A Budget is the work that Solve may do, in the order of its fields.
type Budget struct {
	// Tolerance, if not 0, asks for single-point moves with no Lloyd step between them, until
	// a round of those saves about this share of the cost.
	Tolerance float64
	Rounds    int     // of relocation, each with new patches
	Trials    int     // per patch and round
	Descents  int     // each of single-point moves and a Lloyd step
	Share     float64 // the saving in a pass, as a share of the cost, that ends one of them

	Memory int64 // if not 0, wide points are packed only where that fits so many bytes
}

// Solve is weighted k-means. The fixed centres come first in its answer. That costs no more than a whole
// start, and has an empty cluster only if that is fixed or there are fewer than k distinct points. Once
// the team is stopped, it ends the seeding, labels the points at most twice more, and returns.
func Solve(machine layout.Machine, cloud Cloud, goal Goal, budget Budget) Centroids {
	s := search{frame: newFrame(cloud), random: rand.New(rand.NewPCG(goal.Seed, 0))}
	all := newSpace(machine, s.frame.scaled)
	if budget.Memory == 0 || all.packedBytes() <= budget.Memory {
		all.pack()
	}
	share := max(budget.Share, budget.Tolerance, fineShare)
	s.begin(all, goal, share)
	if budget.Tolerance > 0 {
		s.clustering.descend(mostRounds, budget.Tolerance)
	}
	s.relocate(budget)
	for range budget.Descents {
		moved := s.clustering.settle(budget.Share)
		if gained := s.lloydStep(); !moved && !gained || machine.Team.Stopped() {
			break
		}
	}
	if budget.Descents == 0 || cloud.Shape == SphereSquared {
		s.polish(share)
	}
	if cloud.Shape == SphereSquared {
		s.relocateForSquares(goal.Fixed, budget.Rounds*budget.Trials, share)
	}
	return s.frame.export(s.best)
}

// begin makes the first answer, and a clustering with fresh means.
func (s *search) begin(all *space, goal Goal, share float64) {
	start, fixed := all.coordinatesOf(goal.Start), make([]bool, goal.K)
	for i := range goal.Fixed {
		fixed[i] = true
	}
	if len(goal.Start) == goal.K {
		s.clustering = newClustering(all, start, fixed)
		s.polish(share)
		s.clustering.recenter()
		return
	}
	s.clustering = newClustering(all, all.seedFromSamples(start, fixed, s.random), fixed)
	s.clustering.regroup(s.label().squares, s.random)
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
	random     *rand.Rand
	clustering *clustering
	best       labelling
}

// relocate spends the budget's trials: on all the clusters at once if they fit a patch.
func (s *search) relocate(budget Budget) {
	c, rounds := s.clustering, budget.Rounds
	if len(c.clusters) <= patchSize && rounds > 0 {
		c.relocate(rounds*budget.Trials, s.random)
		return
	}
	for ; rounds > 0 && !c.stopped(); rounds-- {
		c.settle(roughShare)
		c.relocateInPatches(budget.Trials, s.random)
		if !c.stopped() {
			s.lloydStep()
		}
	}
}

// polish labels the points. Moves and means lower the cost of Sphere in place of SphereSquared, so for
// that it goes on with steps of its own, until one saves less than a share of the cost.
func (s *search) polish(share float64) {
	c, found := s.clustering, s.label()
	for step := 0; c.Shape == SphereSquared && step < mostRounds && !c.stopped(); step++ {
		before := found.cost
		c.stepForSquares(found.squares)
		if found = s.label(); found.cost >= before*(1-share) {
			return
		}
	}
}

// relocateForSquares moves one centre of the best answer at a time to a point, and polishes. Each trial
// labels all points many times, so a large cloud gets fewer or none.
func (s *search) relocateForSquares(fixed, trials int, share float64) {
	const mostWork = 1 << 20
	c := s.clustering
	for range min(trials, mostWork/c.Len()/len(c.centers)) {
		if c.stopped() || fixed == len(c.fixed) {
			return
		}
		copy(c.centers, s.best.centers)
		moved := fixed + s.random.IntN(len(c.fixed)-fixed)
		copy(c.center(int32(moved)), c.point(0, s.random.IntN(c.Len())))
		s.polish(share)
	}
}

// lloydStep labels the points, and moves the centres to the means.
func (s *search) lloydStep() (gained bool) {
	before := s.best.cost
	s.label()
	s.clustering.recenter()
	return s.best.cost < before
}

// label gives every point to its nearest centre, and keeps that answer if it is the best so far. It
// returns the squares and the cost.
func (s *search) label() (found labelling) {
	c := s.clustering
	s.frame.snap(c.centers)
	found.squares = c.relabel()
	c.fillEmpty(found.squares)
	c.cost = weightedSum(c.Weights, found.squares)
	for j, square := range found.squares {
		found.cost += float64(c.Weights[j] * c.Shape.cost(square))
	}
	if s.best.centers == nil || found.cost < s.best.cost {
		s.best = labelling{slices.Clone(c.centers), slices.Clone(c.labels), found.squares, found.cost}
	}
	return found
}

func weightedSum(weights, values []float64) (sum float64) {
	for j, value := range values {
		sum += float64(weights[j] * value)
	}
	return sum
}
