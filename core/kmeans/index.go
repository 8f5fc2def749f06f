package kmeans

import (
	"cmp"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout/points"
)

// A centerIndex holds centres in the kernels' groups, near ones together, with a ball
// round each group. In few dimensions a point then measures few groups.
type centerIndex struct {
	kernels *kernels.Set
	order   []int32   // the centres, group after group
	groups  []float64 // their coordinates, interleaved
	hubs    []float64 // the balls' middles, interleaved
	radii   []float64
}

func newCenterIndex(set *kernels.Set, centers table) *centerIndex {
	x := &centerIndex{kernels: set, order: make([]int32, centers.count())}
	for i := range x.order {
		x.order[i] = int32(i)
	}
	sortIntoGroups(centers, x.order)
	var rows, hubs []float64
	for group := range slices.Chunk(x.order, kernels.Group) {
		hub, width := boxAround(centers, group)
		for d := range hub {
			hub[d] += float64(width[d] / 2)
		}
		square := 0.0
		for _, i := range group {
			rows = append(rows, centers.row(i)...)
			square = max(square, squareBetween(hub, centers.row(i)))
		}
		hubs, x.radii = append(hubs, hub...), append(x.radii, math.Sqrt(square))
	}
	x.groups, x.hubs = points.Interleave(rows, centers.dims), points.Interleave(hubs, centers.dims)
	return x
}

// sortIntoGroups halves the centres along their widest coordinate, down to single groups.
func sortIntoGroups(centers table, order []int32) {
	if len(order) <= kernels.Group {
		return
	}
	_, width := boxAround(centers, order)
	d := slices.Index(width, slices.Max(width))
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Compare(centers.row(a)[d], centers.row(b)[d])
	})
	half := team.Parts(len(order), kernels.Group) / 2 * kernels.Group
	sortIntoGroups(centers, order[:half])
	sortIntoGroups(centers, order[half:])
}

func boxAround(centers table, group []int32) (low, width []float64) {
	low, width = slices.Clone(centers.row(group[0])), slices.Clone(centers.row(group[0]))
	for _, i := range group {
		for d, x := range centers.row(i) {
			low[d], width[d] = min(low[d], x), max(width[d], x)
		}
	}
	for d := range width {
		width[d] -= low[d]
	}
	return low, width
}

// A nearQuery is the search for one point's nearest centres.
type nearQuery struct {
	point []float64
	ranks []rank // the answer, in rising order of squared distance and then of index

	toHubs   []float64 // squared
	home     int       // the group with the nearest hub
	farthest float64   // the distance to the last of ranks
}

// queriesPerBatch is few enough points to stay in cache beside a group.
const queriesPerBatch = 32

// newQueries makes a batch, for count centres each.
func (x *centerIndex) newQueries(dims, count int) []nearQuery {
	queries := make([]nearQuery, queriesPerBatch)
	rows, ranks := make([]float64, len(queries)*dims), make([]rank, len(queries)*count)
	for at := range queries {
		queries[at].point, queries[at].ranks = rows[at*dims:][:dims], ranks[at*count:][:count]
		queries[at].toHubs = make([]float64, team.Parts(len(x.radii), kernels.Group)*kernels.Group)
	}
	return queries
}

// answer searches each point's home group, and then the others that it cannot rule out.
func (x *centerIndex) answer(queries []nearQuery) {
	// The margins cover rounding and underflow in the three distances that rule out a group.
	const share, least = 1 + 1e-6, 0x1p-1000
	values := make([]float64, kernels.Group)
	for at := range queries {
		x.begin(&queries[at])
		x.merge(&queries[at], queries[at].home, values)
	}
	for group, radius := range x.radii {
		for at := range queries {
			q := &queries[at]
			if far := q.farthest + radius; group != q.home && q.toHubs[group] <= float64(far*far*share)+least {
				x.merge(q, group, values)
			}
		}
	}
}

func (x *centerIndex) begin(q *nearQuery) {
	clearRanks(q.ranks)
	if len(x.radii) > 1 {
		x.kernels.Distances(kernels.SumOfSquares, q.point, x.hubs, q.toHubs)
	}
	q.home = 0
	for group := range x.radii {
		if q.toHubs[group] < q.toHubs[q.home] {
			q.home = group
		}
	}
}

// merge sorts one group's centres into a query's answer.
func (x *centerIndex) merge(q *nearQuery, group int, values []float64) {
	from, to := team.Part(len(x.order), kernels.Group, group)
	x.kernels.Distances(kernels.SumOfSquares, q.point, x.groups[from*len(q.point):], values)
	last := &q.ranks[len(q.ranks)-1].Floor
	for place, i := range x.order[from:to] {
		if square := values[place]; square <= *last {
			insertRank(q.ranks, i, square)
		}
	}
	q.farthest = math.Sqrt(*last)
}

func clearRanks(ranks []rank) {
	for at := range ranks {
		ranks[at] = rank{Floor: math.Inf(1)}
	}
}

// insertRank puts centre i in its place on a sorted list, if it has one; the last drops off.
func insertRank(ranks []rank, i int32, square float64) {
	at := len(ranks)
	for ; at > 0 && (square < ranks[at-1].Floor || square == ranks[at-1].Floor && i < ranks[at-1].Candidate); at-- {
		if at < len(ranks) {
			ranks[at] = ranks[at-1]
		}
	}
	if at < len(ranks) {
		ranks[at] = rank{Candidate: i, Floor: square}
	}
}
