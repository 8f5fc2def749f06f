package kmeans

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/layout"
)

// wardCost returns what merging two clusters costs, given the squared distance between their means (Ward).
func wardCost(square, mass, other float64) float64 {
	lighter, heavier := min(mass, other), max(mass, other)
	switch lighter {
	case 0:
		return 0
	case fixedMass:
		return math.Inf(1)
	}
	return square * lighter * (heavier / (lighter + heavier))
}

// A merger joins clusters, the cheapest pair first. A cluster looks for its partner among those
// that were near its parts at the start.
type merger struct {
	*space
	centers    table
	clusters   []clusterState
	heirs      []int32 // per cluster, itself or one that it was merged into
	neighbours [][]int32
	costs      []float64 // per cluster, what its cheapest merger cost when last asked
	// cheapest is a tournament: entry e holds the cheaper of the clusters in 2e and 2e+1. The last half are the clusters.
	cheapest []int32
}

// mergeDownTo leaves the merged clusters in the first k places, and returns the place of each old one.
// Fixed centres must come first. They stay, and so does the place of any of the first k that survives.
func (s *space) mergeDownTo(k int, centers table, clusters []clusterState) (places []int32) {
	m := newMerger(s, centers, clusters)
	for left := len(clusters); left > k; {
		i := m.cheapest[1]
		known := m.costs[i]
		partner := m.findPartner(i)
		m.replay(i)
		if m.costs[i] <= known {
			m.merge(min(i, partner), max(i, partner))
			left--
		}
	}
	return m.compact(k)
}

func newMerger(s *space, centers table, clusters []clusterState) *merger {
	count := len(clusters)
	m := &merger{s, centers, clusters, layout.Sequence(count), make([][]int32, count), make([]float64, count), append(make([]int32, count), layout.Sequence(count)...)}
	among := newSpace(s.machine, Cloud{Vectors: metric.Vectors{Dims: s.Dims, Doubles: centers.coordinates}})
	among.pack()
	among.eachNearest(centers.coordinates, nil, min(shortList, count), func(_, i int, ranks []rank) {
		m.neighbours[i] = make([]int32, len(ranks))
		for at, r := range ranks {
			m.neighbours[i][at] = r.Candidate
		}
		m.findPartner(int32(i))
	})
	for entry := count - 1; entry > 0; entry-- {
		m.play(entry)
	}
	return m
}

func (m *merger) play(entry int) {
	winner, other := m.cheapest[2*entry], m.cheapest[2*entry+1]
	if m.costs[other] < m.costs[winner] {
		winner = other
	}
	m.cheapest[entry] = winner
}

// replay brings the tournament up to date with one cluster's cost.
func (m *merger) replay(i int32) {
	for entry := (len(m.costs) + int(i)) / 2; entry > 0; entry /= 2 {
		m.play(entry)
	}
}

// survivor returns the cluster that now holds the members of cluster i.
func (m *merger) survivor(i int32) int32 {
	for m.heirs[i] != i {
		i = m.heirs[i]
	}
	return i
}

// findPartner returns the neighbour that a cluster is cheapest to merge with, and notes the cost.
func (m *merger) findPartner(i int32) (partner int32) {
	near := m.neighbours[i]
	for at, other := range near {
		near[at] = m.survivor(other)
	}
	slices.Sort(near)
	near = slices.DeleteFunc(slices.Compact(near), func(other int32) bool { return other == i })
	if len(near) == 0 {
		near = m.nearestSurvivors(i)
	}
	m.neighbours[i], m.costs[i] = near, math.Inf(1)
	for _, other := range near {
		square := m.square(m.centers.row(i), m.centers.row(other))
		if cost := wardCost(square, m.clusters[i].mass, m.clusters[other].mass); cost < m.costs[i] {
			partner, m.costs[i] = other, cost
		}
	}
	return partner
}

// nearestSurvivors finds new neighbours for a cluster that has swallowed all of its own.
func (m *merger) nearestSurvivors(i int32) (near []int32) {
	ranks := make([]rank, shortList)
	clearRanks(ranks)
	for other, heir := range m.heirs {
		if int(heir) == other && heir != i {
			insertRank(ranks, heir, m.square(m.centers.row(i), m.centers.row(heir)))
		}
	}
	for _, r := range ranks {
		if !math.IsInf(r.Floor, 1) {
			near = append(near, r.Candidate)
		}
	}
	return near
}

// merge gives the members of one cluster to another.
func (m *merger) merge(kept, gone int32) {
	cluster, center, other := &m.clusters[kept], m.centers.row(kept), m.clusters[gone]
	if cluster.mass != fixedMass && other.members > 0 {
		if cluster.mass == 0 {
			copy(center, m.centers.row(gone))
		}
		cluster.mass += other.mass
		cluster.members += other.members
		if cluster.mass > 0 {
			m.addDifference(center, m.centers.row(gone), center, other.mass/cluster.mass)
			cluster.mass *= m.project(center)
		}
	}
	m.heirs[gone], m.costs[gone] = kept, math.Inf(1)
	m.neighbours[kept] = append(m.neighbours[kept], m.neighbours[gone]...)
	m.findPartner(kept)
	m.replay(kept)
	m.replay(gone)
}

// compact moves the survivors past the first k places to the gaps among those.
func (m *merger) compact(k int) (places []int32) {
	moved := layout.Sequence(len(m.heirs))
	gap := int32(0)
	for i := int32(k); int(i) < len(m.heirs); i++ {
		if m.heirs[i] != i {
			continue
		}
		for m.heirs[gap] == gap {
			gap++
		}
		copy(m.centers.row(gap), m.centers.row(i))
		m.clusters[gap], moved[i] = m.clusters[i], gap
		gap++
	}
	for i := range int32(len(m.heirs)) {
		places = append(places, moved[m.survivor(i)])
	}
	return places
}
