package kmeans

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/layout/points/products"
)

// relabel gives every point to its nearest centre, renews the lists and bounds, and
// returns the squared distances. The means are stale until recenter.
func (c *clustering) relabel() (squares []float64) {
	squares = make([]float64, len(c.labels))
	c.renew(nil, func(worker, j int, ranks []rank) {
		c.labels[j], squares[j] = c.nearestOf(worker, j, ranks)
		c.reach[j] = math.Sqrt(squares[j])
	})
	return squares
}

// relist renews the lists and bounds alone. It reads no point that is packed.
func (c *clustering) relist() {
	c.renew(c.joiningShares(), func(_, j int, _ []rank) {
		c.reach[j] = math.Inf(1)
		near, marks := c.list(j)
		if at := slices.Index(near, c.labels[j]); at >= 0 {
			c.reach[j] = marks[at]
		}
	})
}

// joiningShares returns, for each cluster, the share of its squared distance that a typical point pays
// to join. A small cluster is worth listing from further away. It is nil where lists come from no products.
func (c *clustering) joiningShares() (shares []float32) {
	if c.packed == nil || c.listed > shortList {
		return nil
	}
	typical := max(c.totalWeight()/float64(c.Len()), math.SmallestNonzeroFloat64)
	for _, cluster := range c.clusters {
		shares = append(shares, float32(max(0.5, cluster.mass/(cluster.mass+typical))))
	}
	return shares
}

// renew lists every point's nearest centres, as eachNearest ranks them, and then shows them to use.
func (c *clustering) renew(factors []float32, use func(worker, j int, ranks []rank)) {
	c.eachNearest(c.centers, factors, c.listed, func(worker, j int, ranks []rank) {
		near, marks := c.list(j)
		for at, r := range ranks {
			if factors != nil {
				r.Floor /= float64(factors[r.Candidate])
			}
			near[at], marks[at] = r.Candidate, math.Sqrt(r.Floor)
		}
		use(worker, j, ranks)
	})
	for i := range c.clusters {
		c.clusters[i].travel = 0
	}
	c.drift = 0
	clear(c.due)
	copy(c.settled, c.centers)
}

// nearestOf returns a point's nearest centre, the lowest on ties, and their squared distance.
func (c *clustering) nearestOf(worker, j int, ranks []rank) (nearest int32, least float64) {
	if c.packed == nil {
		return ranks[0].Candidate, ranks[0].Floor
	}
	c.expect(min(j+3, len(c.labels)-1))
	point := c.point(worker, j)
	least = math.Inf(1)
	products.Contenders(ranks, len(c.clusters), func(i int32) float64 {
		if square := c.square(point, c.center(i)); square < least || square == least && i < nearest {
			nearest, least = i, square
		}
		return least
	})
	return nearest, least
}

// fillEmpty follows relabel. It puts the centre of each empty cluster on the costliest
// point that has no centre on it, while there is one. Such a centre never empties again.
func (c *clustering) fillEmpty(squares []float64) {
	sizes := make([]int, len(c.clusters))
	for i, fixed := range c.fixed {
		if fixed { // it may stay empty
			sizes[i] = 1
		}
	}
	for _, i := range c.labels {
		sizes[i]++
	}
	for {
		empty := int32(slices.Index(sizes, 0))
		if empty == none {
			return
		}
		site := c.costliest(squares)
		if site == none {
			return
		}
		copy(c.center(empty), c.point(0, site))
		for j, i := range c.labels {
			if square := c.decidingSquare(c.point(0, j), c.center(empty)); square < squares[j] || square == squares[j] && empty < i {
				c.labels[j], squares[j] = empty, square
				sizes[i]--
				sizes[empty]++
			}
		}
	}
}

func (c *clustering) costliest(squares []float64) int {
	site, most := none, -1.0
	for j, square := range squares {
		if cost := c.Weights[j] * square; square > 0 && cost > most {
			site, most = j, cost
		}
	}
	return site
}
