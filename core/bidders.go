package core

import (
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A BidderFinder picks the entries of near lists that bid, which are fewer than half.
type BidderFinder struct {
	Machine layout.Machine
	found   kernels.List
	batch   []kernels.List // scratch space for count
}

// Find returns the entries that cost less than their client's level. They are not
// padded, and they stay valid until the next call.
func (f *BidderFinder) Find(lists []kernels.List, level []float32) kernels.List {
	entries := kernels.PaddedEntries(lists)
	f.found.Clients = layout.Resize(f.Machine.Team, f.found.Clients, entries)
	f.found.Costs = layout.Resize(f.Machine.Team, f.found.Costs, entries)
	count := f.Machine.Kernels.Bidders(lists, level, f.found.Clients, f.found.Costs)
	return kernels.List{Clients: f.found.Clients[:count], Costs: f.found.Costs[:count]}
}

// count adds to each client's count the number of chosen lists that it bids on.
func (f *BidderFinder) count(lists []kernels.List, chosen []int32, level, counts []float32) {
	// A batch of short lists shares one loop, and its bidders stay in cache.
	const mostEntries = 1024
	entries := 0
	for at, i := range chosen {
		f.batch = append(f.batch, lists[i])
		entries += len(lists[i].Clients)
		if entries < mostEntries && at+1 < len(chosen) {
			continue
		}
		for _, j := range f.Find(f.batch, level).Clients {
			counts[j]++
		}
		f.batch = f.batch[:0]
		entries = 0
	}
}
