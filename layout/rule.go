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

// A Rule turns an input's values into costs.
type Rule struct {
	how kernels.Encoding
}

// NewRule returns the rule for values that are or are not squared distances, and
// for costs that are or are not.
func NewRule(squaredValues bool, round Rounding, squaredCosts bool) Rule {
	how := kernels.Encoding{Scale: 1}
	if squaredValues && squaredCosts && round == RoundNone {
		return Rule{how} // a root and a square would only add error
	}
	how.Root = squaredValues
	how.Square = squaredCosts
	how.Ceil = round == RoundUp
	how.Floor = round == RoundDown || round == RoundNearest
	if round == RoundNearest {
		how.Bias = 0.5
	}
	return Rule{how}
}

// Cost returns the cost of a value, in float64.
func (r Rule) Cost(value float64) float64 { return r.how.Apply(value) }

// Rounds reports whether the rule makes distances whole numbers.
func (r Rule) Rounds() bool { return r.how.Floor || r.how.Ceil }

// Roots reports whether the rule takes the square root of a value.
func (r Rule) Roots() bool { return r.how.Root }

// Squares reports whether the rule squares a distance.
func (r Rule) Squares() bool { return r.how.Square }

// inRegisters reports whether a kernels.Form can apply the rule.
func (r Rule) inRegisters() bool { return !r.how.Root && !r.Rounds() }

// Scaled returns the encoding that divides costs by about 2^exponent, and the exponent that
// it really uses. The two can differ, because the factor stays within 2^±limit and is
// applied before any squaring.
func (r Rule) Scaled(exponent, limit int) (kernels.Encoding, int) {
	power := 1
	if r.how.Square {
		power = 2
	}
	shift := min(max(exponent/power, -limit), limit)
	r.how.Scale = math.Ldexp(1, -shift)
	return r.how, shift * power
}
