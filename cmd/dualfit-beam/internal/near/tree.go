// Package near finds the sites near a point, with a k-d tree whose leaves are measured
// by dualfit's distance kernel. Every answer is that of measuring all the sites.
package near

import (
	"cmp"
	"math"
	"slices"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/kernels"
)

// A Neighbor is a site and its squared distance from the point.
type Neighbor struct {
	Site   int
	Square float64
}

func (a Neighbor) before(b Neighbor) bool {
	return a.Square <= b.Square && (a.Square < b.Square || a.Site < b.Site)
}

// A Tree holds sites. It serves one goroutine.
type Tree struct {
	root    *node
	kernels *kernels.Set
	squares [kernels.Group]float64
}

// A node has either two halves or, as a leaf, at most one group of sites.
type node struct {
	lower, upper *node
	axis         int
	split        float64

	sites     []int
	group     []float64
	low, high []float64
}

// New indexes one or more sites.
func New(sites [][]float64) *Tree {
	order := make([]int, len(sites))
	for i := range order {
		order[i] = i
	}
	sets := dualfit.KernelSets()
	return &Tree{root: build(sites, order), kernels: sets[len(sets)-1]}
}

func build(sites [][]float64, order []int) *node {
	low, high := slices.Clone(sites[order[0]]), slices.Clone(sites[order[0]])
	for _, i := range order {
		for d, x := range sites[i] {
			low[d], high[d] = min(low[d], x), max(high[d], x)
		}
	}
	if len(order) <= kernels.Group {
		group := make([]float64, len(low)*kernels.Group)
		for at, i := range order {
			for d, x := range sites[i] {
				group[d*kernels.Group+at] = x
			}
		}
		return &node{sites: order, group: group, low: low, high: high}
	}
	axis := 0
	for d := range low {
		if high[d]-low[d] > high[axis]-low[axis] {
			axis = d
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(sites[a][axis], sites[b][axis]) })
	half := (len(order) + kernels.Group - 1) / kernels.Group / 2 * kernels.Group
	n := &node{axis: axis, split: sites[order[half]][axis]}
	n.lower, n.upper = build(sites, order[:half]), build(sites, order[half:])
	return n
}

// halves returns the half on the point's side, the other, and a square that no site of the other is below.
func (n *node) halves(point []float64) (own, other *node, square float64) {
	offset := point[n.axis] - n.split
	if offset < 0 {
		return n.lower, n.upper, offset * offset
	}
	return n.upper, n.lower, offset * offset
}

// measure returns the squares of a leaf's sites, or none if all are above limit. The box is
// measured with the kernel's roundings in the kernel's order, so it is never further than a site.
func (t *Tree) measure(leaf *node, point []float64, limit float64) []float64 {
	box := 0.0
	for d, x := range point {
		offset := max(leaf.low[d]-x, x-leaf.high[d], 0)
		box += float64(offset * offset)
	}
	if box > limit {
		return nil
	}
	t.kernels.Distances(kernels.SumOfSquares, point, leaf.group, t.squares[:])
	return t.squares[:len(leaf.sites)]
}

// Nearest returns the nearest site, and the first of equals.
func (t *Tree) Nearest(point []float64) Neighbor {
	return t.nearest(t.root, point, Neighbor{Square: math.Inf(1)})
}

func (t *Tree) nearest(n *node, point []float64, best Neighbor) Neighbor {
	if n.sites == nil {
		own, other, square := n.halves(point)
		best = t.nearest(own, point, best)
		if square <= best.Square {
			best = t.nearest(other, point, best)
		}
		return best
	}
	for at, square := range t.measure(n, point, best.Square) {
		if site := (Neighbor{n.sites[at], square}); site.before(best) {
			best = site
		}
	}
	return best
}

// Within appends the sites whose squares are at most limit, in no order.
func (t *Tree) Within(found []Neighbor, point []float64, limit float64) []Neighbor {
	return t.within(t.root, found, point, limit)
}

func (t *Tree) within(n *node, found []Neighbor, point []float64, limit float64) []Neighbor {
	if n.sites == nil {
		own, other, square := n.halves(point)
		if square <= limit {
			found = t.within(other, found, point, limit)
		}
		return t.within(own, found, point, limit)
	}
	count := len(found)
	found = slices.Grow(found, kernels.Group)[:count+kernels.Group]
	for at, square := range t.measure(n, point, limit) {
		found[count] = Neighbor{n.sites[at], square}
		if square <= limit {
			count++
		}
	}
	return found[:count]
}

// Square returns the squared distance of two points, as the kernel rounds it.
func Square(a, b []float64) (square float64) {
	for d, x := range a {
		square += float64((x - b[d]) * (x - b[d]))
	}
	return square
}
