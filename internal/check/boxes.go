package check

import "slices"

// A Geometry places clients and candidates in a few dimensions, so that a whole box of them can be left out.
type Geometry struct {
	Dims int
	// Client and Candidate write a point's coordinates, which are finite.
	Client, Candidate func(point int, coordinates []float64)
	// Floor is not above the value of any pair whose coordinates differ, in float64, by at least these gaps.
	Floor func(gaps []float64) float64
}

// withFloor returns the geometry with each floor changed.
func (g Geometry) withFloor(change func(floor float64) float64) *Geometry {
	floor := g.Floor
	g.Floor = func(gaps []float64) float64 { return change(floor(gaps)) }
	return &g
}

// boxesRepay reports whether there are enough pairs to repay putting the clients, or the candidates, into boxes.
func (d *Distances) boxesRepay(candidates int) bool {
	return d.Geometry != nil && min(d.Clients, candidates) >= 128
}

// A boxTree is a k-d tree. Its first box holds all points.
type boxTree struct {
	// points has those of each box side by side.
	points []int
	boxes  []box
}

type box struct {
	points    []int
	low, high []float64
	// halves are two later boxes, or zeros in a leaf.
	halves [2]int
}

const leafSize = 24

func (b *box) isLeaf() bool { return len(b.points) <= leafSize }

func newBoxTree(points []int, dims int, locate func(point int, coordinates []float64)) *boxTree {
	t := &boxTree{points: slices.Clone(points)}
	coordinates := make([]float64, len(points)*dims)
	for at, point := range points {
		locate(point, coordinates[at*dims:][:dims])
	}
	t.addBox(t.points, coordinates, dims)
	return t
}

// addBox adds the box around some points, and all boxes within it. It returns the position of the first.
func (t *boxTree) addBox(points []int, coordinates []float64, dims int) int {
	b := box{points: points, low: slices.Clone(coordinates[:dims]), high: slices.Clone(coordinates[:dims])}
	for point := range slices.Chunk(coordinates, dims) {
		for d, x := range point {
			b.low[d] = min(b.low[d], x)
			b.high[d] = max(b.high[d], x)
		}
	}
	at := len(t.boxes)
	t.boxes = append(t.boxes, b)
	if !b.isLeaf() {
		cut := b.split(coordinates)
		lower := t.addBox(points[:cut], coordinates[:cut*dims], dims)
		upper := t.addBox(points[cut:], coordinates[cut*dims:], dims)
		t.boxes[at].halves = [2]int{lower, upper}
	}
	return at
}

// split moves the points below the middle of the longest side to the front, and returns where to cut.
func (b *box) split(coordinates []float64) (cut int) {
	dims, side := len(b.low), 0
	for d := range dims {
		if b.high[d]-b.low[d] > b.high[side]-b.low[side] {
			side = d
		}
	}
	middle := b.low[side]/2 + b.high[side]/2
	for at := range b.points {
		if coordinates[at*dims+side] >= middle {
			continue
		}
		b.points[at], b.points[cut] = b.points[cut], b.points[at]
		for d := range dims {
			coordinates[at*dims+d], coordinates[cut*dims+d] = coordinates[cut*dims+d], coordinates[at*dims+d]
		}
		cut++
	}
	if cut == 0 || cut == len(b.points) { // the points are copies, or nearly
		return len(b.points) / 2
	}
	return cut
}

// A boxSearch goes through the leaves that matter to one point. It serves one goroutine.
type boxSearch struct {
	tree  *boxTree
	floor func(gaps []float64) float64
	// from is the point, which the caller writes before each search.
	from, gaps []float64
	// promise rates a box, given a floor under its values. Of two halves, the more promising goes first.
	promise func(box int, floor float64) float64
}

func (t *boxTree) newSearch(g *Geometry, promise func(box int, floor float64) float64) *boxSearch {
	// The spare room keeps the goroutines, which write here all the time, off each other's cache lines.
	memory := make([]float64, 2*g.Dims+16)
	return &boxSearch{tree: t, floor: g.Floor, from: memory[:g.Dims], gaps: memory[g.Dims:][:g.Dims], promise: promise}
}

// run visits the points of every leaf, unless it or a box around it is skipped.
func (s *boxSearch) run(skips func(box int, promise float64) bool, visit func(points []int) error) error {
	return s.descend(0, s.rate(0), skips, visit)
}

func (s *boxSearch) descend(at int, promise float64, skips func(int, float64) bool, visit func([]int) error) error {
	if skips(at, promise) {
		return nil
	}
	b := &s.tree.boxes[at]
	if b.isLeaf() {
		return visit(b.points)
	}
	promises := [2]float64{s.rate(b.halves[0]), s.rate(b.halves[1])}
	first := 0
	if promises[1] > promises[0] {
		first = 1
	}
	if err := s.descend(b.halves[first], promises[first], skips, visit); err != nil {
		return err
	}
	return s.descend(b.halves[1-first], promises[1-first], skips, visit)
}

// rate returns a box's promise. Rounding keeps order, so no point of the box has a smaller computed gap.
func (s *boxSearch) rate(at int) float64 {
	b := &s.tree.boxes[at]
	for d, x := range s.from {
		s.gaps[d] = max(b.low[d]-x, x-b.high[d], 0)
	}
	return s.promise(at, s.floor(s.gaps))
}
