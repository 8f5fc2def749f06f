package layout

import "math"

// An Error says how far an input's values may be from the exact distances. It is zero where the
// checker gets the very same numbers, as from a matrix. Every allowance for a distance comes from here.
type Error struct {
	// Terms is the most terms in the sum behind a value.
	Terms int
	// Absolute is how far a distance may be off where coordinates were derived, as on a sphere.
	// Among near points that is more than any share of it.
	Absolute float64
	// HidesFractions says that a value can come out whole by rounding alone.
	HidesFractions bool
}

// Share returns the share by which a long sum can put a cost off. Scaling a point to length 1 can
// double the error of a sum, and so can squaring the distance.
func (e Error) Share() float64 {
	const fewTerms = 64 // each bound's own allowance for float64 covers these
	if e.Terms <= fewTerms {
		return 0
	}
	return float64(e.Terms+8) * 0x1p-51
}

// Beside returns what a cost of up to some size may be off by, beside its Share.
func (e Error) Beside(cost float64, squared bool) float64 {
	if squared && e.Absolute > 0 {
		return float64(2 * e.Absolute * math.Sqrt(cost))
	}
	return e.Absolute
}

// OfTotal returns the most by which the solver's and the checker's errors together change the
// cost of an answer, given that cost and the clients' total weight.
func (e Error) OfTotal(cost, weight float64, squared bool) float64 {
	total := float64(cost * float64(e.Terms+128) * 0x1p-49)
	perDistance := 2 * e.Absolute
	switch {
	case perDistance == 0:
		return total
	case squared:
		return total + float64(2*perDistance*math.Sqrt(weight)*math.Sqrt(cost)) + float64(weight*perDistance*perDistance)
	}
	return total + float64(weight*perDistance)
}

// Margin returns how far a distance may pass a greatest one and still be within it, so that a
// pair that lies just at the limit is not lost to rounding. It is at least twice the error.
func (e Error) Margin(greatest float64) float64 {
	if e.Terms == 0 {
		return 0
	}
	return float64(greatest*max(1e-11, 2*e.Share())) + float64(2*e.Absolute)
}
