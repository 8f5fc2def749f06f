package core

import (
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// withoutCopies empties the lists that repeat an earlier one at the same opening cost. Left in,
// the copies of one point would all be chosen together, and throw the ascent about.
// Copies among points are merged before the search; those in a matrix show only here.
func withoutCopies(workers *team.Team, lists []kernels.List, goal Goal) (distinct []kernels.List, found bool) {
	distinct = lists
	seen := layout.Temporary[int32](workers, 4*len(lists)) // by a hash of the list: its place plus 1
	for i, list := range lists {
		n := len(list.Clients)
		if n == 0 {
			continue
		}
		hash := uint64(n)
		for _, at := range [...]int{0, min(n-1, kernels.ListLanes-1)} { // these share a cache line
			hash = (hash ^ uint64(list.Clients[at])<<32 ^ uint64(costBits(list.Costs[at]))) * 0x9e3779b97f4a7c15
			hash ^= hash >> 29
		}
		slot := hash % uint64(len(seen))
		for tries := 0; tries < 3 && distinct[i].Clients != nil; tries, slot = tries+1, (slot+1)%uint64(len(seen)) {
			like := seen[slot] - 1
			if like < 0 {
				seen[slot] = int32(i + 1)
				break
			}
			if goal.OpeningCost(like) == goal.OpeningCost(int32(i)) && slices.Equal(lists[like].Costs, list.Costs) && slices.Equal(lists[like].Clients, list.Clients) {
				if !found {
					distinct = slices.Clone(lists)
				}
				distinct[i], found = kernels.List{}, true
			}
		}
	}
	return distinct, found
}
