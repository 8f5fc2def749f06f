package check

import (
	"context"
	"math"
)

// Pair returns what a client of weight 1 pays at a candidate, or a [*DistanceError].
func (c *Costs) Pair(client, candidate int) (float64, error) {
	value := c.Value(client, candidate)
	if !(value >= 0) {
		return 0, &DistanceError{client, candidate, value}
	}
	return c.cost(value), nil
}

// Conclude turns a bound for the computed costs into the one that is proven: it holds for the exact
// distances, and is rounded up if every answer costs a whole number.
func (p *Problem) Conclude(ctx context.Context, settings Settings, bound float64) (float64, error) {
	bound = p.forExactDistances(bound)
	if !hasFraction(bound) || !allWhole(p.Weights) || !allWhole(p.OpeningCosts) {
		return bound, nil
	}
	whole, err := costsAreWhole(ctx, &p.Costs, Settings{Threads: settings.Threads})
	if whole {
		bound = math.Ceil(bound)
	}
	return bound, err
}
