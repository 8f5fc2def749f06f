package kmeans

import (
	"math"
	"math/rand/v2"
)

// hopefulPasses says when a trial is given up: when this many passes like its last
// would not bring it down to the cost that it has to beat.
const hopefulPasses = 10

// relocate tries moving one centre at a time to another place, and keeps each move that
// is cheaper once the points have settled. Every point must list every centre.
func (c *clustering) relocate(trials int, random *rand.Rand) {
	c.measureCost()
	c.settle(fineShare)
	var kept checkpoint
	kept.save(c)
	plan := newJumpPlan(c)
	for range trials {
		center, site := plan.next(random)
		if site == none || c.stopped() {
			return
		}
		if c.jump(center, site) && c.settleBelow(kept.cost*(1-leastGain)) {
			kept.save(c)
			plan.survey(c)
		} else {
			kept.restore(c)
		}
	}
}

// jump hands the members of a cluster to the nearest others, and starts it again from
// the point at site. It fails if that point cannot leave its cluster.
func (c *clustering) jump(i int32, site int) bool {
	c.countTravel()
	c.eachChunk(func(worker, chunk, from, to int) {
		proposals := c.proposals[chunk][:0]
		for j := from; j < to; j++ {
			if c.labels[j] == i && c.Weights[j] > 0 {
				proposals = append(proposals, proposal{int32(j), c.nearestOther(worker, j)})
			}
		}
		c.proposals[chunk] = proposals
	})
	// The cluster's own cost goes point by point, from the mean where it stands.
	for _, proposals := range c.proposals {
		for _, w := range proposals {
			j := int(w.point)
			point := c.point(0, j)
			c.cost += float64(c.Weights[j] * (c.joining(j, w.to, c.square(point, c.center(w.to))) - c.square(point, c.center(i))))
			c.join(j, point, w.to)
		}
	}
	c.clusters[i].empty()
	point := c.point(0, site)
	leaving := c.leaving(site, c.square(point, c.center(c.labels[site])))
	if leaving == 0 {
		return false
	}
	c.cost -= float64(c.Weights[site] * leaving)
	c.leave(site, point)
	c.join(site, point, i)
	return true
}

func (c *clustering) nearestOther(worker, j int) int32 {
	nearest, least := int32(none), math.Inf(1)
	near, marks := c.list(j)
	for at, i := range near {
		if bound := marks[at] - c.clusters[i].travel; i != c.labels[j] && (bound <= 0 || bound*bound < least) {
			if square := c.squareTo(worker, j, i); square < least {
				nearest, least = i, square
			}
		}
	}
	return nearest
}

// settleBelow is settle for a trial. It reports whether the measured cost ends below target.
func (c *clustering) settleBelow(target float64) bool {
	for passes := 0; c.cost >= target; passes++ {
		if saved := c.pass(); passes == mostPasses || c.cost-float64(hopefulPasses*saved) >= target {
			return false
		}
	}
	c.settle(fineShare)
	c.recenter()
	c.measureCost()
	return c.cost < target
}

// A checkpoint is a clustering to go back to. It needs no bounds: to them, the way
// back is more travel, but for the reach of a point that has changed cluster.
type checkpoint struct {
	labels   []int32
	centers  []float64
	clusters []clusterState
	cost     float64
}

func (p *checkpoint) save(c *clustering) {
	*p = checkpoint{append(p.labels[:0], c.labels...), append(p.centers[:0], c.centers...), append(p.clusters[:0], c.clusters...), c.cost}
}

func (p *checkpoint) restore(c *clustering) {
	for j, i := range p.labels {
		if c.labels[j] != i {
			c.labels[j], c.reach[j] = i, math.Inf(1)
		}
	}
	copy(c.centers, p.centers)
	for i, cluster := range p.clusters {
		cluster.travel = c.clusters[i].travel
		c.clusters[i] = cluster
	}
	clear(c.due)
	c.cost = p.cost
}
