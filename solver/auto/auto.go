// Package auto is the default search: rounds of ascent, rounding and swap search on a
// working set, each begun by pricing all candidates. This file is the whole of it, top to
// bottom, and each stage has a file. docs/design/solver.md gives the reasons.
//
// It is an implementation detail of package dualfit and may change.
package auto

import (
	"math"
	"math/rand/v2"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/storage"
	"github.com/dualfit/dualfit/solver/workset"
)

// Search improves best until the task's plan says to stop, and returns why it stopped.
// After an error the reason means nothing, but best still holds what was found.
//
// Every search begins with exactly the work of the least effort, so more effort cannot end worse.
func Search(inst *model.Instance, set *workset.Set, best *search.Best, random *rand.Rand) (model.Stop, error) {
	t := inst.Task
	seeds, err := search.Seed(inst, best, random)
	if err != nil {
		return model.Stalled, err
	}
	isSparse := reachIsScarce(inst, seeds.Ranks, len(best.Centers))
	if isSparse && math.IsInf(best.Cost, 1) {
		err = reachEveryone(inst, &seeds, set, best, random)
	}
	if err != nil || best.Cost == 0 || math.IsInf(best.Cost, 1) {
		return model.Stalled, err // nothing can be saved, or a client is unserved and the caller must cover it
	}

	// A good answer on a first working set, and levels to match it.
	if err := firstAnswer(t, seeds, set, best, random); err != nil {
		return model.Stalled, err
	}
	r := newRounds(inst, seeds.Seeder, set, best, random)
	r.proposal = r.improver.warmUp(r.ascent)

	follow := func(plan model.Plan) (model.Stop, error) {
		stop, err := r.follow(plan)
		if err == nil && isSparse {
			err = improveSparse(inst, plan, set, best, random)
		}
		return stop, err
	}
	stop, err := follow(t.PlanAt(model.Fast))
	// The caller solves again from an answer that does not suit the scale, at any effort.
	if err != nil || t.Effort == model.Fast || !storage.Suits(inst, math.Ldexp(best.Cost, inst.Unit)) {
		return stop, err
	}
	best.KeepMilestone()
	return follow(t.Plan())
}

// rounds is the loop of the search, which one plan after another can go on with.
type rounds struct {
	inst     *model.Instance
	pricer   pricer
	renewer  *renewer
	improver improver
	ascent   *core.Ascent

	count int
	// liftedAt is the best cost when lift last tried new levels.
	liftedAt float64
	// proposal is what the last round left for price to finish, or nil.
	proposal *proposal
	// net is every candidate's net bid at the last pricing, and isPriced says that the levels have not moved since.
	net      []float64
	isPriced bool
}

func newRounds(inst *model.Instance, seeder *core.Seeder, set *workset.Set, best *search.Best, random *rand.Rand) *rounds {
	plan := inst.Task.PlanAt(model.Fast)
	renewer := &renewer{machine: inst.Task.Machine, costs: inst.Costs, cheapest: seeder.Cheapest, pool: set.Pool, set: set, best: best, random: random}
	renewer.selector.Team = inst.Task.Machine.Team
	return &rounds{
		inst:     inst,
		pricer:   pricer{inst: inst, set: set, best: best, renew: renewer.renew},
		renewer:  renewer,
		improver: improver{machine: inst.Task.Machine, plan: plan, set: set, best: best, random: random},
		ascent:   firstAscent(inst.Task.Machine, plan.ExtraHot, seeder.LeastCost, set),
	}
}

// follow runs rounds until the plan says to stop.
func (r *rounds) follow(plan model.Plan) (model.Stop, error) {
	r.pricer.gap = plan.Gap
	r.renewer.tolerance = plan.RadiusTolerance
	r.improver.plan = plan
	r.ascent.ExtraHot = plan.ExtraHot
	set, best := r.improver.set, r.improver.best
	stopper := stopper{plan: plan, factor: r.inst.Task.Greedy.Factor}
	if plan.GapIsGiven && best.Within(plan.Gap) {
		return model.GapMet, nil
	}
	if plan.FirstSteps > 0 && r.renewer.pool == set.Pool && !best.Within(plan.Gap/8) {
		r.lift(plan.FirstSteps)
		r.proposal = r.improver.round(r.ascent, plan.FirstSteps, 0, 0)
		r.isPriced = false
	}
	for {
		// Pricing all candidates proves a bound, and shows which ones the set lacks.
		if err := r.price(); err != nil {
			return model.Interrupted, err
		}
		if !r.improver.byShares && r.isStuck(stopper.idle) {
			r.improver.byShares = true
			stopper.distances = nil // the old ascent's pace says nothing of the new one's
		}
		stop, next := stopper.decide(r.count, best, r.ascent.Value)
		switch next {
		case endNow:
			return stop, nil
		case endAfterSettling:
			return stop, r.improver.settle(r.renewer.cheapest)
		case endAfterLongAscent:
			if err := r.improver.converge(r.inst, r.ascent); err != nil {
				return stop, err
			}
			return stop, search.Rescue(r.inst, set, best)
		case endAfterRound:
			return stop, r.lastRound()
		}
		r.lift(plan.Steps)
		if err := r.round(plan.Steps, stopper.idle); err != nil {
			return model.Interrupted, err
		}
	}
}

// round makes a new set that takes in the candidates most bid for, where the ascent and the
// answer go on. idle is the number of rounds since the gap last narrowed.
func (r *rounds) round(steps, idle int) error {
	if err := r.renewer.renew(r.ascent, r.net, idle > 0); err != nil {
		return err
	}
	r.ascent.Rests = r.maySkimp()
	r.proposal = r.improver.round(r.ascent, steps, r.count, idle)
	r.isPriced = false
	r.count++
	return nil
}

// isStuck reports whether the volume algorithm has had its chance, and the ascent by shares should
// take over: its choices keep swinging among near copies, or a wide gap has not narrowed for some rounds.
func (r *rounds) isStuck(idle int) bool {
	const rounds, narrowGap = 2, 0.01
	best := r.improver.best
	if r.count < rounds || best.Within(narrowGap) {
		return false
	}
	return r.ascent.Swings() || idle >= rounds && !best.Within(search.WideGap)
}

// maySkimp reports whether work that gains little for the bound may be left out. While the gap is
// wide, an ascent that crawls is stuck and not done.
func (r *rounds) maySkimp() bool {
	return r.improver.plan.GivesUpEarly && r.improver.best.Within(search.WideGap)
}

// finishProposal ends the last round.
func (r *rounds) finishProposal() error {
	d := r.proposal
	r.proposal = nil
	return r.improver.finish(d)
}

// lastRound spends what the last pricing found on one more round, for the cost alone.
func (r *rounds) lastRound() error {
	const nearGap, settledGap = 0.1, 0.02
	set, best := r.improver.set, r.improver.best
	if set.Pool.Complete() && (r.improver.plan.SkipsLastRound || best.Within(nearGap)) {
		return nil // the set lacked no candidate, so pricing found nothing new
	}
	if err := r.round(r.improver.plan.LastSteps, 0); err != nil {
		return err
	}
	if err := r.finishProposal(); err != nil || best.Within(settledGap) {
		return err
	}
	return r.improver.settle(r.renewer.cheapest)
}
