package points

import (
	"math"
	"math/bits"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/metric"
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
	KeepCandidates  CandidatePolicy = iota // neither reorder nor merge them
	OrderCandidates                        // reorder them, and keep every copy
	MergeCandidates
)

// A Style says how to arrange points.
type Style struct {
	Candidates CandidatePolicy
	// Unsorted leaves the points in their order, for products, which gain nothing from neighbours.
	Unsorted bool
}

// Arrange arranges an input that has Points. If the team is stopped, the order is poor.
func Arrange(workers *team.Team, in *layout.Input, style Style) *Arrangement {
	given := Of(in)
	if !style.Unsorted {
		given = given.widened()
	}
	arranged := *given
	a := &Arrangement{Clients: place(workers, given.Clients, true, !style.Unsorted)}
	arranged.Clients = a.Clients.pick(given.Clients)

	merge := style.Candidates == MergeCandidates
	sort := style.Candidates != KeepCandidates && !style.Unsorted
	if given.Clients == given.Candidates && style.Candidates != KeepCandidates && (merge || !a.Clients.Merged()) {
		a.Candidates, arranged.Candidates = a.Clients, arranged.Clients
	} else {
		a.Candidates = place(workers, given.Candidates, merge, sort)
		arranged.Candidates = a.Candidates.pick(given.Candidates)
	}
	a.Input = arranged.Input(in.Squared)
	return a
}

// pick returns the points in their places. It copies them only if some have moved.
func (p Placement) pick(vectors *metric.Vectors) *metric.Vectors {
	if !p.Merged() && slices.IsSorted(p.First) {
		return vectors
	}
	return vectors.Pick(p.First)
}

// place finds each point's place. Sorting needs the points in float64.
func place(workers *team.Team, vectors *metric.Vectors, merge, sort bool) Placement {
	like := layout.Sequence(vectors.Len())
	if merge {
		findCopies(workers, vectors, like)
	}
	keys := make([]uint64, 0, len(like))
	for p, first := range like {
		if p == int(first) {
			keys = append(keys, uint64(p))
		}
	}
	if sort {
		sortSpatially(workers, vectors.Doubles, vectors.Dims, keys)
	}
	placed := Placement{Place: make([]int32, len(like)), First: make([]int32, len(keys))}
	for at, key := range keys {
		placed.First[at] = int32(key)
		placed.Place[uint32(key)] = int32(at)
	}
	for p, first := range like {
		placed.Place[p] = placed.Place[first]
	}
	return placed
}

// findCopies sets like to the first point that equals each.
func findCopies(workers *team.Team, vectors *metric.Vectors, like []int32) {
	hashes := make([]uint32, len(like))
	size := team.Parts(1<<16, vectors.Dims)
	workers.Run(team.Parts(len(like), size), func(_, task int) {
		from, to := team.Part(len(like), size, task)
		for p := from; p < to; p++ {
			if vectors.Singles != nil {
				coordinates, _ := vectors.Single(p)
				hashes[p] = hashOf(coordinates)
			} else {
				hashes[p] = hashOf(vectors.Row(p, nil))
			}
		}
	})
	slots := make([]int32, 2*len(like)) // by hash: a point plus 1
	for p, hash := range hashes {
		slot := uint64(hash) * uint64(len(slots)) >> 32
		for slots[slot] != 0 && (hashes[slots[slot]-1] != hash || !vectors.Equal(p, int(slots[slot]-1))) {
			slot = (slot + 1) % uint64(len(slots))
		}
		if slots[slot] == 0 {
			slots[slot] = int32(p + 1)
		}
		like[p] = slots[slot] - 1
	}
}

// hashOf mixes each coordinate with its position apart from the others, so that no step waits for the last.
func hashOf[T float32 | float64](point []T) uint32 {
	const odd = 0x9e3779b97f4a7c15
	var sum, salt uint64
	for _, x := range point {
		salt += odd
		high, low := bits.Mul64(math.Float64bits(float64(x)+0)^salt, odd) // adding 0 turns −0 into 0
		sum += (high ^ low) * (salt | 1)
	}
	return uint32((sum ^ sum>>32) * odd >> 32)
}
