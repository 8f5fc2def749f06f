package core

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// The lower bound. With a level λ per client, a candidate's bid sum is
// ρ = Σ weight·[λ − cost]⁺, and no answer costs less than Σ weight·λ minus the most
// that any choice of centres can collect in bids, net of their opening costs.

// MaxLevel is the highest level, far enough below float32's limit for sums of bids.
const MaxLevel = 0x1p100

// A Collector finds the choice of centres that collects the most.
type Collector struct {
	Selector
	// Net is each candidate's bid sum less its opening cost, and +Inf for a fixed one.
	Net []float64
	// Chosen is the choice, ascending.
	Chosen []int32
}

// Collect chooses, and returns what the choice collects.
func Collect[T float32 | float64](c *Collector, goal *Goal, sums []T) (collected float64) {
	c.Net = layout.Resize(c.Team, c.Net, len(sums))
	for i, sum := range sums {
		c.Net[i] = float64(sum)
	}
	for i, opening := range goal.Opening {
		c.Net[i] -= opening
	}
	for _, i := range goal.Fixed {
		c.Net[i] = math.Inf(1)
	}
	c.Chosen = c.highest(c.Net, goal.K, c.Chosen[:0])
	if goal.K == 0 {
		for i, net := range c.Net {
			if net > 0 {
				c.Chosen = append(c.Chosen, int32(i))
			}
		}
	}
	for _, i := range c.Chosen {
		collected += float64(sums[i]) - goal.OpeningCost(i)
	}
	return collected
}

// Cutoff returns the lowest net bid that got a candidate chosen: 0 with opening costs,
// and +Inf where every centre is fixed.
func (c *Collector) Cutoff(goal *Goal) float64 {
	if goal.K == 0 {
		return 0
	}
	return slices.Min(pick.At(c.Net, c.Chosen))
}

// Total returns Σ weight·level.
func (g *Goal) Total(level []float32) (total float64) {
	for j, l := range level {
		total += float64(float64(g.Weight[j]) * float64(l))
	}
	return total
}

// BidSum returns one list's bid sum, in float64.
func BidSum(list kernels.List, level, weight []float32) (sum float64) {
	for at, j := range list.Clients {
		sum += float64(float64(weight[j]) * positive(float64(level[j])-float64(list.Costs[at])))
	}
	return sum
}
