package core

import "slices"

// Flatten lowers the levels until no listed candidate collects more than the last one
// chosen, or than its price. The bound loses nothing: what the levels give up, the
// candidate no longer collects. It gains where the candidate has duplicates outside the
// lists, each of which would collect the excess again.
func (a *Ascent) Flatten() {
	chosen := a.all.Chosen
	if len(chosen) <= len(a.goal.Fixed) {
		return
	}
	common := 0.0
	if a.goal.K > 0 {
		common = slices.Min(Pick(a.Net, chosen))
	}
	for _, i := range chosen {
		list, allowed := a.lists[i], common+a.goal.Price(i)
		sum := BidSum(list, a.Level, a.goal.Weight)
		if sum <= allowed*(1+1e-5) {
			continue
		}
		kept := float32(allowed / sum)
		for at, j := range list.Clients {
			if cost := list.Costs[at]; cost < a.Level[j] {
				a.Level[j] = min(a.Level[j], cost+float32(kept*(a.Level[j]-cost)))
			}
		}
	}
}
