package solver

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
)

// A refiner is the default solve: rounds of ascent, rounding and swap search on a
// working set, each ended by a pricing pass that proves a bound and renews the set.
type refiner struct {
	*search
	plan     plan
	homes    []int32
	solution core.Solution
	ascent   *core.Ascent
	overfits bool // see priceLevels
}

func (s *search) refine() (Stop, error) {
	r := &refiner{search: s, plan: s.plan()}
	if err := r.begin(); err != nil || r.ascent == nil {
		return Stalled, err
	}
	var trend trend
	for round := 0; ; round++ {
		net, err := r.priceLevels(round)
		if err != nil {
			return Interrupted, err
		}
		trend.add(r.bestCost-r.proof.bound, r.plan.progress)
		switch proven := r.within(r.Greedy.Factor - 1); {
		case r.within(closed), round >= r.plan.rounds && r.within(r.plan.gap/8), r.Gap > 0 && r.within(r.Gap):
			return GapMet, nil
		case round >= r.plan.rounds && r.within(r.plan.gap):
			return GapMet, r.finish(net, round)
		case round >= r.plan.mostRounds && proven:
			return Spent, r.finish(net, round)
		case trend.idle >= r.plan.patience && (proven || trend.idle >= 4*r.plan.patience):
			if err := r.converge(); err != nil {
				return Interrupted, err
			}
			return Stalled, r.rescue()
		case r.plan.resigns && r.within(wideGap) && trend.outOfReach(r.plan.gap*r.proof.bound, r.ascent.Value-r.proof.bound):
			return Stalled, r.settle()
		}
		if err := r.renew(net, trend.idle > 0); err != nil {
			return Interrupted, err
		}
		if err := r.improve(round, trend.idle); err != nil {
			return Interrupted, err
		}
	}
}

// finish spends what the last pricing pass found on one more round, for the cost alone.
func (r *refiner) finish(net []float64, round int) error {
	const near, settled = 0.1, 0.02
	if r.set.pool.Complete() && (r.plan.hasty || r.within(near)) { // the pass found nothing new
		return nil
	}
	if err := r.renew(net, false); err != nil {
		return err
	}
	if err := r.improve(round, 0); err != nil || r.within(settled) {
		return err
	}
	return r.settle()
}

// converge ends a search that has stalled with one long ascent, if the plan has one.
func (r *refiner) converge() error {
	if r.plan.lastSteps == 0 {
		return nil
	}
	r.ascent.Converge(r.bestCost, r.plan.lastSteps)
	if err := r.roundUsage(0, 0); err != nil {
		return err
	}
	_, _, err := r.price(r.ascent.Level)
	return err
}

// begin finds a good answer by the greedy and swap search, and first levels from it.
// It leaves no ascent if the seeds cost nothing, or leave a client unserved.
func (r *refiner) begin() error {
	seeder, ranks, err := r.seed()
	if err != nil || r.bestCost == 0 || math.IsInf(r.bestCost, 1) {
		return err
	}
	r.homes = seeder.Homes
	r.set.fit(ranks)
	pool := r.firstPool(seeder, ranks)
	if err := r.build(pool, len(r.best)); err != nil {
		return err
	}
	// The greedy's time goes with its lists, and swap search mends what a few candidates lack.
	few := layout.Sequence(min(len(pool.Members), 3*len(r.best)+30))
	if len(r.Start) > 0 {
		r.solution.Set(pool.Places(r.best))
	} else {
		goal := r.goal.On(pool.Members[:len(few)])
		r.solution.Set(r.searchPrice(layout.Lists(r.set.lists), len(few), goal, r.set.radius, r.firstPrice(), r.plan.greedyRuns).Opened)
	}
	r.fit(few)
	if _, err := r.offerListed(&r.solution); err != nil {
		return err
	}
	r.report("greedy")
	r.solution.Improve(r.Machine, layout.Sequence(min(len(pool.Members), r.poolSize())), 2)
	if _, err := r.offerListed(&r.solution); err != nil {
		return err
	}
	r.report("swap")
	level, scale := r.solution.Levels()
	for j := range level {
		level[j] = min(level[j], r.set.radius[j])
	}
	r.ascent = core.NewAscent(r.Machine, level, scale, seeder.Floor, r.plan.spare)
	r.bindAscent(make([]float64, len(pool.Members)))
	switch {
	case !pool.Complete(): // levels nearer the optimum make the first pass find better candidates
		const firstSteps = 20
		r.ascent.Climb(r.bestCost, firstSteps)
		r.ascent.Flatten()
	case !r.plan.restarts: // or else many rounds follow, and the first should widen the lists
		return r.improve(0, 0)
	}
	return nil
}

