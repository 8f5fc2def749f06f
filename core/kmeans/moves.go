package kmeans

import "math"

// A proposal is a point that would gain by moving to another cluster.
type proposal struct{ point, to int32 }

const (
	// mostPasses ends a descent that creeps, or that rounding keeps alive.
	mostPasses = 200
	// leastGain is the share of a cost below which a saving may be rounding.
	leastGain = 1e-11
	// A descent ends at a pass that saves one of these shares of the cost.
	roughShare, fineShare = 1e-4, 1e-6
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

// pass finds in parallel the points that would gain by a move, and then in order moves those
// that still gain. It saves nothing once the team is stopped.
func (c *clustering) pass() (saved float64) {
	if c.stopped() {
		return 0
	}
	c.countTravel()
	c.eachChunk(func(_, chunk, from, to int) {
		proposals := c.proposals[chunk][:0]
		for j := from; j < to; j++ {
			if c.drift+c.clusters[c.labels[j]].travel < c.due[j] {
				continue
			}
			if i := c.betterCluster(j); i != none {
				proposals = append(proposals, proposal{int32(j), i})
			}
		}
		c.proposals[chunk] = proposals
	})
	for _, proposals := range c.proposals {
		for _, w := range proposals {
			j := int(w.point)
			leaving, joining := c.leaving(j), c.joining(j, w.to, c.square(j, w.to))
			if joining < leaving*(1-leastGain) {
				c.leave(j)
				c.join(j, w.to)
				saved += float64(c.Weights[j] * (leaving - joining))
			}
		}
	}
	c.cost -= saved
	return saved
}

// betterCluster returns the listed cluster that a point gains most by joining, or none.
// It renews the point's bounds.
func (c *clustering) betterCluster(j int) int32 {
	own, weight := c.labels[j], c.Weights[j]
	best, toBeat := int32(none), c.leaving(j)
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
		if bound <= 0 || bound*bound*cluster.mass < toBeat*(cluster.mass+weight) {
			square := c.square(j, i)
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

// leaving returns what a point's cluster saves without it, per unit of its weight. It
// is 0 for a point that is no member, or whose cluster would keep too little to have a true mean.
func (c *clustering) leaving(j int) float64 {
	weight, cluster := c.Weights[j], &c.clusters[c.labels[j]]
	rest := cluster.mass - weight
	if weight == 0 || cluster.members == 1 || rest <= 1e-9*max(cluster.mass, cluster.peak) {
		return 0
	}
	return float64(c.square(j, c.labels[j]) * (cluster.mass / rest))
}

// joining returns what cluster i costs more with a point at that squared distance, per unit of its weight.
func (c *clustering) joining(j int, i int32, square float64) float64 {
	mass := c.clusters[i].mass
	return float64(square * (mass / (mass + c.Weights[j])))
}

func (c *clustering) leave(j int) {
	cluster := &c.clusters[c.labels[j]]
	cluster.peak = max(cluster.peak, cluster.mass)
	c.shiftMean(c.labels[j], c.point(j), -c.Weights[j], -1)
}

func (c *clustering) join(j int, i int32) {
	if c.clusters[i].members == 0 {
		copy(c.center(i), c.point(j))
	}
	c.shiftMean(i, c.point(j), c.Weights[j], 1)
	c.labels[j], c.due[j] = i, 0
}

func (c *clustering) shiftMean(i int32, point []float64, weight float64, members int) {
	cluster, center := &c.clusters[i], c.center(i)
	cluster.mass += weight
	cluster.members += members
	share := weight / cluster.mass
	for d, x := range point {
		center[d] += float64(share * (x - center[d]))
	}
}
