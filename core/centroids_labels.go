package core

import (
	"cmp"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// relabel gives every point to its nearest centre, renews the lists and bounds, and
// returns the squared distances. The means are stale until recentre.
func (c *clustering) relabel() (squares []float64) {
	squares = make([]float64, len(c.labels))
	index := newCentreIndex(c.machine.Kernels, Cloud{Coordinates: c.centres, Dims: c.Dims})
	scratch := make([][]float64, c.machine.Team.Size())
	c.eachChunk(func(worker, _, from, to int) {
		if scratch[worker] == nil {
			scratch[worker] = index.newScratch()
		}
		for j := from; j < to; j++ {
			near, marks := c.list(j)
			index.findNearest(c.point(j), near, marks, scratch[worker])
			c.labels[j], squares[j] = near[0], marks[0]
			for at, square := range marks {
				marks[at] = math.Sqrt(square)
			}
		}
	})
	for i := range c.clusters {
		c.clusters[i].travel = 0
	}
	c.pace = 0
	clear(c.due)
	copy(c.settled, c.centres)
	return squares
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
		copy(c.centre(empty), c.point(site))
		for j, i := range c.labels {
			if square := squareInOrder(c.point(j), c.centre(empty)); square < squares[j] || square == squares[j] && empty < i {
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

// A centreIndex holds centres in the kernels' groups, near ones together, with a ball
// round each group. In few dimensions a point then measures few groups.
type centreIndex struct {
	kernels *kernels.Set
	order   []int32   // the centres, group after group
	groups  []float64 // their coordinates, interleaved
	hubs    []float64 // the balls' middles, interleaved
	radii   []float64
}

func newCentreIndex(set *kernels.Set, centres Cloud) *centreIndex {
	x := &centreIndex{kernels: set, order: make([]int32, centres.count())}
	for i := range x.order {
		x.order[i] = int32(i)
	}
	sortIntoGroups(centres, x.order)
	var rows, hubs []float64
	for group := range slices.Chunk(x.order, kernels.Group) {
		hub, width := boxAround(centres, group)
		for d := range hub {
			hub[d] += float64(width[d] / 2)
		}
		square := 0.0
		for _, i := range group {
			rows = append(rows, centres.point(int(i))...)
			square = max(square, squareBetween(hub, centres.point(int(i))))
		}
		hubs, x.radii = append(hubs, hub...), append(x.radii, math.Sqrt(square))
	}
	x.groups, x.hubs = layout.Interleave(rows, centres.Dims), layout.Interleave(hubs, centres.Dims)
	return x
}

// sortIntoGroups halves the centres along their widest coordinate, down to single groups.
func sortIntoGroups(centres Cloud, order []int32) {
	if len(order) <= kernels.Group {
		return
	}
	_, width := boxAround(centres, order)
	d := slices.Index(width, slices.Max(width))
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Compare(centres.point(int(a))[d], centres.point(int(b))[d])
	})
	half := team.Parts(len(order), kernels.Group) / 2 * kernels.Group
	sortIntoGroups(centres, order[:half])
	sortIntoGroups(centres, order[half:])
}

func boxAround(cloud Cloud, points []int32) (low, width []float64) {
	low, width = slices.Clone(cloud.point(int(points[0]))), slices.Clone(cloud.point(int(points[0])))
	for _, j := range points {
		for d, x := range cloud.point(int(j)) {
			low[d], width[d] = min(low[d], x), max(width[d], x)
		}
	}
	for d := range width {
		width[d] -= low[d]
	}
	return low, width
}

// newScratch makes room for the distances to one group and to every hub.
func (x *centreIndex) newScratch() []float64 {
	return make([]float64, (1+team.Parts(len(x.radii), kernels.Group))*kernels.Group)
}

// findNearest fills near with the centres nearest to a point and squares with their
// squared distances, in rising order of distance and then of index.
func (x *centreIndex) findNearest(point []float64, near []int32, squares, scratch []float64) {
	// The margins cover rounding and underflow in the three distances that rule out a group.
	const share, least = 1 + 1e-6, 0x1p-1000
	for at := range squares {
		squares[at] = math.Inf(1)
	}
	values, toHubs := scratch[:kernels.Group], scratch[kernels.Group:]
	home := 0
	if len(x.radii) > 1 {
		x.kernels.Distances(kernels.SumOfSquares, point, x.hubs, toHubs)
		for group := range x.radii {
			if toHubs[group] < toHubs[home] {
				home = group
			}
		}
	}
	reach := x.merge(home, point, near, squares, values)
	for group, radius := range x.radii {
		if group != home && toHubs[group] <= float64((reach+radius)*(reach+radius)*share)+least {
			reach = x.merge(group, point, near, squares, values)
		}
	}
}

// merge sorts one group's centres into a point's list, and returns the distance to the last on it.
func (x *centreIndex) merge(group int, point []float64, near []int32, squares, values []float64) float64 {
	from, to := team.Part(len(x.order), kernels.Group, group)
	x.kernels.Distances(kernels.SumOfSquares, point, x.groups[from*len(point):], values)
	for place, i := range x.order[from:to] {
		square, at := values[place], len(near)
		for ; at > 0 && (square < squares[at-1] || square == squares[at-1] && i < near[at-1]); at-- {
			if at < len(near) {
				near[at], squares[at] = near[at-1], squares[at-1]
			}
		}
		if at < len(near) {
			near[at], squares[at] = i, square
		}
	}
	return math.Sqrt(squares[len(squares)-1])
}
