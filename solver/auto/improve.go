package auto

import (
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/workset"
)

// An improver works on one working set: it raises the levels and turns them into answers.
type improver struct {
	machine layout.Machine
	plan    model.Plan
	set     *workset.Set
	best    *search.Best
	random  *rand.Rand
	// byShares says that the ascent by shares has taken over from the volume algorithm.
	byShares bool
}

// A proposal is the ascent's usage, rounded to centres that swap search has not improved yet.
// That is left for later so that it can run beside the next pricing, which needs only the levels.
type proposal struct {
	centers, hot []int32 // places in the working set
	usage        []float64
	// idle is the number of rounds since the gap last narrowed.
	idle int
}

// warmUp prepares the levels for the first pricing. It returns a proposal, or nil.
func (m improver) warmUp(ascent *core.Ascent) *proposal {
	if !m.set.Pool.Complete() {
		// Levels nearer the optimum make the first pass find better candidates.
		const steps = 20
		ascent.Climb(m.best.Cost, steps)
		ascent.Flatten()
		return nil
	}
	return m.round(ascent, m.plan.Steps, 0, 0)
}

// round climbs and then rounds. idle is the number of rounds since the gap last narrowed.
func (m improver) round(ascent *core.Ascent, steps, round, idle int) *proposal {
	if m.plan.Restarts && idle > 0 {
		ascent.Restart()
	}
	if m.byShares {
		ascent.ClimbByShares(m.best.Cost, steps)
	} else {
		ascent.Climb(m.best.Cost, steps)
	}
	if m.plan.Explores && idle >= 4 && round%2 == 0 {
		ascent.Explore(m.best.Cost, 2*m.plan.Steps, m.random)
	}
	return m.roundUsage(ascent, round, idle)
}

// converge ends a search that has stalled with one long ascent, if the plan has one.
func (m improver) converge(inst *model.Instance, ascent *core.Ascent) error {
	if m.plan.FinalSteps == 0 {
		return nil
	}
	ascent.ClimbByShares(m.best.Cost, m.plan.FinalSteps)
	if err := m.finish(m.roundUsage(ascent, 0, 0)); err != nil {
		return err
	}
	_, _, err := search.Price(inst, m.set, m.best, ascent.Level)
	return err
}

// roundUsage turns the ascent's usage into a proposal, and leaves the levels ready for pricing.
func (m improver) roundUsage(ascent *core.Ascent, round, idle int) *proposal {
	set := m.set
	hot := ascent.Hottest(4*len(m.best.Centers) + m.plan.ExtraHot)
	usage := ascent.Usage
	if m.plan.Restarts && round%2 == 1 { // the same usage would round to the same answer
		usage = slices.Clone(usage)
		for _, at := range hot {
			usage[at] *= m.random.Float64()
		}
	}
	centers := core.Round(m.machine, set.Lists, set.Goal, ascent.Level, usage)
	if !set.Pool.Complete() || ascent.HasCopies {
		ascent.Flatten()
	}
	return &proposal{centers, hot, ascent.Usage, idle}
}

// finish turns a proposal, if there is one, into an answer, and improves the best one with it.
func (m improver) finish(d *proposal) error {
	if d == nil {
		return nil
	}
	set, best := m.set, m.best
	rival := set.Pool.Places(best.Centers)
	set.Solution.Set(d.centers)
	if err := m.polish(d.hot); err != nil {
		return err
	}
	best.Report("round")
	if set.Solution.Recombine(rival) {
		if err := m.polish(d.hot); err != nil {
			return err
		}
	}
	if m.plan.Restarts && d.idle > 0 && !best.Within(model.ClosedGap) {
		set.Load(best.Centers)
		set.Solution.Shake(m.machine, m.random, d.hot, d.usage)
		if err := m.polish(set.All()); err != nil {
			return err
		}
	}
	best.Report("recombine")
	return nil
}

// polish makes the set's solution a valid local optimum among the candidates, and offers it.
func (m improver) polish(candidates []int32) error {
	const sweeps = 20
	solution := &m.set.Solution
	solution.FitGoal(candidates)
	solution.Improve(m.machine, candidates, sweeps)
	if m.machine.Team.Stopped() {
		return team.ErrStopped
	}
	cost, err := m.best.OfferListed(m.set, solution)
	if err == nil && m.plan.Restarts && cost == m.best.Cost { // taking ties lets the search cross a plateau
		m.best.Centers = pick.At(m.set.Pool.Members, solution.Centers())
	}
	return err
}
