// Package outliers solves a task in which some clients may go unserved, at the speed of the
// default search. That search runs unchanged, on a problem in which any client may stay away
// for a penalty. The penalty is then adjusted until about the allowed number do.
//
// It is an implementation detail of package dualfit and may change.
package outliers

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/auto"
	"github.com/dualfit/dualfit/solver/label"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/proof"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/workset"
)

// Solve returns an answer in which up to count clients have the label −1. Its cost is +Inf if
// more than those reach no centre. Its Stop is Interrupted or Spent.
func Solve(inst *model.Instance, count int) (model.Answer, error) {
	s := solver{inst: inst, count: count, store: workset.NewStore(inst)}
	t := inst.Task
	if len(t.Start) > 0 {
		if _, err := s.offer(t.Start, nil); err != nil {
			return s.best, err
		}
	}
	quick := *t
	quick.Effort, quick.Gap, quick.Progress = model.Fast, 0, nil
	rough := *inst
	rough.Task = &quick
	paid, err := s.search(&rough)
	if err != nil {
		return s.best, err
	}

	// The penalty is too low if more clients than count stay away, and too high if fewer do.
	tooLow, tooHigh := 0.0, math.Inf(1)
	penalty := s.firstPenalty(paid)
	for tries := 0; s.best.Stop != model.Interrupted && penalty > 0 && !s.isDone(tries); tries++ {
		penalised := *t
		penalised.Progress = nil
		penalised.Start = slices.DeleteFunc(slices.Clone(s.last), func(i int32) bool { return slices.Contains(t.Fixed, i) })
		if t.Effort == model.Thorough {
			penalised.Effort = model.Standard // package limits goes on from there
		}
		if t.Gap > 0 && !math.IsInf(s.best.Cost, 1) { // the penalties count in that search's cost, but not in ours
			penalised.Gap = t.Gap * s.best.Cost / (s.best.Cost + float64(float64(count)*penalty))
		}
		paid, err = s.search(withRefuge(inst, penalised, penalty))
		if err != nil {
			return s.best, err
		}
		marginal := s.marginalCost(paid)
		if marginal > penalty || math.IsInf(paid[count], 1) {
			tooLow = penalty
		} else {
			tooHigh = penalty
		}
		next := math.Sqrt(penalty) * math.Sqrt(max(marginal, penalty/16))
		switch {
		case tooLow > 0 && !math.IsInf(tooHigh, 1):
			next = math.Sqrt(tooLow) * math.Sqrt(tooHigh)
		case math.IsInf(paid[count], 1):
			next = 8 * penalty
		}
		if math.Abs(next-penalty) < 0.02*penalty {
			break
		}
		penalty = next
	}
	return s.best, nil
}

type solver struct {
	inst     *model.Instance
	count    int
	store    *layout.Store
	best     model.Answer
	last     []int32 // the centres of the last search
	lastDual []float64
	// misfit is the part of the gap that the last search did not see, since its penalty was not the right one.
	misfit float64
}

// isDone reports whether another search is worth its time, after some with a penalty.
func (s *solver) isDone(tries int) bool {
	const mostTries, mostWithoutAnswer = 5, 12
	t := s.inst.Task
	switch {
	case math.IsInf(s.best.Cost, 1):
		return tries >= mostWithoutAnswer
	case tries == 0:
		return s.best.Within(max(t.Gap, model.ClosedGap))
	case t.Effort == model.Fast:
		return true
	case t.Gap > 0:
		return s.best.Within(t.Gap) || tries >= mostTries
	}
	// A better penalty cannot win back the part of the gap that the search itself left.
	return s.best.Within(1.4*t.Plan().Gap) || s.misfit < 0.002*s.best.Cost || tries >= mostTries
}

// firstPenalty lies between the cost and the level of the dearest client that is served. Where
// clusters are small, leaving clients out also frees centres, which only the levels show.
func (s *solver) firstPenalty(paid []float64) float64 {
	cost := s.marginalCost(paid)
	level := s.weightedLevels(s.lastDual)[s.count]
	return math.Sqrt(cost) * math.Sqrt(min(max(level, cost), 4*cost))
}

// weightedLevels returns a dual times the weights, from the highest down. A nil dual is all 0.
func (s *solver) weightedLevels(dual []float64) []float64 {
	weighted := make([]float64, s.inst.Task.Input.Clients)
	for j, level := range dual {
		weighted[j] = s.inst.Task.Weight(j) * level
	}
	return descending(weighted)
}

