package dualfit_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
)

// A limitedCase is small enough to try every labelling.
type limitedCase struct {
	distances [][]float64
	problem   *dualfit.Problem
	options   dualfit.Options
}

// The limits that a case may have, as bits.
const (
	withCapacity = 1 << iota
	withMinLoad
	withOutliers
	withMaxDistance
	allLimits
)

func drawLimitedCase(t *testing.T, random *rand.Rand, limits int) limitedCase {
	clients, candidates := 3+random.IntN(5), 2+random.IntN(3)
	draw := func(count int, one func() float64) (all []float64) {
		for range count {
			all = append(all, one())
		}
		return all
	}
	unit := []float64{1, 1, 0.1, 0.37}[random.IntN(4)]
	upTo := func(most int) func() float64 { return func() float64 { return unit * float64(random.IntN(most+1)) } }
	var c limitedCase
	var err error
	if random.IntN(2) == 0 {
		for range clients {
			c.distances = append(c.distances, draw(candidates, upTo(20)))
		}
		if random.IntN(4) == 0 {
			c.distances[random.IntN(clients)][random.IntN(candidates)] = math.Inf(1)
		}
		c.problem, err = dualfit.FromRows(c.distances)
	} else {
		points := slices.Collect(slices.Chunk(draw(2*(clients+candidates), upTo(14)), 2))
		c.problem, err = dualfit.FromPointsAndCandidates(points[:clients], points[clients:], dualfit.Euclidean)
		for _, p := range points[:clients] {
			var row []float64
			for _, q := range points[clients:] {
				row = append(row, math.Hypot(p[0]-q[0], p[1]-q[1]))
			}
			c.distances = append(c.distances, row)
		}
	}
	if err != nil {
		t.Fatal(err)
	}

	o := &c.options
	o.K, o.Objective, o.Seed = 1+random.IntN(candidates), dualfit.Objective(random.IntN(2)), random.Uint64()
	o.Effort = []dualfit.Effort{dualfit.Standard, dualfit.Standard, dualfit.Thorough, dualfit.Fast}[random.IntN(4)]
	if random.IntN(4) == 0 {
		o.Fixed = []int{random.IntN(candidates)}
	}
	if random.IntN(3) == 0 {
		o.Weights = draw(clients, upTo(4))
	}
	if random.IntN(2) == 0 {
		o.Demands = draw(clients, upTo(6))
	}
	total := 0.0
	for j := range clients {
		total += c.demand(j)
	}
	fair := total / float64(o.K)
	count := []int{1, candidates}[random.IntN(2)]
	if limits&withCapacity != 0 {
		o.Capacities = draw(count, func() float64 { return unit * math.Ceil(fair*(0.85+0.6*random.Float64())/unit) })
	}
	if limits&withMinLoad != 0 {
		o.MinLoads = draw(count, func() float64 { return unit * math.Floor(fair*(0.4+0.7*random.Float64())/unit) })
	}
	if limits&withOutliers != 0 {
		o.Outliers = 1 + random.IntN(2)
	}
	if limits&withMaxDistance != 0 {
		o.MaxDistance = unit * (7.25 + float64(random.IntN(12)))
	}
	if random.IntN(3) == 0 {
		o.K, o.OpeningCosts = 0, draw(candidates, upTo(30))
	}
	return c
}

func (c *limitedCase) weight(client int) float64 {
	if c.options.Weights == nil {
		return 1
	}
	return c.options.Weights[client]
}

func (c *limitedCase) demand(client int) float64 {
	if c.options.Demands == nil {
		return c.weight(client)
	}
	return c.options.Demands[client]
}

// cost returns that of some centres and each client's place among them, or +Inf if they break a limit.
func (c *limitedCase) cost(centers, labels []int) (total float64) {
	o := c.options
	loads, outliers := make([]float64, len(centers)), 0
	for j, label := range labels {
		if label < 0 {
			outliers++
			continue
		}
		loads[label] += c.demand(j)
		d := c.distances[j][centers[label]]
		matters := c.weight(j) > 0 || c.demand(j) > 0 && (o.Capacities != nil || o.MinLoads != nil)
		if matters && (math.IsInf(d, 1) || o.MaxDistance > 0 && d > o.MaxDistance) {
			return math.Inf(1)
		}
		if o.Objective == dualfit.Means {
			d *= d
		}
		if c.weight(j) > 0 {
			total += c.weight(j) * d
		}
	}
	for at, i := range centers {
		if o.Capacities != nil && loads[at] > o.Capacities[i%len(o.Capacities)]*(1+1e-12) ||
			o.MinLoads != nil && loads[at] < o.MinLoads[i%len(o.MinLoads)]*(1-1e-12) {
			return math.Inf(1)
		}
		if o.K == 0 {
			total += o.OpeningCosts[i]
		}
	}
	if outliers > o.Outliers || o.K > 0 && len(centers) != o.K || o.Fixed != nil && !slices.Contains(centers, o.Fixed[0]) {
		return math.Inf(1)
	}
	return total
}

