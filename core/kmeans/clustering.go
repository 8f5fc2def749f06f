package kmeans

import (
	"math"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A clustering is points in clusters, each with its centre at its mean, unless that is
// fixed. A point of weight 0 has a label but is no member.
//
// Bounds spare most distances. They steer the search and never decide an answer.
type clustering struct {
	*space
	labels   []int32
	centers  []float64
	fixed    []bool
	clusters []clusterState
	cost     float64 // the weighted sum of squares, as each move changes it

	// Each point lists the listed centres that were nearest at the last renew. A mark
	// is the distance when last measured plus the centre's travel until then, so
	// mark − travel is a lower bound (Elkan). Likewise reach + travel is an upper bound on
	// the distance to the point's own centre.
	listed int
	near   []int32
	marks  []float64
	reach  []float64
	// A point cannot gain by moving, and so is skipped, until drift plus its centre's travel
	// reaches its value in due (Hamerly).
	due       []float64
	drift     float64      // the sum over passes of the longest travel in each
	heeded    float64      // the share of a centre's path that counts as travel
	settled   []float64    // the centres when travel was last counted
	proposals [][]proposal // per chunk of points
}

type clusterState struct {
	// mass is the members' weight. On a sphere it is the length of their weighted sum.
	mass    float64
	peak    float64 // the most mass that a member has left since recenter, which sets the rounding error
	travel  float64 // the length of the centre's path
	members int
}

func (c *clusterState) empty() { *c = clusterState{travel: c.travel} }

const (
	// patchSize is the most clusters among which centres are relocated at once.
	// Up to that many, a point lists every centre.
	patchSize = 16
	// shortList is the number of centres that a point lists otherwise.
	shortList = kernels.Ranks
	// fixedMass is that of a fixed centre. No weight changes it, since all are below 2^32.
	fixedMass = 0x1p100
)

// newClustering takes over the centres. Only relabel can follow it.
func newClustering(s *space, centers []float64, fixed []bool) *clustering {
	n, k := s.Len(), len(fixed)
	listed := k
	if k > patchSize {
		listed = shortList
	}
	return &clustering{
		space: s, labels: make([]int32, n), centers: centers, fixed: fixed, clusters: make([]clusterState, k),
		listed: listed, near: layout.Aligned[int32](n * listed), marks: layout.Aligned[float64](n * listed),
		reach: make([]float64, n), due: make([]float64, n), heeded: 1,
		settled: make([]float64, len(centers)), proposals: make([][]proposal, team.Parts(n, chunkPoints)),
	}
}

func (c *clustering) center(i int32) []float64 { return c.centers[int(i)*c.Dims:][:c.Dims] }

func (c *clustering) list(j int) (near []int32, marks []float64) {
	return c.near[j*c.listed:][:c.listed], c.marks[j*c.listed:][:c.listed]
}

func (c *clustering) squareTo(worker, j int, i int32) float64 {
	return c.square(c.point(worker, j), c.center(i))
}

// recenter computes the means afresh.
func (c *clustering) recenter() { c.moveToMeans(c.labels, c.centers, c.fixed, c.clusters) }

// moveToMeans sets the centres that are not fixed, and the clusters' states. It adds up offsets from
// one member of each cluster, so that a far origin costs no digits and equal points have an exact mean.
func (s *space) moveToMeans(labels []int32, centers []float64, fixed []bool, clusters []clusterState) {
	for i := range clusters {
		clusters[i].empty()
	}
	means, offsets := table{centers, s.Dims}, table{make([]float64, len(centers)), s.Dims}
	s.eachMember(labels, fixed, func(j int, point []float64, i int32) {
		cluster := &clusters[i]
		if cluster.members == 0 {
			copy(means.row(i), point)
		}
		cluster.mass += s.Weights[j]
		cluster.members++
		s.addDifference(offsets.row(i), point, means.row(i), s.Weights[j])
	})
	for i := range int32(len(clusters)) {
		switch cluster, mean := &clusters[i], means.row(i); {
		case fixed[i]:
			cluster.mass, cluster.members = fixedMass, math.MaxInt
		case cluster.members > 0:
			for d, offset := range offsets.row(i) {
				mean[d] += offset / cluster.mass
			}
			cluster.mass *= s.project(mean)
		}
	}
}

// eachMember shows the members of the clusters that are not fixed. One worker shows all of a cluster's, in order.
func (s *space) eachMember(labels []int32, fixed []bool, use func(j int, point []float64, i int32)) {
	clustersPerTask := len(fixed)
	if s.Dims >= leastWideDims {
		clustersPerTask = team.Parts(len(fixed), s.machine.Team.Size())
	}
	s.machine.Team.Run(team.Parts(len(fixed), clustersPerTask), func(worker, task int) {
		from, to := team.Part(len(fixed), clustersPerTask, task)
		members := make([]int32, 0, chunkPoints)
		for j, i := range labels {
			if from <= int(i) && int(i) < to && s.Weights[j] > 0 && !fixed[i] {
				members = append(members, int32(j))
			}
			if len(members) == chunkPoints || j == len(labels)-1 {
				s.eachOf(worker, members, func(j int, point []float64) { use(j, point, labels[j]) })
				members = members[:0]
			}
		}
	})
}

func (c *clustering) measureCost() {
	costs := make([]float64, len(c.proposals))
	c.eachChunk(func(worker, chunk, from, to int) {
		cost := 0.0
		for j := from; j < to; j++ {
			cost += float64(c.Weights[j] * c.squareTo(worker, j, c.labels[j]))
		}
		costs[chunk] = cost
	})
	c.cost = 0
	for _, cost := range costs {
		c.cost += cost
	}
}

// countTravel brings the bounds up to date with the centres.
func (c *clustering) countTravel() {
	longest := 0.0
	for i := range c.clusters {
		step := float64(c.heeded * math.Sqrt(c.square(c.center(int32(i)), c.settled[i*c.Dims:][:c.Dims])))
		c.clusters[i].travel += step
		longest = max(longest, step)
	}
	c.drift += longest
	copy(c.settled, c.centers)
}
