// Package dots builds the dot products of one sparse point with many others, and turns them into
// squared distances. The portable routines are the specification, and the assembly gives the same bits.
//
// It is an implementation detail of package dualfit and may change.
package dots

import "github.com/dualfit/dualfit/kernels"

// step is the number of values that a routine makes at once.
const step = 8

// Routines are what an instruction set supplies. Each does what the portable routine of its name
// does, but only for lengths that are a positive multiple of step.
type Routines struct {
	addScaled func(sums, column []float64, factor float64)
	gaps      func(values []float64, factor float64, squares []float64, square, share float64) bool
}

var portable = Routines{addScaled, gaps}

// For returns the routines that go with a set of kernels.
func For(set *kernels.Set) *Routines {
	if routines, found := assembly[set.Name]; found {
		return routines
	}
	return &portable
}

// AddScaled adds a column times a factor to the sums.
func (r *Routines) AddScaled(sums, column []float64, factor float64) {
	body := len(sums) &^ (step - 1)
	if body > 0 {
		r.addScaled(sums[:body], column[:body], factor)
	}
	addScaled(sums[body:], column[body:], factor)
}

// Gaps replaces the dot products of a point with others by their [Gap], given the squared
// lengths of the others and of the point. It reports whether any is doubtful.
func (r *Routines) Gaps(values []float64, factor float64, squares []float64, square, share float64) (anyDoubtful bool) {
	body := len(values) &^ (step - 1)
	if body > 0 {
		anyDoubtful = r.gaps(values[:body], factor, squares[:body], square, share)
	}
	return gaps(values[body:], factor, squares[body:], square, share) || anyDoubtful
}

// Gap returns two points' squared lengths less a multiple of their dot product. With the factor 2, that is their squared distance.
func Gap(product, factor, squareA, squareB float64) float64 {
	return (squareA + squareB) - float64(product*factor)
}

// IsDoubtful reports whether a gap is below a share of the squared lengths. Most of its digits may then have cancelled.
func IsDoubtful(gap, squareA, squareB, share float64) bool { return gap < (squareA+squareB)*share }

func addScaled(sums, column []float64, factor float64) {
	for at := range sums {
		sums[at] += float64(column[at] * factor)
	}
}

func gaps(values []float64, factor float64, squares []float64, square, share float64) (anyDoubtful bool) {
	for at, product := range values {
		values[at] = Gap(product, factor, squares[at], square)
		anyDoubtful = anyDoubtful || IsDoubtful(values[at], squares[at], square, share)
	}
	return anyDoubtful
}