// marginalCost returns what the dearest served client pays, given all payments from the highest down.
// Where that is +Inf, it returns more than any finite one.
func (s *solver) marginalCost(paid []float64) float64 {
	if cost := paid[s.count]; !math.IsInf(cost, 1) {
		return cost/2 + min(paid[s.count-1], 2*cost)/2
	}
	highest := math.Ldexp(1, s.inst.Unit)
	if at := slices.IndexFunc(paid, func(cost float64) bool { return !math.IsInf(cost, 1) }); at >= 0 && paid[at] > 0 {
		highest = paid[at]
	}
	return min(4*highest, math.MaxFloat64)
}

// search runs the default search on the instance, with or without a refuge. It keeps the
// answer and the bound if they are the best so far, and returns the payments from the highest down.
func (s *solver) search(on *model.Instance) (paid []float64, err error) {
	t := s.inst.Task
	set, found := workset.New(on, s.store), search.NewBest(on)
	var centers []int32
	for {
		_, err = auto.Search(on, set, found, on.Task.NewRandom())
		if err == nil {
			err = on.Costs.Check()
		}
		if err != nil && err != team.ErrStopped {
			return nil, err
		}
		centers = slices.DeleteFunc(slices.Clone(found.Centers), func(i int32) bool { return int(i) == t.Input.Candidates })
		centers = t.Complete(centers)
		if on.Costs.Confirm(centers) {
			break
		}
		set.Discard() // the costs wrongly guessed that the matrix is symmetric, and guess no more
		if err != nil {
			break
		}
		found.Centers, found.Cost = nil, math.Inf(1)
	}
	paid, err = s.offer(centers, set)
	if err != nil {
		return nil, err
	}
	s.prove(found.Dual)
	s.misfit = s.best.Cost - s.best.Bound - math.Ldexp(found.Cost-found.Dual.Bound, on.Unit)
	if t.Machine.Team.Stopped() {
		s.best.Stop = model.Interrupted
	}
	if t.Progress != nil && !math.IsInf(s.best.Cost, 1) && !t.Limits.OnLoads() { // this answer may break a limit on loads
		t.Progress("outliers", s.best.Cost, min(s.best.Bound, s.best.Cost))
	}
	return paid, nil
}

// offer keeps some centres if they are the best so far, and returns the payments from the highest down.
func (s *solver) offer(centers []int32, set *workset.Set) ([]float64, error) {
	t := s.inst.Task
	s.last = t.Complete(centers)
	answer, err := label.Clients(t, s.last, set)
	if err != nil {
		return nil, err
	}
	paid := Drop(t, &answer, s.count)
	if s.best.Centers == nil {
		s.best.Dual = answer.Dual
	}
	if s.best.Centers == nil || answer.Cost < s.best.Cost {
		s.best.Centers, s.best.Labels, s.best.Cost = answer.Centers, answer.Labels, answer.Cost
	}
	return paid, nil
}

// Drop gives the label −1 to the count clients who pay most, unless they pay nothing, and
// corrects the cost. It returns what each client paid before, from the highest down.
func Drop(t *model.Task, answer *model.Answer, count int) []float64 {
	paid := make([]float64, len(answer.Labels))
	for j, center := range answer.Labels {
		if w := t.Weight(j); w > 0 {
			paid[j] = w * t.Cost(j, answer.Centers[center])
		}
	}
	sorted := descending(paid)
	last := sorted[count-1]
	ties := count - slices.Index(sorted, last)
	var cost model.Sum
	for j, amount := range paid {
		switch {
		case amount > last:
			answer.Labels[j] = -1
		case amount == last && ties > 0 && amount > 0:
			answer.Labels[j] = -1
			ties--
		default:
			cost.Add(amount)
		}
	}
	if t.K == 0 {
		for _, i := range answer.Centers {
			cost.Add(t.Opening[i])
		}
	}
	answer.Cost = cost.Value()
	return sorted
}

func descending(values []float64) []float64 {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	slices.Reverse(sorted)
	return sorted
}

// prove takes the plain bound of some levels, less the count largest weighted levels.
func (s *solver) prove(priced proof.Priced) {
	t := *s.inst.Task
	if priced.Level == nil {
		return
	}
	t.FractionalWeights = true // only the final bound may be rounded up
	plain := model.NewInstance(&t, s.inst.Costs, s.inst.ListBytes)
	priced.Sums = priced.Sums[:t.Input.Candidates]
	proven := proof.Prove(plain, priced, math.MaxFloat64)
	dual, bound := proven.Dual, proven.Bound
	s.lastDual = dual
	var excused model.Sum
	for _, level := range s.weightedLevels(dual)[:s.count] {
		excused.Add(level)
	}
	const allowance = 1e-13
	bound = float64(bound*(1-allowance)) - float64(excused.Value()*(1+allowance))
	if bound > s.best.Bound {
		s.best.Dual, s.best.Bound = dual, bound
	}
}
