package kmeans

import (
	"math"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points/products"
)

// A clustering is points in clusters, each with its centre at its mean. A point of
// weight 0 has a label but is no member.
//
// Bounds spare most distances. They steer the search and never decide an answer.
type clustering struct {
	Cloud
	machine  layout.Machine
	stopped  func() bool
	packed   *products.Packed // or nil, unless products find the nearest centres
	labels   []int32
	centers  []float64
	clusters []clusterState
	cost     float64 // kept up by each move, and measured again by recenter

	// Each point lists the listed centres that were nearest at the last relabel. A mark
	// is the distance when last measured plus the centre's travel until then, so
	// mark − travel is a lower bound (Elkan).
	listed int
	near   []int32
	marks  []float64
	// A point cannot gain by moving, and so is skipped, until drift plus its centre's travel
	// reaches its value in due (Hamerly).
	due       []float64
	drift     float64      // the sum over passes of the longest travel in each
	settled   []float64    // the centres when travel was last counted
	proposals [][]proposal // per chunk of points
}

type clusterState struct {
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
	shortList = 8
	// chunkPoints is the number of points in one task.
	chunkPoints = 256
)

// newClustering takes over the centres. Only relabel can follow it.
func newClustering(machine layout.Machine, cloud Cloud, centers []float64) *clustering {
	n, k := cloud.count(), len(centers)/cloud.Dims
	listed := k
	if k > patchSize {
		listed = shortList
	}
	return &clustering{
		Cloud: cloud, machine: machine, stopped: machine.Team.Stopped,
		labels: make([]int32, n), centers: centers, clusters: make([]clusterState, k),
		listed: listed, near: make([]int32, n*listed), marks: make([]float64, n*listed), due: make([]float64, n),
		settled: make([]float64, len(centers)), proposals: make([][]proposal, team.Parts(n, chunkPoints)),
	}
}

func (c *clustering) center(i int32) []float64 { return c.centers[int(i)*c.Dims:][:c.Dims] }

func (c *clustering) list(j int) (near []int32, marks []float64) {
	return c.near[j*c.listed:][:c.listed], c.marks[j*c.listed:][:c.listed]
}

// eachChunk shares the points among the team.
func (c *clustering) eachChunk(work func(worker, chunk, from, to int)) {
	c.machine.Team.Run(len(c.proposals), func(worker, chunk int) {
		from, to := team.Part(len(c.labels), chunkPoints, chunk)
		work(worker, chunk, from, to)
	})
}

// recenter computes the means and the cost afresh. It adds up offsets from one member
// of each cluster, so that a far origin costs no digits and equal points have an exact mean.
func (c *clustering) recenter() {
	for i := range c.clusters {
		c.clusters[i].empty()
	}
	offsets := make([]float64, len(c.centers))
	for j, i := range c.labels {
		weight, cluster, center := c.Weights[j], &c.clusters[i], c.center(i)
		if weight == 0 {
			continue
		}
		if cluster.members == 0 {
			copy(center, c.point(j))
		}
		cluster.mass += weight
		cluster.members++
		offset := offsets[int(i)*c.Dims:][:c.Dims]
		for d, x := range c.point(j) {
			offset[d] += float64(weight * (x - center[d]))
		}
	}
	for at, offset := range offsets {
		if offset != 0 {
			c.centers[at] += offset / c.clusters[at/c.Dims].mass
		}
	}
	c.measureCost()
}

func (c *clustering) measureCost() {
	costs := make([]float64, len(c.proposals))
	c.eachChunk(func(_, chunk, from, to int) {
		cost := 0.0
		for j := from; j < to; j++ {
			cost += float64(c.Weights[j] * c.square(j, c.labels[j]))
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
		step := math.Sqrt(squareBetween(c.center(int32(i)), c.settled[i*c.Dims:]))
		c.clusters[i].travel += step
		longest = max(longest, step)
	}
	c.drift += longest
	copy(c.settled, c.centers)
}

func (c *clustering) square(j int, i int32) float64 {
	if c.Dims >= leastWideDims {
		return c.machine.Kernels.Squares64(c.point(j), c.center(i))
	}
	return squareBetween(c.point(j), c.center(i))
}

// squareBetween returns the squared distance from a to the start of b. Four sums
// keep the processor busy.
func squareBetween(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	b = b[:len(a)]
	d := 0
	for ; d < len(a)-3; d += 4 {
		d0, d1, d2, d3 := a[d]-b[d], a[d+1]-b[d+1], a[d+2]-b[d+2], a[d+3]-b[d+3]
		s0, s1, s2, s3 = s0+float64(d0*d0), s1+float64(d1*d1), s2+float64(d2*d2), s3+float64(d3*d3)
	}
	return (s0 + s1) + (s2 + s3) + squareInOrder(a[d:], b[d:])
}

// squareInOrder is squareBetween with the bits of the kernels' Distances.
func squareInOrder(a, b []float64) (sum float64) {
	for d, x := range a {
		sum += float64((x - b[d]) * (x - b[d]))
	}
	return sum
}
