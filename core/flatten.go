package core

import (
	"slices"

	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// withoutCopies empties the lists that repeat an earlier one at the same price. Left in,
// the copies of one point would all be chosen together, and throw the ascent about.
func withoutCopies(lists []kernels.List, goal Goal) (distinct []kernels.List, found bool) {
	distinct = slices.Clone(lists)
	seen := make([]int32, 4*len(lists)) // by a hash of the list: its place plus 1
	for i, list := range lists {
		n := len(list.Clients)
		if n == 0 {
			continue
		}
		hash := uint64(n)
		for _, at := range [...]int{0, n / 2, n - 1} {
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
			if goal.Price(like) == goal.Price(int32(i)) && slices.Equal(lists[like].Costs, list.Costs) && slices.Equal(lists[like].Clients, list.Clients) {
				distinct[i], found = kernels.List{}, true
			}
		}
	}
	return distinct, found
}

// Flatten lowers the levels until no listed candidate collects more than the last one
// chosen, or than its price. The bound loses nothing: what the levels give up, the
// candidate no longer collects. It gains where the candidate has duplicates outside the
// lists, each of which would collect the excess again.
func (a *Ascent) Flatten() {
	common := a.Common()
	for _, i := range a.all.Chosen {
		Trim(a.lists[i], a.Level, a.goal.Weight, common+a.goal.Price(i))
	}
}

// Common returns the lowest net bid that gets a candidate chosen at the best point.
func (a *Ascent) Common() float64 { return a.all.Common(&a.goal) }

// Cut lowers the levels until no listed candidate's net bid passes common.
func (a *Ascent) Cut(common float64) {
	a.refresh()
	for _, i := range Descending(layout.Sequence(len(a.lists)), a.Net) {
		if a.Net[i] > common {
			Trim(a.lists[i], a.Level, a.goal.Weight, common+a.goal.Price(i))
		}
	}
	a.refresh()
}

// Trim lowers the levels of a list's bidders in proportion, until they bid about allowed.
func Trim(list kernels.List, level, weight []float32, allowed float64) {
	sum := BidSum(list, level, weight)
	if sum <= allowed*(1+1e-5) {
		return
	}
	kept := float32(allowed / sum)
	for at, j := range list.Clients {
		if cost := list.Costs[at]; cost < level[j] {
			level[j] = min(level[j], cost+float32(kept*(level[j]-cost)))
		}
	}
}
