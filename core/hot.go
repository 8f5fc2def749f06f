package core

import (
	"slices"

	"github.com/dualfit/dualfit/layout"
)

// Few candidates are ever near being chosen. They are the hot set, which most steps of an ascent price alone.

// Hottest returns the candidates that are in use or among the count best, ascending.
func (a *Ascent) Hottest(count int) []int32 { return a.hottest(count, nil) }

// hottest is Hottest, in the memory of an earlier result if that is large enough.
func (a *Ascent) hottest(count int, earlier []int32) []int32 {
	members := layout.Resize(a.machine.Team, earlier, len(a.Usage))
	// Each place first holds 1 if its candidate is among the best. Members overwrite only places that have been read.
	clear(members)
	a.best = a.all.highest(a.Net, count, a.best[:0])
	for _, i := range a.best {
		members[i] = 1
	}
	kept := 0
	for i, usage := range a.Usage {
		isHot := int(members[i]) | oneIf(usage > leastUsage)
		members[kept] = int32(i)
		kept += isHot
	}
	return members[:kept]
}

// MostBid returns the highest bid sum, at other levels, among the candidates that are in use or chosen.
func (a *Ascent) MostBid(level []float32) float64 {
	a.watch(a.hottest(len(a.all.Chosen), a.members))
	a.hot.collect(level)
	return float64(slices.Max(a.hot.sums))
}

// chooseHot renews the hot set: the candidates that the next steps price.
func (a *Ascent) chooseHot() {
	perCenter := 3
	if a.Damped {
		perCenter = 6
	}
	a.watch(a.hottest(perCenter*len(a.all.Chosen)+a.ExtraHot, a.members))
}

// watch makes some candidates the hot set.
func (a *Ascent) watch(members []int32) {
	a.members = members
	lists := slices.Grow(a.hot.lists[:0], len(a.members))
	for _, i := range a.members {
		lists = append(lists, a.lists[i])
	}
	a.hot.bind(a.machine, lists, a.goal.On(a.members))
}
