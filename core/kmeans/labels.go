package kmeans

import (
	"math"
	"slices"
)

// relabel gives every point to its nearest centre, renews the lists and bounds, and
// returns the squared distances. The means are stale until recenter.
func (c *clustering) relabel() (squares []float64) {
	squares = make([]float64, len(c.labels))
	if !c.labelByProducts(squares) {
		c.labelByIndex(squares)
	}
	for i := range c.clusters {
		c.clusters[i].travel = 0
	}
	c.drift = 0
	clear(c.due)
	copy(c.settled, c.centers)
	return squares
}

func (c *clustering) labelByIndex(squares []float64) {
	index := newCenterIndex(c.machine.Kernels, Cloud{Coordinates: c.centers, Dims: c.Dims})
	batches := make([][]nearQuery, c.machine.Team.Size())
	c.eachChunk(func(worker, _, from, to int) {
		if batches[worker] == nil {
			batches[worker] = index.newQueries()
		}
		for batch := batches[worker]; from < to; from += len(batch) {
			c.labelBatch(index, batch[:min(len(batch), to-from)], from, squares)
		}
	})
}

// labelBatch labels one point per query, from first on.
func (c *clustering) labelBatch(index *centerIndex, queries []nearQuery, first int, squares []float64) {
	for at := range queries {
		q := &queries[at]
		q.point = c.point(first + at)
		q.near, q.squares = c.list(first + at)
	}
	index.answer(queries)
	for j := first; j < first+len(queries); j++ {
		c.takeNearest(j, squares)
	}
}

// takeNearest labels a point from its list, which holds squared distances until then.
func (c *clustering) takeNearest(j int, squares []float64) {
	near, marks := c.list(j)
	c.labels[j], squares[j] = near[0], marks[0]
	for at, square := range marks {
		marks[at] = math.Sqrt(square)
	}
}

// fillEmpty follows relabel. It puts the centre of each empty cluster on the costliest
// point that has no centre on it, while there is one. Such a centre never empties again.
func (c *clustering) fillEmpty(squares []float64) {
	sizes := make([]int, len(c.clusters))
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
		copy(c.center(empty), c.point(site))
		for j, i := range c.labels {
			if square := squareInOrder(c.point(j), c.center(empty)); square < squares[j] || square == squares[j] && empty < i {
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
