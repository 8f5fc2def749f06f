package kmeans

import (
	"math"

	"github.com/dualfit/dualfit/internal/machine/team"
)

// A proposal is a point that would gain by moving to another cluster.
type proposal struct{ point, to int32 }

const (
	// mostPasses ends a descent that creeps, or that rounding keeps alive.
	mostPasses = 200
	// mostRounds does the same for rounds of such descents.
	mostRounds = 100
	// leastGain is the share of a cost below which a saving may be rounding.
	leastGain = 1e-11
	// A descent ends at a pass that saves one of these shares of the cost.
	roughShare, fineShare = 1e-4, 1e-6
	// chunksPerStage is few enough that a stage's points stay in cache until they move.
	chunksPerStage = 16
)

// settle moves single points (Hartigan) until a pass saves no more than a share of the cost.
func (c *clustering) settle(share float64) (moved bool) {
	for range mostPasses {
		saved := c.pass()
		moved = moved || saved > 0
		if saved <= max(0, share*c.cost) {
			break
		}
	}
	return moved
}

// descend settles the points in rounds, with new lists for each but the first, until a round
// saves less than a share of the cost. The share is the tolerance, and more where lists are dear.
func (c *clustering) descend(rounds int, tolerance float64) {
	const (
		centersPerPass = 100 // new lists among so many centres take about as long as a pass
		passesPerRound = 3   // a pass must save the tolerance over this
		fading         = 8   // and the first pass's saving over this
	)
	// In many dimensions a centre's step is nearly at a right angle to most points. This is four
	// deviations of the share that goes toward one, so the bounds hold for nearly all.
	c.heeded = min(1, 4/math.Sqrt(float64(c.Dims)))
	defer func() { c.heeded = 1 }()
	share := tolerance * (1 + float64(len(c.clusters))/centersPerPass)
	for round := range rounds {
		if round > 0 {
			c.relist()
		}
		before := c.cost
		if first := c.pass() / before; first > tolerance/passesPerRound {
			c.settle(max(tolerance/passesPerRound, first/fading))
		}
		if !(before-c.cost > share*before) || c.stopped() {
			return
		}
	}
}

// pass offers every point a move, a stage of them at a time. In each stage it finds in parallel the points
// that would gain, and then in order moves those that still gain. It saves nothing once the team is stopped.
func (c *clustering) pass() (saved float64) {
	c.countTravel()
	for stage := 0; stage < team.Parts(len(c.proposals), chunksPerStage) && !c.stopped(); stage++ {
		first, last := team.Part(len(c.proposals), chunksPerStage, stage)
		c.machine.Team.Run(last-first, func(worker, at int) { c.propose(worker, first+at) })
		for _, proposals := range c.proposals[first:last] {
			for _, p := range proposals {
				saved += c.move(int(p.point), p.to)
			}
		}
	}
	c.cost -= saved
	return saved
}

func (c *clustering) propose(worker, chunk int) {
	from, to := team.Part(len(c.labels), chunkPoints, chunk)
	doubtful := make([]int32, 0, chunkPoints)
	for j := from; j < to; j++ {
		if c.drift+c.clusters[c.labels[j]].travel >= c.due[j] && (c.Dims < leastPackedDims || c.mayGain(j)) {
			doubtful = append(doubtful, int32(j))
		}
	}
	proposals := c.proposals[chunk][:0]
	c.eachOf(worker, doubtful, func(j int, point []float64) {
		if i := c.betterCluster(j, point); i != none {
			proposals = append(proposals, proposal{int32(j), i})
		}
	})
	c.proposals[chunk] = proposals
}

// move gives a point to cluster i, if that saves anything.
func (c *clustering) move(j int, i int32) (saved float64) {
	point := c.point(0, j)
	leaving := c.leaving(j, c.square(point, c.center(c.labels[j])))
	square := c.square(point, c.center(i))
	joining := c.joining(j, i, square)
	if !(joining < leaving*(1-leastGain)) {
		return 0
	}
	c.leave(j, point)
	c.join(j, point, i)
	return float64(c.Weights[j] * (leaving - joining))
}

