package layout

import (
	"errors"
	"sync/atomic"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
)

// ErrFull reports that near lists would pass their store's limit.
var ErrFull = errors.New("the near lists do not fit")

// EntryBytes is the size of one entry of a list.
const EntryBytes = 8

// A Store holds near lists in slabs that it reuses.
type Store struct {
	limit   int
	entries atomic.Int64
	arenas  []arena    // one per worker
	scratch *team.Team // nil unless the slabs are its scratch memory
}

// An arena is the slabs that one worker fills.
type arena struct {
	slabs      []kernels.List
	slab, used int      // the slab being filled, and how far
	_          [64]byte // keeps workers off each other's cache lines
}

// NewStore returns a store for at most limit entries.
func NewStore(workers, limit int) *Store {
	return &Store{limit: limit, arenas: make([]arena, workers)}
}

// Clear frees every list for reuse.
func (s *Store) Clear() {
	s.entries.Store(0)
	for worker := range s.arenas {
		s.arenas[worker].slab, s.arenas[worker].used = 0, 0
	}
}

// Limit returns the most entries that the store takes.
func (s *Store) Limit() int { return s.limit }

// Entries returns the number of entries charged.
func (s *Store) Entries() int { return int(s.entries.Load()) }

// Charge counts entries against the limit. Whether a set of lists passes it does not
// depend on how they were shared among workers.
func (s *Store) Charge(entries int) error {
	if s.entries.Add(int64(entries)) > int64(s.limit) {
		return ErrFull
	}
	return nil
}

// Reserve returns space for a list of up to count entries, which Keep then claims.
func (s *Store) Reserve(worker, count int) kernels.List {
	a := &s.arenas[worker]
	need := RoundUpTo(count, kernels.ListLanes)
	for {
		if a.slab == len(a.slabs) {
			// Slabs grow, so that a small problem stays cheap and a large one gets huge pages.
			size := 1 << min(12+a.slab, 19)
			if need > 2048 {
				size = max(size, 1<<18)
			}
			halfOfShare := RoundUpTo(1+s.limit/2/len(s.arenas), kernels.ListLanes) // of the limit, per worker
			size = max(2*need, min(size, halfOfShare))
			a.slabs = append(a.slabs, s.newSlab(size))
		}
		if slab := a.slabs[a.slab]; a.used+need <= len(slab.Clients) {
			return kernels.List{Clients: slab.Clients[a.used:][:count], Costs: slab.Costs[a.used:][:count]}
		}
		a.slab++
		a.used = 0
	}
}

// Keep pads the first count entries of the worker's last reservation and returns them as a list.
func (s *Store) Keep(worker, count int) kernels.List {
	a := &s.arenas[worker]
	padded := RoundUpTo(count, kernels.ListLanes)
	slab := a.slabs[a.slab]
	clients := slab.Clients[a.used:][:padded]
	costs := slab.Costs[a.used:][:padded]
	for at := count; at < padded; at++ {
		clients[at], costs[at] = 0, Infinity
	}
	a.used += padded
	return kernels.List{Clients: clients[:count], Costs: costs[:count]}
}
