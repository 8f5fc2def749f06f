package solver

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
)

// A proof is levels that were priced over every candidate, in the search's units.
type proof struct {
	level []float32
	sums  []float64
	bound float64 // before any allowance for rounding
}

// ceiling is the highest level, far enough below float32's limit for sums of bids.
const ceiling = 0x1p100

// allowance, as a share of the sums in the bound, covers float64's own rounding.
const allowance = 2e-13

// prove gives an answer its dual and a bound that is true in exact arithmetic.
//
// A stored cost may be too high by a share CostError, which would hide part of a bid.
// Lowering each level by that share makes up for it: every true bid at the dual is
// then at most the bid that the kernels saw.
func (s *search) prove(a *Answer) {
	if s.proof.level == nil {
		return
	}
	t := s.Task
	s.flattenProof()
	for j, level := range s.proof.level {
		a.Dual[j] = s.dualOf(float64(level) * (1 - layout.CostError))
	}
	a.Bound = t.formula(t.allowForBlur(a.Dual), s.sumsAtMost(0))
	if a.Bound >= a.Cost*(1-1e-4) && a.Bound < a.Cost && !t.Machine.Team.Stopped() {
		s.tighten(a)
	}
	if up := math.Ceil(a.Bound); up > a.Bound && a.Bound < a.Cost && !t.FreeCenters && s.whole() {
		a.Bound = up
	}
	a.Bound = min(a.Bound, a.Cost)
}

// dualOf returns a level in the input's units. Among the smallest float64 numbers, a level
// can round up and a cost down by more than any share of itself, so it is lowered for both.
func (s *search) dualOf(level float64) float64 {
	return max(0, min(math.Ldexp(level, s.costs.Exponent()), math.MaxFloat64)-0x1p-1072)
}

// allowForBlur lowers a dual, so that its bids at the exact distances are at most what they
// were at the computed ones.
func (t *Task) allowForBlur(dual []float64) []float64 {
	if p := points.Of(t.Input); p != nil && p.AbsoluteError > 0 {
		for j, level := range dual {
			slack := p.AbsoluteError
			if t.squared() {
				slack = float64(2 * p.AbsoluteError * math.Sqrt(level))
			}
			dual[j] = max(0, level-slack)
		}
	}
	return dual
}

// flattenProof keeps the bound from paying again for each copy of a merged candidate.
// It lowers levels alone, so the other candidates' sums stay high enough.
func (s *search) flattenProof() {
	copied := core.NewPool(s.Input.Candidates)
	copied.Add(s.copies...)
	var collector core.Collector
	core.Collect(&collector, &s.goal, s.proof.sums)
	common := collector.Common(&s.goal)
	for _, i := range collector.Chosen {
		if copied.Has(i) && !s.Machine.Team.Stopped() {
			list := s.costs.Below(0, int(i), s.proof.level, layout.Infinity)
			core.Trim(list, s.proof.level, s.goal.Weight, common+float64(s.goal.Price(i)*(1-2*layout.SumError)))
			s.proof.sums[i] = core.BidSum(list, s.proof.level, s.goal.Weight)
		}
	}
}

// sumsAtMost returns upper bounds on the true bid sums, each raised by slack, in the input's units.
func (s *search) sumsAtMost(slack float64) []float64 {
	// Each client's cost and bid can each lose the smallest float32 to underflow.
	slack += float64(len(s.proof.level)) * 0x1p-147
	sums := make([]float64, len(s.proof.sums))
	for i, sum := range s.proof.sums {
		sums[i] = math.Ldexp(float64(sum*(1+layout.SumError))+slack, s.unit)
	}
	return sums
}

// tighten prices the candidates that decide the bound again in float64, at the levels
// as they were found. It pays where float32's allowance is much of the gap.
func (s *search) tighten(a *Answer) {
	t, level := s.Task, s.proof.level
	dual, radius := make([]float64, len(level)), make([]float32, len(level))
	for j, l := range level {
		dual[j] = s.dualOf(float64(l))
		radius[j] = float32(l*(1+2*layout.CostError)) + 0x1p-126
	}
	sums := s.sumsAtMost(2 * layout.CostError * s.goal.Total(level))
	exact, goal := make([]bool, len(sums)), core.Goal{K: t.K, Opening: t.Opening, Fixed: t.Fixed}
	var collector core.Collector
	for range 8 {
		core.Collect(&collector, &goal, sums)
		for _, i := range collector.Chosen {
			if !exact[i] {
				var bids sum
				for _, j := range s.costs.Below(0, int(i), radius, layout.Infinity).Clients {
					bids.add(float64(t.weight(int(j)) * max(0, dual[j]-t.cost(int(j), i))))
				}
				sums[i], exact[i] = bids.value(), true
			}
		}
	}
	if bound := t.formula(t.allowForBlur(dual), sums); bound > a.Bound {
		a.Dual, a.Bound = dual, bound
	}
}

// formula returns the bound for a dual, less the allowance, given at least the true bid sums.
func (t *Task) formula(dual, sums []float64) float64 {
	goal := core.Goal{K: t.K, Fixed: t.Fixed}
	if sums = slices.Concat(sums, pick.At(sums, t.copies)); t.K == 0 {
		goal.Opening = slices.Concat(t.Opening, pick.At(t.Opening, t.copies))
	}
	var collector core.Collector
	core.Collect(&collector, &goal, sums)
	var bound, size sum
	for j, level := range dual {
		term := float64(t.weight(j) * level)
		bound.add(term)
		size.add(term)
	}
	for _, i := range collector.Chosen {
		bound.add(-sums[i])
		size.add(sums[i])
		if t.K == 0 {
			bound.add(goal.Opening[i])
			size.add(goal.Opening[i])
		}
	}
	// Verify allows for underflow per client, before any were merged.
	const mostClients = layout.MostLines
	underflow := mostClients * float64(len(collector.Chosen)+1) * 0x1p-1070
	if value := bound.value() - float64(allowance*size.value()) - underflow; value > 0 && !math.IsInf(value, 1) {
		return value
	}
	return 0
}

func hasFraction(x float64) bool { return x != math.Floor(x) }

// whole reports whether every answer is known to cost an integer.
func (s *search) whole() bool {
	if s.wholeKnown {
		return s.isWhole
	}
	s.wholeKnown = true
	if s.fractional || slices.ContainsFunc(s.Weights, hasFraction) || slices.ContainsFunc(s.Opening, hasFraction) {
		return false
	}
	if s.isWhole = s.costs.Whole(); s.isWhole || s.cells() > 1<<16 {
		return s.isWhole
	}
	for j := range s.Input.Clients {
		for i := range int32(s.Input.Candidates) {
			if cost := s.cost(j, i); hasFraction(cost) || math.IsInf(cost, 1) {
				return false
			}
		}
	}
	s.isWhole = true
	return true
}