// optimum tries every set of centres, and every labelling with it.
func (c *limitedCase) optimum() float64 {
	best, labels := math.Inf(1), make([]int, len(c.distances))
	var label func(centers []int, client, outliers int)
	label = func(centers []int, client, outliers int) {
		if client == len(labels) {
			best = min(best, c.cost(centers, labels))
			return
		}
		for at := range centers {
			labels[client] = at
			label(centers, client+1, outliers)
		}
		if outliers > 0 {
			labels[client] = -1
			label(centers, client+1, outliers-1)
		}
	}
	for set := 1; set < 1<<len(c.distances[0]); set++ {
		var centers []int
		for i := range c.distances[0] {
			if set>>i&1 == 1 {
				centers = append(centers, i)
			}
		}
		if c.options.K == 0 || len(centers) == c.options.K {
			label(centers, 0, c.options.Outliers)
		}
	}
	return best
}

func TestLimitsAgainstBruteForce(t *testing.T) {
	cases := 120
	if testing.Short() {
		cases = 25
	}
	for limits := 1; limits < allLimits; limits++ {
		t.Run(fmt.Sprintf("limits %04b", limits), func(t *testing.T) {
			answers := 0
			for seed := range cases {
				c := drawLimitedCase(t, rand.New(rand.NewPCG(uint64(seed), uint64(limits))), limits)
				answered, fault := c.check()
				if fault != nil {
					t.Fatalf("seed %d: %v\ndistances %v\noptions %+v", seed, fault, c.distances, c.options)
				}
				if answered {
					answers++
				}
			}
			if answers < cases/4 {
				t.Errorf("only %d of %d cases have an answer", answers, cases)
			}
		})
	}
}

func (c *limitedCase) check() (answered bool, fault error) {
	optimum := c.optimum()
	result, err := dualfit.Solve(context.Background(), c.problem, c.options)
	switch {
	case math.IsInf(optimum, 1) && errors.Is(err, dualfit.ErrInfeasible):
		return false, nil
	case err != nil || math.IsInf(optimum, 1):
		return false, fmt.Errorf("the optimum is %v, and Solve gave %+v, %v", optimum, result, err)
	}
	switch cost := c.cost(result.Centers, result.Labels); {
	case !(math.Abs(cost-result.Cost) <= 1e-9*result.Cost):
		return true, fmt.Errorf("%+v really costs %v", result, cost)
	case result.LowerBound > optimum*(1+1e-14):
		return true, fmt.Errorf("the bound %v is above the optimum %v", result.LowerBound, optimum)
	case result.Cost > optimum*(1+1e-9) && c.options.Effort != dualfit.Fast:
		return true, fmt.Errorf("the cost %v is above the optimum %v", result.Cost, optimum)
	}
	if err := dualfit.Verify(context.Background(), c.problem, c.options, result); err != nil {
		return true, fmt.Errorf("Verify refused %+v: %w", result, err)
	}
	// The checker must not let this dual, or any other, prove more than the optimum.
	forged := *result
	forged.Stop, forged.FactorProven, forged.Dual = dualfit.StopEffort, false, slices.Clone(result.Dual)
	forged.LowerBound = optimum*(1+1e-10) + 1e-12
	forged.Cost = max(forged.Cost, forged.LowerBound)
	forged.Gap = forged.Cost/forged.LowerBound - 1
	for at := range forged.Dual {
		if dualfit.Verify(context.Background(), c.problem, c.options, &forged) == nil {
			return true, fmt.Errorf("Verify accepted the bound %v from %v, though the optimum is %v", forged.LowerBound, forged.Dual, optimum)
		}
		forged.Dual[at] += float64(at%3-1) * (1 + optimum/4)
	}
	return true, nil
}
