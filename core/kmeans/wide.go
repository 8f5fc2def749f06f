package kmeans

import (
	"math"

	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
)

// leastWideDims is the number of coordinates from which a kernel's call pays for itself.
const leastWideDims = 32

// packIfWide prepares products for relabel, where they take less work than the index does.
func (c *clustering) packIfWide() {
	const leastCenters = 8 * shortList // each point still measures its list by differences
	if c.Dims < leastWideDims || len(c.clusters) < leastCenters || !metric.SquaresFit(c.Coordinates) {
		return
	}
	vectors := &metric.Vectors{Dims: c.Dims, Doubles: c.Coordinates}
	packed, err := products.Pack(c.machine, &points.Points{Clients: vectors, Candidates: vectors, Dims: c.Dims, SquareFactor: 1})
	if err == nil && packed.Resolves() {
		c.packed = packed
	}
}

// labelByProducts is labelByIndex for wide points. It reports false if they are not
// packed, or if the team was stopped, since a labelling must be whole.
func (c *clustering) labelByProducts(squares []float64) bool {
	if c.packed == nil {
		return false
	}
	toCenters, err := c.packed.WithCandidates(c.machine, &metric.Vectors{Dims: c.Dims, Doubles: c.centers})
	if err != nil {
		return false
	}
	for at := range c.marks {
		c.marks[at] = math.Inf(1)
	}
	err = toCenters.EachNear(c.machine, c.listed, func(j, i int32) {
		near, marks := c.list(int(j))
		insertNear(near, marks, i, c.square(int(j), i))
	})
	if err != nil {
		return false
	}
	for j := range c.labels {
		c.takeNearest(j, squares)
	}
	return true
}
