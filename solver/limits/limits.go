// Package limits solves a task under limits: capacities, least loads and outliers.
// Solve is the whole of it, top to bottom, and docs/design/limits.md gives the reasons.
//
// It is an implementation detail of package dualfit and may change.
package limits

import (
	"math"
	"math/rand/v2"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/solver/limits/flow"
	"github.com/dualfit/dualfit/solver/limits/outliers"
	"github.com/dualfit/dualfit/solver/model"
)

// Limits are checked, and in the input's own units.
type Limits struct {
	// Demand holds what each client adds to a load.
	Demand []float64
	// Least and Most hold the limits on each candidate's load. Either may be nil.
	Least, Most []float64
	// Outliers is the number of clients that may go unserved, which is less than all.
	Outliers int
}

// OnLoads reports whether loads are limited, so that a client may not get its nearest centre.
func (l *Limits) OnLoads() bool { return l.Least != nil || l.Most != nil }

// Bytes returns the least memory that a solve takes beyond that of a plain one.
func (l *Limits) Bytes(t *model.Task) float64 {
	const perClient, perCandidate, forRegions = flow.BytesPerClient + 256, 128, 1 << 18
	return perClient*float64(t.Input.Clients) + perCandidate*float64(t.Input.Candidates) + forRegions
}

// Solve returns an answer that keeps the limits, or an *Error. No clients or candidates may be
// merged. Start is an answer to the task without limits, whose bound therefore holds; with
// outliers, Solve finds its own. If it is interrupted, it returns the best answer so far.
func Solve(inst *model.Instance, l Limits, start model.Answer) (answer model.Answer, err error) {
	t := inst.Task
	if l.Outliers > 0 {
		start, err = outliers.Solve(inst, l.Outliers)
		if err != nil {
			return start, err
		}
	}
	p := newProblem(t, l, inst.Unit)
	s := &search{problem: p, inst: inst, plan: newPlan(t, l), random: rand.New(rand.NewPCG(t.Seed, 3)), dual: start.Dual, bound: start.Bound}
	if t.FreeCenters { // the medoids are only a start
		s.plan.settleRounds /= 16
	}
	s.offer(p.assignmentOf(start))
	if !s.isProven() && (s.plan.searches || s.best.score.Breach > 0) {
		err = s.run(start.Centers)
	}
	if err != nil && err != team.ErrStopped {
		return answer, err
	}
	if s.best.score.Breach > 0 {
		if err := s.lastResorts(); err != nil {
			return answer, err
		}
	}
	answer, err = p.answerOf(s.best)
	if err != nil {
		return answer, err
	}
	answer.Dual, answer.Bound = s.dual, s.roundedBound()
	return answer, finish(t, &answer)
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
	// none is set once it is proven that no answer exists.
	none *Error
}

// run improves on some centres, and on the bound, until the plan's work is done or its gap is proven.
func (s *search) run(centers []int32) error {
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
	if s.best.score.Breach > 0 && s.provesNone() {
		return nil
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
		s.tryAll()
	}
	return nil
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
