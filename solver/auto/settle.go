package auto

import (
	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/layout"
)

// settle swaps centres with candidates from the middle of their own clusters, without a
// pass. The last round may have put centres where the working set was thin. It runs only
// where clusters are so large that these candidates are a small part of all. They are added
// to the set, so that more rounds can follow.
func (m improver) settle(cheapest []int32) error {
	const mostTurns, worthwhile = 4, 0.001
	set, best := m.set, m.best
	each := 6 + 40/len(best.Centers)
	if each*len(best.Centers) > set.Pool.Candidates()/12 {
		return nil
	}
	selector := core.Selector{Team: m.machine.Team}
	for range mostTurns {
		before := best.Cost
		drawn := set.NewPool()
		for _, c := range clustersOf(m.machine.Team, set, best.Centers, cheapest) {
			inner := c.innermost(&selector, each+len(c.candidates)/20)
			for range each {
				drawn.Add(inner[m.random.IntN(len(inner))])
			}
		}
		if err := set.Extend(drawn.Members); err != nil && err != layout.ErrFull {
			return err
		}
		set.Load(best.Centers)
		if err := m.polish(set.Pool.Places(drawn.Members)); err != nil || best.Cost > before*(1-worthwhile) {
			return err
		}
	}
	return nil
}
