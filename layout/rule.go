package layout

import (
	"math"

	"github.com/dualfit/dualfit/kernels"
)

// A Rounding makes distances whole numbers.
type Rounding int

// The roundings, in the order of the public ones.
const (
	RoundNone Rounding = iota
	RoundDown
	RoundNearest
	RoundUp
)

// A Rule turns an input's values into costs. A greatest distance is part of it, so that every
// way to the costs heeds that alike.
type Rule struct {
	how           Encoding
	squaredValues bool
}

// NewRule returns the rule for values that are or are not squared distances, and
// for costs that are or are not.
func NewRule(squaredValues bool, round Rounding, squaredCosts bool) Rule {
	how := Encoding{Encoding: kernels.Encoding{Scale: 1}}
	if squaredValues && squaredCosts && round == RoundNone {
		return Rule{how, squaredValues} // a root and a square would only add error
	}
	how.Root = squaredValues
	how.Square = squaredCosts
	how.Ceil = round == RoundUp
	how.Floor = round == RoundDown || round == RoundNearest
	if round == RoundNearest {
		how.Bias = 0.5
	}
	return Rule{how, squaredValues}
}

// Within returns the rule with every pair beyond a greatest distance made unreachable. A distance
// of 0 sets no limit.
func (r Rule) Within(greatest float64, e Error) Rule {
	if greatest == 0 {
		return r
	}
	reach := min(greatest+e.Margin(greatest), math.MaxFloat64)
	if r.squaredValues {
		reach = largestWithRoot(reach)
	}
	r.how.cut = cut{reach: reach, beyond: math.Inf(1)}
	return r
}

// largestWithRoot returns the largest number whose square root, as float64 rounds it, is at most root.
func largestWithRoot(root float64) float64 {
	square := min(root*root, math.MaxFloat64)
	for math.Sqrt(square) > root {
		square = math.Nextafter(square, 0)
	}
	for next := math.Nextafter(square, math.Inf(1)); math.Sqrt(next) <= root; next = math.Nextafter(next, math.Inf(1)) {
		square = next
	}
	return square
}

// Flat returns the rule of covering: a pair within reach costs nothing, and any other costs 1 or +Inf.
func (r Rule) Flat(beyond float64) Rule {
	flat := NewRule(false, RoundNone, false)
	flat.how.cut = cut{reach: min(r.how.Reach(), math.MaxFloat64), beyond: beyond, flat: true}
	return flat
}

// IsFlat reports whether the rule is that of covering.
func (r Rule) IsFlat() bool { return r.how.flat }

// Cuts reports whether the rule has a greatest distance, or is flat.
func (r Rule) Cuts() bool { return r.how.Cuts() }

// Reach returns the greatest value that is within reach.
func (r Rule) Reach() float64 { return r.how.Reach() }

// Cut returns a value as the greatest distance leaves it, before any rounding or squaring.
func (r Rule) Cut(value float64) float64 { return r.how.Cut(value) }

// FitsInt32 reports whether every cost of a source is sure to be an integer that fits an int32.
func (r Rule) FitsInt32(source Source) bool {
	if r.Cuts() {
		return r.how.beyond == 1
	}
	return source.IsWhole(r)
}

// Cost returns the cost of a value, in float64.
func (r Rule) Cost(value float64) float64 { return r.how.Apply(value) }

// Rounds reports whether the rule makes distances whole numbers.
func (r Rule) Rounds() bool { return r.how.Floor || r.how.Ceil }

// Roots reports whether the rule takes the square root of a value.
func (r Rule) Roots() bool { return r.how.Root }

// Squares reports whether the rule squares a distance.
func (r Rule) Squares() bool { return r.how.Square }

// inRegisters reports whether a kernels.Form can apply the rule, once the far cells are cut.
func (r Rule) inRegisters() bool { return !r.how.Root && !r.Rounds() && !r.IsFlat() }

// Scaled returns the encoding that divides costs by about 2^exponent, and the exponent that
// it really uses. The two can differ, because the factor stays within 2^±limit and is
// applied before any squaring.
func (r Rule) Scaled(exponent, limit int) (Encoding, int) {
	power := 1
	if r.how.Square {
		power = 2
	}
	shift := min(max(exponent/power, -limit), limit)
	r.how.Scale = math.Ldexp(1, -shift)
	return r.how, shift * power
}
