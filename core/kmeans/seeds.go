package kmeans

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/layout"
)

// A sketch is any number of centres, and each point's nearest as far as products can tell.
type sketch struct {
	*space
	centers []float64
	fixed   []bool
	labels  []int32
	squares []float64
}

// seedFromSamples returns a centre for each entry of fixed. It seeds a small sample, and lets the
// centres settle in ever larger ones.
func (s *space) seedFromSamples(start []float64, fixed []bool, random *rand.Rand) []float64 {
	const leastSample, pointsPerCenter, growth, tolerance = 8192, 10, 4, 1e-3
	size := max(leastSample, pointsPerCenter*len(fixed))
	sample := s.sample(size, random)
	centers, filled := sample.seed(start, fixed, random)
	if !filled && sample != s { // most points are copies, so the sample has missed the others
		centers, _ = s.seed(start, fixed, random)
		return centers
	}
	for sample != s && !s.stopped() {
		c := newClustering(sample, centers, fixed)
		c.cost = weightedSum(c.Weights, c.relabel())
		c.recenter()
		c.descend(1, tolerance)
		size *= growth
		sample = s.sample(size, random)
	}
	return centers
}

func mostSeeds(k int) int { return 2*k + 64 }

// seed draws more centres than it needs, so that every natural cluster is likely to get one, and
// merges those that are the cheapest to merge. It reports whether all that remain have members.
func (s *space) seed(start []float64, fixed []bool, random *rand.Rand) (centers []float64, filled bool) {
	k := len(fixed)
	g := sketch{space: s, labels: make([]int32, s.Len()), squares: layout.Filled(s.Len(), math.Inf(1))}
	if len(start) == 0 {
		start = s.coordinatesOf([]int32{int32(random.IntN(s.Len()))})
	}
	g.add(start)
	copy(g.fixed, fixed)
	// The draws come in ever larger batches, and each knows where the earlier ones fell.
	for wanted := mostSeeds(k); len(g.fixed) < wanted; {
		if !g.grow(min(len(g.fixed)/2+4, wanted-len(g.fixed)), random) {
			break
		}
	}
	clusters := g.shrink(k)
	return s.padded(g.centers, k), len(clusters) == k && !slices.ContainsFunc(clusters, func(c clusterState) bool { return c.members == 0 })
}

// padded makes up k centres where no point has a cost left. It prefers points that differ from all
// centres, though by less than a square can show.
func (s *space) padded(centers []float64, k int) []float64 {
	for j := 0; len(centers) < k*s.Dims; j++ {
		point, isNew := s.point(0, j%s.Len()), true
		for center := range slices.Chunk(centers, s.Dims) {
			isNew = isNew && !slices.Equal(center, point)
		}
		if isNew || j >= 2*k {
			centers = append(centers, point...)
		}
	}
	return centers
}

// regroup follows relabel. It tries a few more centres where points pay much, and merges as many.
// That finds small far clusters that a sample has missed. It leaves the means fresh.
func (c *clustering) regroup(squares []float64, random *rand.Rand) {
	k := len(c.clusters)
	g := sketch{c.space, slices.Clip(c.centers), slices.Clip(c.fixed), c.labels, slices.Clone(squares)}
	// A draw that saves much has found such clusters, and there may be more.
	const share = 0.1
	for cost := c.cost; len(g.fixed) < mostSeeds(k) && !c.stopped() && g.grow(k/8+8, random); {
		before := cost
		if cost = weightedSum(g.Weights, g.squares); cost > before*(1-share) {
			break
		}
	}
	copy(c.clusters, g.shrink(k))
	copy(c.centers, g.centers)
}

// grow adds up to count centres, on points that are drawn in proportion to their cost. It
// reports whether any point had a cost.
func (g *sketch) grow(count int, random *rand.Rand) bool {
	running, total := make([]float64, len(g.squares)), 0.0
	for j, square := range g.squares {
		total += float64(g.Weights[j] * square)
		running[j] = total
	}
	if total == 0 {
		return false
	}
	drawn := make([]int32, count)
	for at := range drawn {
		j, _ := slices.BinarySearch(running, max(random.Float64()*total, math.SmallestNonzeroFloat64))
		drawn[at] = int32(j)
	}
	slices.Sort(drawn)
	g.add(g.coordinatesOf(slices.Compact(drawn)))
	return true
}

func (g *sketch) add(centers []float64) {
	first := int32(len(g.fixed))
	g.eachNearest(centers, nil, 1, func(_, j int, ranks []rank) {
		if ranks[0].Floor < g.squares[j] {
			g.labels[j], g.squares[j] = first+ranks[0].Candidate, ranks[0].Floor
		}
	})
	g.centers = append(g.centers, centers...)
	g.fixed = append(g.fixed, make([]bool, len(centers)/g.Dims)...)
}

// shrink moves the centres to the means, merges them down to k, and returns their clusters.
func (g *sketch) shrink(k int) []clusterState {
	clusters := make([]clusterState, len(g.fixed))
	g.moveToMeans(g.labels, g.centers, g.fixed, clusters)
	if len(clusters) <= k {
		return clusters
	}
	places := g.mergeDownTo(k, table{g.centers, g.Dims}, clusters)
	for j, i := range g.labels {
		g.labels[j] = places[i]
	}
	g.centers, g.fixed = g.centers[:k*g.Dims], g.fixed[:k]
	return clusters[:k]
}

// sample returns about size points that stand for all, or all of them if they are not many more.
func (s *space) sample(size int, random *rand.Rand) *space {
	total := s.totalWeight()
	if s.Len() < 2*size || total == 0 {
		return s
	}
	// A point is drawn in proportion to its weight, and then stands for those that were not.
	least := total / float64(size)
	var drawn []int32
	for j, weight := range s.Weights {
		if random.Float64()*least < weight {
			drawn = append(drawn, int32(j))
		}
	}
	part := s.subspace(s.machine, drawn)
	for j, weight := range part.Weights {
		part.Weights[j] = max(weight, least)
	}
	if s.packed != nil {
		part.pack()
	}
	return part
}
