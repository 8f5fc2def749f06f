package trial

import (
	"math"
	"math/bits"
	"slices"

	"github.com/dualfit/dualfit"
)

// A Case is a question, with the distances that brute force needs to answer it.
type Case struct {
	Problem *dualfit.Problem
	Options dualfit.Options
	// Rows hold each client's distances to the candidates, neither squared nor rounded.
	Rows [][]float64
	// IsMetric says that the distances obey the triangle inequality.
	IsMetric bool
	// LoadSlack is the share by which a load, summed in float64, may pass its limit.
	LoadSlack float64
}

// Optimum returns the least cost of any answer, or +Inf if there is none. It knows every
// ability but free centres. It tries every set of centres, and every labelling too
// if there are limits on loads or outliers.
func (c *Case) Optimum() float64 {
	o := &c.Options
	best := math.Inf(1)
	for set := uint(1); set < 1<<len(c.Rows[0]); set++ {
		switch {
		case !c.mayOpen(set):
		case c.limitsLoads() || o.Outliers > 0:
			best = min(best, c.bestLabelling(centersIn(set), make([]int, 0, len(c.Rows)), o.Outliers))
		default:
			best = min(best, c.nearestCost(set, best))
		}
	}
	return best
}

// NearestCost returns the cost of some centres if every client goes to its nearest.
func (c *Case) NearestCost(centers []int) float64 { return c.nearestCost(setOf(centers), math.Inf(1)) }

// nearestCost stops adding once the cost is enough.
func (c *Case) nearestCost(set uint, enough float64) float64 {
	total := c.openingCost(set)
	for client := 0; client < len(c.Rows) && total < enough; client++ {
		nearest := math.Inf(1)
		for rest := set; rest != 0; rest &= rest - 1 {
			nearest = min(nearest, c.Rows[client][bits.TrailingZeros(rest)])
		}
		total += c.serviceCost(client, nearest)
	}
	return total
}

// bestLabelling returns the least cost of any labels that begin with these, and leave out at most so many more clients.
func (c *Case) bestLabelling(centers, labels []int, outliers int) float64 {
	if len(labels) == len(c.Rows) {
		return c.Cost(centers, labels)
	}
	best := math.Inf(1)
	for label := range centers {
		best = min(best, c.bestLabelling(centers, append(labels, label), outliers))
	}
	if outliers > 0 {
		best = min(best, c.bestLabelling(centers, append(labels, -1), outliers-1))
	}
	return best
}

// Cost returns that of some centres and each client's place among them, or +Inf if they break a limit.
func (c *Case) Cost(centers, labels []int) float64 {
	o := &c.Options
	set := setOf(centers)
	total := c.openingCost(set)
	var loads [bits.UintSize]float64
	outliers := 0
	for client, label := range labels {
		if label < 0 {
			outliers++
			continue
		}
		loads[label] += c.Demand(client)
		total += c.serviceCost(client, c.Rows[client][centers[label]])
	}
	for label, center := range centers {
		if o.Capacities != nil && loads[label] > amountAt(o.Capacities, center)*(1+c.LoadSlack) ||
			o.MinLoads != nil && loads[label] < amountAt(o.MinLoads, center)*(1-c.LoadSlack) {
			return math.Inf(1)
		}
	}
	if outliers > o.Outliers || !c.mayOpen(set) {
		return math.Inf(1)
	}
	return total
}

// serviceCost returns what a client pays at a distance. One who neither pays nor adds to a
// limited load may be out of reach.
func (c *Case) serviceCost(client int, distance float64) float64 {
	o := &c.Options
	weight := c.Weight(client)
	if math.IsInf(distance, 1) || o.MaxDistance > 0 && distance > o.MaxDistance {
		if weight > 0 || c.limitsLoads() && c.Demand(client) > 0 {
			return math.Inf(1)
		}
	}
	if weight == 0 {
		return 0
	}
	switch o.Round {
	case dualfit.RoundDown:
		distance = math.Floor(distance)
	case dualfit.RoundNearest:
		distance = math.Floor(distance + 0.5)
	case dualfit.RoundUp:
		distance = math.Ceil(distance)
	}
	if o.Objective == dualfit.Means {
		distance *= distance
	}
	return float64(weight * distance)
}

func (c *Case) openingCost(set uint) (total float64) {
	for rest := set; rest != 0 && c.Options.K == 0; rest &= rest - 1 {
		total += amountAt(c.Options.OpeningCosts, bits.TrailingZeros(rest))
	}
	return total
}

func (c *Case) mayOpen(set uint) bool {
	lacksFixed := slices.ContainsFunc(c.Options.Fixed, func(i int) bool { return set>>i&1 == 0 })
	return !lacksFixed && (c.Options.K == 0 || bits.OnesCount(set) == c.Options.K)
}

func (c *Case) limitsLoads() bool { return c.Options.Capacities != nil || c.Options.MinLoads != nil }

// Weight returns what multiplies a client's cost.
func (c *Case) Weight(client int) float64 {
	if c.Options.Weights == nil {
		return 1
	}
	return c.Options.Weights[client]
}

// Demand returns what a client adds to a load.
func (c *Case) Demand(client int) float64 {
	if c.Options.Demands == nil {
		return c.Weight(client)
	}
	return c.Options.Demands[client]
}

// amountAt reads a list that has one number for all candidates, or one for each.
func amountAt(amounts []float64, candidate int) float64 { return amounts[candidate%len(amounts)] }

// setOf returns the centres as bits.
func setOf(centers []int) (set uint) {
	for _, center := range centers {
		set |= 1 << center
	}
	return set
}

func centersIn(set uint) (centers []int) {
	for rest := set; rest != 0; rest &= rest - 1 {
		centers = append(centers, bits.TrailingZeros(rest))
	}
	return centers
}
