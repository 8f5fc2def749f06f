package sparse

import (
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/solver/search"
)

// newAscent returns an ascent on the table that starts at the best dual.
func newAscent(t table, best *search.Best) *core.Ascent {
	const extraHot = 120
	level := slices.Clone(t.cheapest)
	copy(level, best.Dual.Level)
	ascent := core.NewAscent(t.inst.Task.Machine, level, make([]float32, len(level)), t.cheapest, extraHot)
	ascent.Bind(t.set.Lists, t.set.Goal, make([]float64, len(t.set.Lists)), t.set.Radius)
	return ascent
}

// climb raises the bound in turns of some steps, until it proves the gap or a turn gains little.
func climb(t table, ascent *core.Ascent, best *search.Best, gap float64, steps int) error {
	const mostTurns, leastGain = 6, 0.005
	const rescalings, stepsPerScale, stepsPerStretch = 6, 40, 1000
	for turn := 0; turn < mostTurns && !best.Within(gap); turn++ {
		before := best.Dual.Bound
		for range rescalings {
			rescale(t, ascent, best)
			ascent.Restart()
			ascent.Climb(best.Cost, stepsPerScale)
		}
		ascent.Converge(best.Cost, steps, max(1, steps/stepsPerStretch))
		if ascent.HasCopies {
			ascent.Flatten()
		}
		if _, _, err := search.Price(t.inst, t.set, best, ascent.Level); err != nil {
			return err
		}
		if t.inst.Task.Machine.Team.Stopped() {
			return team.ErrStopped
		}
		if best.Dual.Bound < before*(1+leastGain) {
			break
		}
	}
	return nil
}

// rescale sets the size of each client's steps. One who forces a centre open needs a level that
// pays for that centre, which may be millions of times its costs. So steps grow with the
// level, and for as long as the ascent's choices often leave the client out.
func rescale(t table, ascent *core.Ascent, best *search.Best) {
	const oftenLeftOut = 0.15
	perCenter := best.Cost / float64(len(best.Centers))
	perClient := best.Cost / float64(len(ascent.Level))
	for j, level := range ascent.Level {
		kept := ascent.Scale[j] / 2
		if ascent.Direction[j] > oftenLeftOut {
			kept = min(4*ascent.Scale[j], t.perWeight(j, perCenter))
		}
		ascent.Scale[j] = max(kept, t.perWeight(j, perClient/2)+float32(0.3*(level-t.cheapest[j])))
	}
}
