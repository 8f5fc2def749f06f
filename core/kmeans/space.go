package kmeans

import (
	"context"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
)

// A space is a cloud, and the means to measure in it.
type space struct {
	Cloud
	machine layout.Machine
	stopped func() bool
	packed  *products.Packed // or nil, unless products find the nearest centres
	rows    [][]float64      // per worker, room for one float32 point in float64
	origin  []float64        // all zeros
}

const (
	// leastWideDims is the number of coordinates from which a kernel's call pays for itself.
	leastWideDims = 32
	// leastPackedDims is the number from which products are quicker than the index.
	leastPackedDims = 8
	// chunkPoints is the number of points in one task.
	chunkPoints = 256
)

func newSpace(machine layout.Machine, cloud Cloud) *space {
	s := &space{Cloud: cloud, machine: machine, stopped: machine.Team.Stopped, rows: make([][]float64, machine.Team.Size())}
	s.origin = make([]float64, cloud.Dims)
	for worker := 0; worker < len(s.rows) && cloud.Singles != nil; worker++ {
		s.rows[worker] = layout.Aligned[float64](cloud.Dims)
	}
	return s
}

// subspace returns a copy of some of the points, with their weights.
func (s *space) subspace(machine layout.Machine, chosen []int32) *space {
	part := newSpace(machine, Cloud{*s.Pick(chosen), pick.Rows(s.Weights, 1, chosen), s.Shape})
	part.stopped = s.stopped
	return part
}

// packedBytes returns about the most memory that a search with packed points takes.
func (s *space) packedBytes() int64 {
	const bytesPerPoint = 256
	return int64(s.Len()) * int64(2*s.Dims+bytesPerPoint)
}

// pack prepares products, where they serve.
func (s *space) pack() {
	if s.Dims < leastPackedDims || !metric.SquaresFit(s.Doubles) {
		return
	}
	s.finish(func(machine layout.Machine) error {
		packed, err := products.Pack(machine, &points.Points{Clients: &s.Vectors, Candidates: &s.Vectors, Dims: s.Dims, SquareFactor: 1})
		if err == nil && packed.Resolves() {
			s.packed = packed
		}
		return err
	})
}

// finish does work that an answer needs. If the team is stopped, another does it again.
func (s *space) finish(work func(layout.Machine) error) {
	if work(s.machine) == nil {
		return
	}
	steady := s.machine
	steady.Team = team.New(context.Background(), s.machine.Team.Size())
	defer steady.Team.Close()
	_ = work(steady) // it fails only when it is stopped
}

// point returns a point, which lasts until the worker asks for another.
func (s *space) point(worker, j int) []float64 {
	if s.Singles == nil {
		return s.Doubles[j*s.Dims:][:s.Dims]
	}
	return s.widened(worker, j)
}

func (s *space) widened(worker, j int) []float64 {
	if s.Dims < leastPackedDims {
		return s.Row(j, s.rows[worker])
	}
	return products.RowOf(s.machine.Kernels, &s.Vectors, j, s.rows[worker])
}

// expect asks the memory for a wide point that will soon be read.
func (s *space) expect(j int) {
	if s.Singles != nil && s.Dims >= leastWideDims {
		s.machine.Kernels.Prefetch(s.Singles[j*s.Dims:][:s.Dims])
	}
}

// eachOf shows some points, and asks for each a little ahead of its turn.
func (s *space) eachOf(worker int, chosen []int32, use func(j int, point []float64)) {
	const ahead = 3
	for at := -ahead; at < len(chosen); at++ {
		if at+ahead < len(chosen) {
			s.expect(int(chosen[at+ahead]))
		}
		if at >= 0 {
			use(int(chosen[at]), s.point(worker, int(chosen[at])))
		}
	}
}

func (s *space) totalWeight() (total float64) {
	for _, weight := range s.Weights {
		total += weight
	}
	return total
}

// coordinatesOf returns a copy of some of the points.
func (s *space) coordinatesOf(chosen []int32) []float64 {
	coordinates := make([]float64, 0, len(chosen)*s.Dims)
	for _, j := range chosen {
		coordinates = append(coordinates, s.point(0, int(j))...)
	}
	return coordinates
}

// eachChunk shares the points among the team.
func (s *space) eachChunk(work func(worker, chunk, from, to int)) {
	count := s.Len()
	s.machine.Team.Run(team.Parts(count, chunkPoints), func(worker, chunk int) {
		from, to := team.Part(count, chunkPoints, chunk)
		work(worker, chunk, from, to)
	})
}

// addDifference adds weight·(a − b) to sum, which may be b itself.
func (s *space) addDifference(sum, a, b []float64, weight float64) {
	if s.Dims >= leastPackedDims {
		s.machine.Kernels.AddDifference(sum, a, b, weight)
		return
	}
	for d, x := range a {
		sum[d] += float64(weight * (x - b[d]))
	}
}

// square returns a squared distance.
func (s *space) square(a, b []float64) float64 {
	if s.Dims >= leastWideDims {
		return s.machine.Kernels.Squares64(a, b)
	}
	return squareBetween(a, b)
}

// decidingSquare returns a squared distance with the bits that decide a label.
func (s *space) decidingSquare(a, b []float64) float64 {
	if s.packed != nil {
		return s.square(a, b)
	}
	return squareInOrder(a, b)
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
