package points

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// An Arrangement is points with their copies merged, and in an order that keeps
// neighbours together. Balls then fit runs of them closely, and lists stay in cache.
type Arrangement struct {
	*layout.Input
	Clients, Candidates Placement
}

// A Placement leads from the caller's numbers to an arrangement's, and back.
type Placement struct {
	// Place is where each of the caller's points went, and First the first that went to each place.
	Place, First []int32
}

// Merged reports whether some points share a place.
func (p Placement) Merged() bool { return len(p.First) < len(p.Place) }

// A CandidatePolicy says what an arrangement may do to candidates. Clients are always merged.
type CandidatePolicy int

// The policies.
const (
	KeepCandidates CandidatePolicy = iota
	OrderCandidates
	MergeCandidates
)

// Arrange arranges an input that has Points. If the team is stopped, the order is poor.
func Arrange(workers *team.Team, in *layout.Input, policy CandidatePolicy) *Arrangement {
	points := *Of(in)
	a := &Arrangement{Clients: place(workers, points.Clients, points.Dims, MergeCandidates)}
	same := &points.Clients[0] == &points.Candidates[0] && (policy == MergeCandidates || policy == OrderCandidates && !a.Clients.Merged())
	if points.Clients = pick.Rows(points.Clients, points.Dims, a.Clients.First); same {
		a.Candidates, points.Candidates = a.Clients, points.Clients
	} else {
		a.Candidates = place(workers, points.Candidates, points.Dims, policy)
		points.Candidates = pick.Rows(points.Candidates, points.Dims, a.Candidates.First)
	}
	a.Input = points.Input(in.Squared)
	return a
}

func place(workers *team.Team, points []float64, dims int, policy CandidatePolicy) Placement {
	like := layout.Sequence(len(points) / dims)
	if policy == MergeCandidates {
		findCopies(points, dims, like)
	}
	keys := make([]uint64, 0, len(like))
	for p, first := range like {
		if p == int(first) {
			keys = append(keys, uint64(p))
		}
	}
	if policy != KeepCandidates {
		sortSpatially(workers, points, dims, keys)
	}
	placed := Placement{Place: make([]int32, len(like)), First: make([]int32, len(keys))}
	for at, key := range keys {
		placed.First[at], placed.Place[uint32(key)] = int32(key), int32(at)
	}
	for p, first := range like {
		placed.Place[p] = placed.Place[first]
	}
	return placed
}

// findCopies sets like to the first point that equals each.
func findCopies(points []float64, dims int, like []int32) {
	slots := make([]int32, 2*len(like)) // by hash: a point plus 1
	for p := range like {
		point, hash := points[p*dims:][:dims], uint64(0)
		for _, x := range point {
			hash = (hash ^ math.Float64bits(x+0)) * 0x9e3779b97f4a7c15 // adding 0 turns −0 into 0
			hash ^= hash >> 32
		}
		slot := hash * 0x9e3779b97f4a7c15 >> 32 * uint64(len(slots)) >> 32
		for slots[slot] != 0 && !slices.Equal(point, points[int(slots[slot]-1)*dims:][:dims]) {
			slot = (slot + 1) % uint64(len(slots))
		}
		if slots[slot] == 0 {
			slots[slot] = int32(p + 1)
		}
		like[p] = slots[slot] - 1
	}
}

// sortSpatially orders keys, whose low halves are points, as the leaves of a k-d tree.
func sortSpatially(workers *team.Team, points []float64, dims int, keys []uint64) {
	for parts := [][]uint64{keys}; len(parts) > 0 && !workers.Stopped(); {
		const size = 1 << 10
		halves, each := make([][]uint64, 2*len(parts)), team.Parts(size, len(parts[0]))
		workers.Run(team.Parts(len(parts), each), func(_, task int) {
			from, to := team.Part(len(parts), each, task)
			for at := from; at < to; at++ {
				halves[2*at], halves[2*at+1] = halve(points, dims, parts[at])
			}
		})
		parts = slices.DeleteFunc(halves, func(half []uint64) bool { return len(half) <= kernels.Group })
	}
}

// halve cuts points across their widest coordinate, where the balls of every size end too.
func halve(points []float64, dims int, keys []uint64) (low, high []uint64) {
	if len(keys) <= kernels.Group {
		return keys, nil
	}
	axis, middle, spread := widest(points, dims, keys)
	for at, key := range keys {
		bits := math.Float32bits(float32((points[int(uint32(key))*dims+axis] - middle) / spread))
		keys[at] = uint64(bits^(uint32(int32(bits)>>31)|1<<31))<<32 | uint64(uint32(key))
	}
	unit := kernels.Group
	for unit*kernels.Group < len(keys) {
		unit *= kernels.Group
	}
	cut := max(1, (len(keys)+unit)/(2*unit)) * unit
	partition(keys, cut)
	return keys[:cut], keys[cut:]
}

// widest returns the coordinate in which a sample of the points lies furthest from its mean.
func widest(points []float64, dims int, keys []uint64) (axis int, middle, spread float64) {
	const samples = 32
	spread = math.SmallestNonzeroFloat64
	for d := range dims {
		var sample [samples]float64
		var mean, deviation float64
		for at := range sample {
			sample[at] = points[int(uint32(keys[(at*len(keys)+len(keys)/2)/samples]))*dims+d]
			mean += sample[at]
		}
		mean /= samples
		for _, x := range sample {
			deviation += math.Abs(x - mean)
		}
		if deviation > spread {
			axis, middle, spread = d, mean, deviation
		}
	}
	return axis, middle, spread
}

// partition moves the count lowest of distinct keys to the front. It is quickselect, without branches.
func partition(keys []uint64, count int) {
	for draw := uint32(1); count > 0 && count < len(keys); {
		draw = draw*1664525 + 1013904223
		last, drawn := len(keys)-1, int(uint64(draw)*uint64(len(keys))>>32)
		keys[drawn], keys[last] = keys[last], keys[drawn]
		pivot, below := keys[last], 0
		for at, key := range keys[:last] {
			keys[at], keys[below] = keys[below], key
			lower := 0
			if key < pivot {
				lower = 1
			}
			below += lower
		}
		keys[last], keys[below] = keys[below], pivot
		if count <= below {
			keys = keys[:below]
		} else {
			keys, count = keys[below+1:], count-below-1
		}
	}
}
