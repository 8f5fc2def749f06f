package points

import (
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

// CanArrange reports whether an input has Points, or else can tell its copies.
func CanArrange(in *layout.Input) bool {
	_, isPicker := in.Source.(layout.Picker)
	return isPicker || Of(in) != nil
}

// Arrange arranges an input, which must allow it. If the team is stopped, the order is poor.
func Arrange(workers *team.Team, in *layout.Input, style Style) *Arrangement {
	given := Of(in)
	if given == nil {
		return mergeRows(workers, in, style)
	}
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

// mergeRows is Arrange for rows that have no neighbours, and so keep their order.
func mergeRows(workers *team.Team, in *layout.Input, style Style) *Arrangement {
	picker := in.Source.(layout.Picker)
	clients, candidates := picker.Rows()
	a := &Arrangement{Input: in, Clients: placeInOrder(firstCopies(workers, clients, true), nil)}
	if merge := style.Candidates == MergeCandidates; in.Symmetric && merge {
		a.Candidates = a.Clients
	} else {
		a.Candidates = placeInOrder(firstCopies(workers, candidates, merge), nil)
	}
	if a.Clients.Merged() || a.Candidates.Merged() {
		a.Input = picker.Pick(a.Clients.First, a.Candidates.First)
	}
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
	like := firstCopies(workers, vectors, merge)
	if !sort {
		return placeInOrder(like, nil)
	}
	return placeInOrder(like, func(keys []uint64) { sortSpatially(workers, vectors.Doubles, vectors.Dims, keys) })
}

// placeInOrder gives a place to each first copy. Unless sort is nil, it orders them, as the low halves of keys.
func placeInOrder(like []int32, sort func(keys []uint64)) Placement {
	keys := make([]uint64, 0, len(like))
	for p, first := range like {
		if p == int(first) {
			keys = append(keys, uint64(p))
		}
	}
	if sort != nil {
		sort(keys)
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

// firstCopies returns for each row the first that equals it, or without merging the row itself.
func firstCopies(workers *team.Team, rows layout.Rows, merge bool) []int32 {
	const size = 512
	like := layout.Sequence(rows.Len())
	if !merge {
		return like
	}
	hashes := make([]uint32, len(like))
	workers.Run(team.Parts(len(like), size), func(_, task int) {
		from, to := team.Part(len(like), size, task)
		for p := from; p < to; p++ {
			hashes[p] = rows.Hash(p)
		}
	})
	slots := make([]int32, 2*len(like)) // by hash: a point plus 1
	for p, hash := range hashes {
		slot := uint64(hash) * uint64(len(slots)) >> 32
		for slots[slot] != 0 && (hashes[slots[slot]-1] != hash || !rows.Equal(p, int(slots[slot]-1))) {
			slot = (slot + 1) % uint64(len(slots))
		}
		if slots[slot] == 0 {
			slots[slot] = int32(p + 1)
		}
		like[p] = slots[slot] - 1
	}
	return like
}
