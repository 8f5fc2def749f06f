// Package auto is the default search: rounds of ascent, rounding and swap search on a
// working set, each begun by pricing all candidates. Search is the whole of it, top to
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
	"github.com/dualfit/dualfit/solver/workset"
)

// Search improves best until the task's plan says to stop, and returns why it stopped.
// After an error the reason means nothing, but best still holds what was found.
func Search(inst *model.Instance, set *workset.Set, best *search.Best, random *rand.Rand) (model.Stop, error) {
	plan := inst.Task.Plan()
	seeds, err := search.Seed(inst, best, random)
	if err != nil || best.Cost == 0 || math.IsInf(best.Cost, 1) {
		return model.Stalled, err // nothing can be saved, or a client is unserved and the caller must cover it
	}
	cheapest := seeds.Seeder.Cheapest
	improver := improver{machine: inst.Task.Machine, plan: plan, set: set, best: best, random: random}
	renewer := renewer{costs: inst.Costs, tolerance: plan.RadiusTolerance, cheapest: cheapest, set: set, best: best, random: random}
	pricer := pricer{inst: inst, gap: plan.Gap, set: set, best: best, renew: renewer.renew}
	stopper := stopper{plan: plan, factor: inst.Task.Greedy.Factor}

	// A good answer on a first working set, and levels to match it.
	if err := firstAnswer(inst.Task, plan.GreedyRuns, seeds, set, best, random); err != nil {
		return model.Stalled, err
	}
	ascent := firstAscent(inst.Task.Machine, plan.ExtraHot, seeds.Seeder.LeastCost, set)
	if err := improver.warmUp(ascent); err != nil {
		return model.Stalled, err
	}

	for round := 0; ; round++ {
		// Pricing all candidates proves a bound, and shows which ones the set lacks.
		net, err := pricer.price(ascent, round)
		if err != nil {
			return model.Interrupted, err
		}
		stop, next := stopper.decide(round, best, ascent.Value)
		switch next {
		case endNow:
			return stop, nil
		case endAfterSettling:
			return stop, improver.settle(cheapest)
		case endAfterLongAscent:
			if err := improver.converge(inst, ascent); err != nil {
				return stop, err
			}
			return stop, search.Rescue(inst, set, best)
		case endAfterRound:
			return stop, lastRound(renewer, improver, ascent, net, round)
		}
		// A new set takes in those candidates, and the ascent and the answer go on there.
		if err := renewer.renew(ascent, net, stopper.idle > 0); err != nil {
			return model.Interrupted, err
		}
		if err := improver.round(ascent, round, stopper.idle); err != nil {
			return model.Interrupted, err
		}
	}
}

// lastRound spends what the last pricing found on one more round, for the cost alone.
func lastRound(renewer renewer, improver improver, ascent *core.Ascent, net []float64, round int) error {
	const nearGap, settledGap = 0.1, 0.02
	set, best := improver.set, improver.best
	if set.Pool.Complete() && (improver.plan.SkipsLastRound || best.Within(nearGap)) {
		return nil // the set lacked no candidate, so pricing found nothing new
	}
	if err := renewer.renew(ascent, net, false); err != nil {
		return err
	}
	if err := improver.round(ascent, round, 0); err != nil || best.Within(settledGap) {
		return err
	}
	return improver.settle(renewer.cheapest)
}
