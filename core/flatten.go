package core

import (
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// Flatten lowers the levels until no listed candidate collects more than the last one
// chosen, or than its opening cost. The bound loses nothing: what the levels give up, the
// candidate no longer collects. It gains where the candidate has duplicates outside the
// lists, each of which would collect the excess again.
func (a *Ascent) Flatten() {
	cutoff := a.Cutoff()
	for _, i := range a.all.Chosen {
		a.trim(i, cutoff)
	}
}

// Cutoff returns the lowest net bid that gets a candidate chosen at the best point.
func (a *Ascent) Cutoff() float64 { return a.all.Cutoff(&a.goal) }

// CapNetBids lowers the levels until no listed candidate's net bid passes cutoff.
func (a *Ascent) CapNetBids(cutoff float64) {
	a.refresh()
	for _, i := range Descending(layout.Sequence(len(a.lists)), a.Net) {
		if a.Net[i] > cutoff {
			a.trim(i, cutoff)
		}
	}
	a.refresh()
}

// trim lowers the levels until a candidate's net bid is at most cutoff.
func (a *Ascent) trim(i int32, cutoff float64) {
	Trim(a.bidders.Find(a.lists[i:i+1], a.Level), a.Level, a.goal.Weight, cutoff+a.goal.OpeningCost(i))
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
