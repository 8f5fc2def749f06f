package tree

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/dualfit/dualfit/internal/check"
)

// costs gives a problem's weighted costs in whole units of 2^-exponent, never rounded up.
type costs struct {
	ctx      context.Context
	settings check.Settings
	problem  *check.Problem
	exponent int
	// weight is each client's weight times 2^exponent.
	weight  []float64
	opening []int64
}

func newCosts(ctx context.Context, p *check.Problem, settings check.Settings, exponent int) *costs {
	c := &costs{ctx: ctx, settings: settings, problem: p, exponent: exponent}
	for client := range p.Clients {
		weight := min(math.Ldexp(p.Weight(client), exponent), math.MaxFloat64)
		if weight <= 0x1p-1022 { // a subnormal number may have been rounded up
			weight = 0
		}
		c.weight = append(c.weight, weight)
	}
	c.opening = make([]int64, p.Candidates)
	for candidate := range c.opening {
		if count := len(p.OpeningCosts); count > 0 {
			c.opening[candidate] = int64(min(math.Ldexp(p.OpeningCosts[candidate%count], exponent), mostCost))
		}
	}
	return c
}

// at returns ⌊weight · cost⌋ for a pair, or mostCost if that is less.
func (c *costs) at(client, candidate int) (int64, error) {
	cost, err := c.problem.Pair(client, candidate)
	return c.inUnits(client, cost), err
}

func (c *costs) inUnits(client int, cost float64) int64 {
	weight := c.weight[client]
	product := float64(weight * cost)
	switch {
	case weight == 0:
		return 0
	case !(product <= mostCost):
		return mostCost
	}
	// Whole numbers of this size are floats, so the product can have been rounded up to one, but not past one.
	units := int64(product)
	if float64(units) == product && math.FMA(weight, cost, -product) < 0 {
		units--
	}
	return units
}

// An entry is a client's cost at one candidate.
type entry struct {
	cost      int64
	candidate int
}

// errTooManyCosts is returned by rows.
var errTooManyCosts = &check.ClaimError{Claim: "proof", Reason: "its reaches cover more costs than a checker must hold"}

// rows returns each client's costs below its reach at the candidates that are not out, cheapest first.
func (c *costs) rows(state []status, reach []int64) ([][]entry, error) {
	rows := make([][]entry, len(reach))
	var held atomic.Int64
	err := check.InBlocks(c.ctx, c.settings, len(rows), func(from, to int) error {
		var row []entry
		for client := from; client < to; client++ {
			row = row[:0]
			for candidate, s := range state {
				if s == out {
					continue
				}
				cost, err := c.at(client, candidate)
				if err != nil {
					return err
				}
				if cost < reach[client] {
					row = append(row, entry{cost, candidate})
				}
			}
			if held.Add(int64(max(len(row)-2, 0))) > mostHeldCosts {
				return errTooManyCosts
			}
			slices.SortFunc(row, func(a, b entry) int { return cmp.Compare(a.cost, b.cost) })
			rows[client] = slices.Clone(row)
		}
		return nil
	})
	return rows, err
}

// bidSums sets each candidate's bid sum, from the input.
func (c *costs) bidSums(bids, level []int64, state []status) error {
	return check.InBlocks(c.ctx, c.settings, len(bids), func(from, to int) error {
		sums := make([]int64, to-from)
		for client, level := range level {
			for at, s := range state[from:to] {
				if s != free {
					continue
				}
				cost, err := c.at(client, from+at)
				if err != nil {
					return err
				}
				sums[at] += max(level-cost, 0)
			}
		}
		copy(bids[from:to], sums)
		return nil
	})
}

// plain turns a bound in units into the problem's own, rounding down.
func (c *costs) plain(bound int64) float64 {
	units := float64(min(max(bound, 0), mostCost))
	value := math.Ldexp(units, -c.exponent)
	if math.Ldexp(value, c.exponent) > units {
		value = math.Nextafter(value, 0)
	}
	return value
}
