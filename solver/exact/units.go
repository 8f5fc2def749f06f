package exact

import (
	"math"
	"math/bits"
	"slices"

	"github.com/dualfit/dualfit/solver/model"
)

// The proof counts in whole units, so that its sums are exact. docs/exact.md fixes these limits.
const (
	// answerBits is the size of the first answer's cost, in units.
	answerBits = 51
	// mostCost caps a cost and a level. An unreachable pair costs this much.
	mostCost = 1 << 53
	// mostTotal caps the sum of a node's levels, and is the bound of a node that holds no answer.
	mostTotal = 1 << 61
)

// units turns a task's weighted costs into whole numbers, always rounding down.
type units struct {
	task *model.Task
	// exponent says that a cost of 1 is 2^exponent units.
	exponent int
	// weight is each client's weight times 2^exponent.
	weight []float64
	// opening is each candidate's opening cost. With k centres it is 0.
	opening []int64
	// whole says that every answer costs a whole number.
	whole bool
	// doubt is how far an answer's cost here may be from the checker's, which measures points
	// with formulas of its own.
	doubt int64
	// kept, if it is set, holds each contender's costs until the rows are read for the last time.
	kept [][]int64
}

func newUnits(t *model.Task, answerCost float64) *units {
	_, size := math.Frexp(answerCost)
	u := &units{task: t, exponent: answerBits - size}
	u.weight = make([]float64, t.Input.Clients)
	for j := range u.weight {
		u.weight[j] = min(math.Ldexp(t.Weight(j), u.exponent), math.MaxFloat64)
		if u.weight[j] <= 0x1p-1022 { // it may have been rounded up
			u.weight[j] = 0
		}
	}
	u.opening = make([]int64, t.Input.Candidates)
	for i, opening := range t.Opening {
		u.opening[i] = int64(min(math.Ldexp(opening, u.exponent), mostCost))
	}
	if off := t.CostError(); off.Terms > 0 {
		if t.Rule.Rounds() { // both sides round the same numbers
			off.Absolute = 0
		}
		weight := 0.0
		for j := range t.Input.Clients {
			weight += t.Weight(j)
		}
		u.doubt = int64(min(math.Ldexp(off.OfTotal(answerCost, weight, t.Squared()), u.exponent), 1<<answerBits)) + int64(len(u.weight))
	}
	return u
}

// cost returns what a client pays at a candidate.
func (u *units) cost(client int, candidate int32) int64 {
	return u.weighted(client, u.task.Cost(client, candidate))
}

// keepDearCosts makes room for some candidates' costs, if a pair is dear and they fit.
func (u *units) keepDearCosts(candidates []int32, mostBytes int64) {
	if !model.IsDear(u.task.Input) || 8*int64(len(candidates))*int64(len(u.weight)) > mostBytes {
		return
	}
	u.kept = make([][]int64, len(u.opening))
	for _, i := range candidates {
		u.kept[i] = make([]int64, len(u.weight))
	}
}

// block writes what some consecutive clients pay at some candidates, a client after another.
func (u *units) block(clients, candidates []int32, costs []int64) {
	first := clients[0]
	if u.kept == nil || slices.ContainsFunc(candidates, func(i int32) bool { return u.kept[i] == nil }) {
		u.task.Input.EachValue(u.task.Machine.Kernels, clients, candidates, func(j int32, at int, value float64) {
			costs[int(j-first)*len(candidates)+at] = u.weighted(int(j), u.task.Rule.Cost(value))
		})
		return
	}
	for at, i := range candidates {
		for row, cost := range u.kept[i][first:][:len(clients)] {
			costs[row*len(candidates)+at] = cost
		}
	}
}

// weighted returns the exact product of a client's weight and a cost, in units and rounded down.
func (u *units) weighted(client int, cost float64) int64 {
	weight := u.weight[client]
	if weight == 0 {
		return 0
	}
	product := float64(weight * cost)
	if !(product <= mostCost) {
		return mostCost
	}
	floor := int64(product)
	if float64(floor) == product && math.FMA(weight, cost, -product) < 0 {
		return floor - 1
	}
	return floor
}

// answerCost returns the cost of a labelled answer.
func (u *units) answerCost(answer *model.Answer) (total int64) {
	for j, label := range answer.Labels {
		total += u.cost(j, answer.Centers[label])
	}
	for _, i := range answer.Centers {
		total += u.opening[i]
	}
	return total
}

// target returns the bound at which a node cannot hold an answer that is worth finding.
func (u *units) target(bestCost int64) int64 {
	// Half of the closed gap is left for what rounding down has taken from bestCost.
	target := bestCost - int64(float64(bestCost)*model.ClosedGap/2)
	if gap := u.task.Gap; gap > model.ClosedGap {
		target = min(target, int64(float64(bestCost)/(1+gap)*(1+model.ClosedGap/2))+1+u.doubt)
	}
	if !u.whole || u.exponent < bits.Len64(uint64(u.doubt)) {
		return target
	}
	if u.task.Gap <= model.ClosedGap {
		target = bestCost
	}
	// The bound will be rounded up, so it need only pass the whole number below.
	return (target-1)>>u.exponent<<u.exponent + 1 + u.doubt
}

// plain turns units into the input's own, rounding down.
func (u *units) plain(amount int64) float64 {
	exact := float64(min(max(amount, 0), mostCost))
	value := math.Ldexp(exact, -u.exponent)
	if math.Ldexp(value, u.exponent) > exact {
		return math.Nextafter(value, 0)
	}
	return value
}

// plainBound returns the lower bound that a bound in units proves.
func (u *units) plainBound(bound int64) float64 {
	bound -= u.doubt
	if u.whole {
		return math.Ceil(u.plain(bound))
	}
	return u.plain(bound)
}
