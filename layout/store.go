package layout

import (
	"errors"
	"sync/atomic"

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
	shelves []shelf // one per worker
}

type shelf struct {
	slabs      []kernels.List
	slab, used int      // the slab being filled, and how far
	_          [64]byte // keeps workers off each other's cache lines
}

// NewStore returns a store for at most limit entries.
func NewStore(workers, limit int) *Store {
	return &Store{limit: limit, shelves: make([]shelf, workers)}
}

// Clear frees every list for reuse.
func (s *Store) Clear() {
	s.entries.Store(0)
	for worker := range s.shelves {
		s.shelves[worker].slab, s.shelves[worker].used = 0, 0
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
	sh, need := &s.shelves[worker], RoundUpTo(count, kernels.ListLanes)
	for ; ; sh.slab, sh.used = sh.slab+1, 0 {
		if sh.slab == len(sh.slabs) {
			// Slabs grow, so that a small problem stays cheap and a large one gets huge pages.
			size := 1 << min(12+sh.slab, 19)
			if need > 2048 {
				size = max(size, 1<<18)
			}
			sh.slabs = append(sh.slabs, newSlab(max(2*need, min(size, RoundUpTo(1+s.limit/2/len(s.shelves), kernels.ListLanes)))))
		}
		if slab := sh.slabs[sh.slab]; sh.used+need <= len(slab.Clients) {
			return kernels.List{Clients: slab.Clients[sh.used:][:count], Costs: slab.Costs[sh.used:][:count]}
		}
	}
}

// Keep pads the first count entries of the worker's last reservation and returns them as a list.
func (s *Store) Keep(worker, count int) kernels.List {
	sh, padded := &s.shelves[worker], RoundUpTo(count, kernels.ListLanes)
	slab := sh.slabs[sh.slab]
	clients, costs := slab.Clients[sh.used:][:padded], slab.Costs[sh.used:][:padded]
	for at := count; at < padded; at++ {
		clients[at], costs[at] = 0, Infinity
	}
	sh.used += padded
	return kernels.List{Clients: clients[:count], Costs: costs[:count]}
}
