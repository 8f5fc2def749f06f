package core

import (
	"slices"

	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// Round turns the ascent's usage into centres, at most K of them. It takes the most
// used candidates first, and skips one whose bids come mostly from clients who bid
// for a centre already taken: the linear program often shares one centre among
// several neighbours.
func Round(machine layout.Machine, lists []kernels.List, goal Goal, level []float32, usage []float64) []int32 {
	const leastFresh = 0.6
	var order []int32
	for i, used := range usage {
		if used > leastUsage && !slices.Contains(goal.Fixed, int32(i)) {
			order = append(order, int32(i))
		}
	}
	free := layout.TemporaryCopy(machine.Team, goal.Weight) // 0 once a client is taken
	bidders := BidderFinder{Machine: machine}
	var centers []int32
	for _, i := range slices.Concat(goal.Fixed, Descending(order, usage)) {
		if len(centers) == goal.K && goal.K > 0 {
			break
		}
		list := bidders.Find(lists[i:i+1], level)
		var all, fresh float64
		for at, j := range list.Clients {
			bid := float64(level[j] - list.Costs[at])
			all, fresh = all+float64(bid*float64(goal.Weight[j])), fresh+float64(bid*float64(free[j]))
		}
		if len(centers) >= len(goal.Fixed) && fresh < leastFresh*all {
			continue
		}
		centers = append(centers, i)
		for _, j := range list.Clients {
			free[j] = 0
		}
	}
	return centers
}