func (r *refiner) build(pool *core.Pool, centers int) error {
	if err := r.set.build(pool, centers, centers); err != nil {
		return err
	}
	r.solution.Bind(r.set.lists, r.set.goal, r.set.penalty)
	if !pool.Complete() {
		return nil
	}
	// Costs.Confirm vouches only for what follows complete lists.
	r.solution.Set(pool.Places(r.best))
	r.bestCost = math.Inf(1)
	_, err := r.offerListed(&r.solution)
	return err
}

func (r *refiner) bindAscent(usage []float64) {
	r.ascent.Bind(r.set.lists, r.set.goal, usage, r.set.radius)
}

// fit gives the solution a valid number of centres.
func (r *refiner) fit(candidates []int32) {
	if r.K > 0 {
		r.solution.Fit(r.K, candidates)
	} else if len(r.solution.Centers()) == 0 {
		r.solution.Fit(1, candidates)
	}
}

// improve is one round on the lists.
func (r *refiner) improve(round, idle int) error {
	if r.plan.restarts && idle > 0 {
		r.ascent.Restart()
	}
	r.ascent.Climb(r.bestCost, r.plan.steps)
	if r.plan.explores && idle >= 4 && round%2 == 0 {
		r.ascent.Explore(r.bestCost, 2*r.plan.steps, r.random)
	}
	return r.roundUsage(round, idle)
}

// roundUsage turns the ascent's usage into an answer, and improves the best one with it.
func (r *refiner) roundUsage(round, idle int) error {
	if !r.set.pool.Complete() || r.ascent.HasCopies {
		defer r.ascent.Flatten() // after rounding, which reads the levels
	}
	hot := r.ascent.Hottest(4*len(r.best) + r.plan.spare)
	usage := r.ascent.Usage
	if r.plan.restarts && round%2 == 1 { // the same usage would round to the same answer
		usage = slices.Clone(usage)
		for _, at := range hot {
			usage[at] *= r.random.Float64()
		}
	}
	rival := r.set.pool.Places(r.best)
	r.solution.Set(core.Round(r.set.lists, r.set.goal, r.ascent.Level, usage))
	if err := r.polish(hot); err != nil {
		return err
	}
	r.report("round")
	r.solution.Recombine(rival)
	if err := r.polish(hot); err != nil {
		return err
	}
	if r.plan.restarts && idle > 0 && !r.within(closed) {
		r.solution.Set(r.set.pool.Places(r.best))
		r.solution.Shake(r.Machine, r.random, hot, r.ascent.Usage)
		if err := r.polish(layout.Sequence(len(r.set.lists))); err != nil {
			return err
		}
	}
	r.report("recombine")
	return nil
}

// polish makes the solution a valid local optimum among the candidates, and offers it.
func (r *refiner) polish(candidates []int32) error {
	r.fit(candidates)
	r.solution.Improve(r.Machine, candidates, 20)
	if r.Machine.Team.Stopped() {
		return team.ErrStopped
	}
	cost, err := r.offerListed(&r.solution)
	if err == nil && r.plan.restarts && cost == r.bestCost { // move along a plateau
		r.best = pick.At(r.set.pool.Members, r.solution.Centers())
	}
	return err
}
