// Package limits solves a task under limits: capacities, least loads and outliers.
// Solve is the whole of it, top to bottom, and docs/design/limits.md gives the reasons.
//
// It is an implementation detail of package dualfit and may change.
package limits

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/solver/limits/flow"
	"github.com/dualfit/dualfit/solver/limits/outliers"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/noanswer"
)

// Bytes returns the least memory that a solve takes beyond that of a plain one.
func Bytes(t *model.Task) float64 {
	const perClient, perCandidate, forRegions = flow.BytesPerClient + 256, 128, 1 << 18
	return perClient*float64(t.Input.Clients) + perCandidate*float64(t.Input.Candidates) + forRegions
}

// Solve returns an answer that keeps the task's limits, or a *noanswer.Error. No clients or candidates
// may be merged. Start is an answer to the task without limits, whose bound therefore holds; with
// outliers, Solve finds its own. If it is interrupted, it returns the best answer so far.
//
// If its first centres break a limit, it calls ruleOut, whose error ends the search.
func Solve(inst *model.Instance, start model.Answer, ruleOut func() error) (answer model.Answer, err error) {
	t := inst.Task
	if t.Limits.Outliers > 0 {
		start, err = outliers.Solve(inst, t.Limits.Outliers)
		if err != nil {
			return start, err
		}
	}
	p := newProblem(t, inst.Unit)
	if estimate, fromTiles := inst.Estimator(); fromTiles {
		p.estimate, p.costWork = estimate, leastCostWork
	}
	s := &search{problem: p, inst: inst, plan: newPlan(t), random: rand.New(rand.NewPCG(t.Seed, 3)), dual: start.Dual, bound: start.Bound}
	if t.FreeCenters { // the medoids are only a start
		s.plan.settleRounds /= 16
	}
	s.offer(p.assignmentOf(start))
	if !s.isProven() && (s.plan.searches || s.best.score.Breach > 0) {
		err = s.run(start.Centers, ruleOut)
	}
	if err != nil && err != team.ErrStopped {
		return answer, err
	}
	if s.best.score.Breach > 0 {
		if err := s.lastResort(); err != nil {
			return answer, err
		}
	}
	answer, err = p.answerOf(s.best)
	if err != nil {
		return answer, err
	}
	answer.Dual, answer.Bound = s.dual, s.roundedBound()
	err = finish(t, &answer)
	if answer.Stop == model.Spent && s.isFlat && t.Effort != model.Fast {
		answer.Stop = model.Stalled
	}
	return answer, err
}

// A search holds the best assignment and the best bound so far, so that an interruption loses nothing.
type search struct {
	*problem
	inst   *model.Instance
	plan   plan
	random *rand.Rand

	best *assignment
	// dual proves bound, in the input's units.
	dual  []float64
	bound float64
	// isFlat says that the second half of the ascent closed little of the gap.
	isFlat bool
}

// run improves on some centres, and on the bound, until the plan's work is done or its gap is proven.
func (s *search) run(centers []int32, ruleOut func() error) error {
	if err := s.findHomes(s.inst.Costs); err != nil {
		return err
	}
	// Clients flow to the centres, and the centres move to their clients.
	settled, err := s.settle(centers)
	if err != nil {
		return err
	}
	if len(s.task.Start) > 0 {
		if _, err := s.settle(s.task.Complete(s.task.Start)); err != nil {
			return err
		}
	}
	s.report("flow")
	if s.best.score.Breach > 0 {
		if err := ruleOut(); err != nil {
			return err
		}
	}
	// The ascent raises the bound, and shows where else centres should stand.
	if err := s.ascend(settled); err != nil {
		return err
	}
	if s.task.FreeCenters && s.best.score.Breach == 0 { // SolveFree will move the centres anyway
		return nil
	}
	if err := s.jump(); err != nil {
		return err
	}
	// Local search on a few clusters at a time sees what a flow cannot: that clients are not split.
	regions := newRegions(s.problem, s.best, s.random)
	for regions.work < s.plan.regionWork && !s.isProven() {
		if s.task.Machine.Team.Stopped() {
			return team.ErrStopped
		}
		regions.improveSome(s.plan.visitWork, false)
		s.report("regions")
	}
	if !s.isProven() {
		return s.tryAll()
	}
	return nil
}

// lastResort follows a search that broke a limit, or was interrupted before it kept them all.
// It returns a *noanswer.Error unless it finds an assignment that keeps them.
func (s *search) lastResort() error {
	s.offer(s.fillGreedily(s.withRoom(s.best.centers())))
	switch {
	case s.best.score.Breach == 0:
		return nil
	case s.task.Machine.Team.Stopped():
		return noanswer.NotFound("the time limit or a cancellation came before any answer kept the limits")
	}
	reason := "the best centres found break a limit on their loads"
	if extra := len(s.best.unserved) - s.limits.Outliers; extra > 0 {
		reason = fmt.Sprintf("the best centres found leave out %d more of the clients than they may", extra)
	}
	return noanswer.NotFound(reason + ", though an answer may exist; a higher effort or another seed may find it")
}

// offer keeps an assignment if it is the best so far.
func (s *search) offer(a *assignment) {
	if s.best == nil || a.score.Beats(s.best.score) {
		s.best = a
	}
}

// cost returns that of the best assignment, in the input's units.
func (s *search) cost() float64 { return s.best.score.Cost / s.scale }

// roundedBound returns the bound, rounded up where every answer costs a whole number.
func (s *search) roundedBound() float64 {
	if s.bound > 0 && !s.task.FreeCenters && s.inst.Whole() {
		return math.Ceil(s.bound)
	}
	return s.bound
}

func (s *search) isProven() bool {
	return s.best.score.Breach == 0 && s.cost() <= s.roundedBound()*(1+s.plan.gap)
}

func (s *search) report(stage string) {
	if s.task.Progress != nil && s.best.score.Breach == 0 {
		s.task.Progress(stage, s.cost(), min(s.bound, s.cost()))
	}
}