// mayGain judges a point by its bounds alone, which spares reading it.
func (c *clustering) mayGain(j int) bool {
	own, weight := c.labels[j], c.Weights[j]
	reach := c.reach[j] + c.clusters[own].travel
	toBeat := c.leaving(j, reach*reach)
	near, marks := c.list(j)
	for at, i := range near {
		if i != own && c.clusters[i].mayBeat(marks[at], weight, toBeat) {
			return true
		}
	}
	return false
}

// mayBeat reports whether a point with this mark and weight could join for less than toBeat.
func (c *clusterState) mayBeat(mark, weight, toBeat float64) bool {
	bound := mark - c.travel
	return bound <= 0 || bound*bound*c.mass < toBeat*(c.mass+weight)
}

// betterCluster returns the listed cluster that a point gains most by joining, or none.
// It renews the point's bounds.
func (c *clustering) betterCluster(j int, point []float64) int32 {
	own, weight := c.labels[j], c.Weights[j]
	ownSquare := c.square(point, c.center(own))
	c.reach[j] = math.Sqrt(ownSquare) - c.clusters[own].travel
	best, toBeat := int32(none), c.leaving(j, ownSquare)
	if toBeat == 0 {
		return none
	}
	rival, rivalBound := own, math.Inf(1)
	near, marks := c.list(j)
	for at, i := range near {
		if i == own {
			continue
		}
		cluster := &c.clusters[i]
		bound := marks[at] - cluster.travel
		if cluster.mayBeat(marks[at], weight, toBeat) {
			square := c.square(point, c.center(i))
			bound = math.Sqrt(square)
			marks[at] = bound + cluster.travel
			if joining := c.joining(j, i, square); joining < toBeat {
				best, toBeat = i, joining
			}
		}
		if bound < rivalBound {
			rival, rivalBound = i, bound
		}
	}
	c.due[j] = 0
	if mass := c.clusters[rival].mass; best == none && mass > 0 {
		c.due[j] = c.drift + c.clusters[own].travel + rivalBound - math.Sqrt(toBeat*(mass+weight)/mass)
	}
	return best
}

// leaving returns what a point's cluster saves without it, per unit of its weight, given their squared distance.
// It is 0 for a point that is no member, or whose cluster would keep too little to have a true mean.
func (c *clustering) leaving(j int, square float64) float64 {
	weight, cluster := c.Weights[j], &c.clusters[c.labels[j]]
	rest := cluster.mass - weight
	if weight == 0 || cluster.members == 1 || rest <= 1e-9*max(cluster.mass, cluster.peak) {
		return 0
	}
	return c.Shape.marginalCost(square, cluster.mass, -weight)
}

// joining returns what cluster i costs more with a point at that squared distance, per unit of its weight.
func (c *clustering) joining(j int, i int32, square float64) float64 {
	return c.Shape.marginalCost(square, c.clusters[i].mass, c.Weights[j])
}

func (c *clustering) leave(j int, point []float64) {
	cluster := &c.clusters[c.labels[j]]
	cluster.peak = max(cluster.peak, cluster.mass)
	c.shiftMean(c.labels[j], point, -c.Weights[j], -1)
}

func (c *clustering) join(j int, point []float64, i int32) {
	if c.clusters[i].members == 0 {
		copy(c.center(i), point)
	}
	c.shiftMean(i, point, c.Weights[j], 1)
	c.labels[j], c.due[j], c.reach[j] = i, 0, math.Inf(1)
}

func (c *clustering) shiftMean(i int32, point []float64, weight float64, members int) {
	if c.fixed[i] {
		return
	}
	cluster, center := &c.clusters[i], c.center(i)
	cluster.mass += weight
	cluster.members += members
	c.addDifference(center, point, center, weight/cluster.mass)
	cluster.mass *= c.project(center)
}
