package storage

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/solver/model"
)

// Costs within 2^±unscaled are not scaled, and may be stored as integers.
const unscaled = 32

// scaleFor returns the exponent by which to scale costs of a magnitude.
func scaleFor(magnitude int) int {
	if -unscaled <= magnitude && magnitude <= unscaled {
		return 0
	}
	return magnitude
}

// SampledExponent guesses a scale from a few costs, to spare a pass.
func SampledExponent(t *model.Task) int {
	random, largest := rand.New(rand.NewPCG(1, 1)), 0.0
	samples := 64
	if t.Input.Cells.Bits != nil && t.Cells() > CachedCells { // each may be a page fault, and 32 bits seldom need a scale
		samples = 8
	}
	for range samples {
		if cost := t.Cost(random.IntN(t.Input.Clients), random.Int32N(int32(t.Input.Candidates))); cost > largest && cost <= math.MaxFloat64 {
			largest = cost
		}
	}
	_, exponent := math.Frexp(largest)
	return scaleFor(exponent)
}

// FittingExponent returns the scale that suits answers of about this cost.
func FittingExponent(t *model.Task, cost float64) int { return scaleFor(magnitude(t, cost)) }

// Suits reports whether an instance's scale keeps answers of this cost well inside float32's range.
func Suits(inst *model.Instance, cost float64) bool {
	off := magnitude(inst.Task, cost) - inst.Costs.Exponent()
	return cost == 0 || max(off, -off) <= 2*unscaled
}

// magnitude returns the binary exponent of a cost per unit of weight.
func magnitude(t *model.Task, cost float64) int {
	heaviest := 1.0
	if t.Weights != nil {
		heaviest = slices.Max(t.Weights)
	}
	_, ofCost := math.Frexp(min(cost, math.MaxFloat64))
	_, ofWeight := math.Frexp(heaviest)
	return ofCost - ofWeight
}
