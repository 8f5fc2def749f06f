// Package metric measures distances in plain Go, one pair at a time. Points have equal
// lengths. A flat slice holds points one after another, with dims coordinates each.
package metric

import (
	"fmt"
	"math"
)

// A Fault says why a metric cannot measure some points.
type Fault struct {
	// Row and Column count from 0. They are -1 where they do not apply.
	Row, Column int
	// Reason says what was found and what was expected.
	Reason string
}

// Below largestCoordinate no sum of differences overflows, so no distance is infinite by accident.
const largestCoordinate = 1e290

func outOfRange(at, dims int, x float64) *Fault {
	return &Fault{at / dims, at % dims, fmt.Sprintf("found %v, expected a finite number within ±%g", x, largestCoordinate)}
}

// CheckRange finds the first coordinate that is NaN or too large, or returns nil.
func CheckRange(flat []float64, dims int) *Fault {
	for at, x := range flat {
		if !(math.Abs(x) <= largestCoordinate) {
			return outOfRange(at, dims, x)
		}
	}
	return nil
}

// SquaresFit reports whether squared differences stay within float64's normal range.
func SquaresFit(coordinates []float64) bool {
	for _, x := range coordinates {
		size := math.Abs(x)
		if size > 1e140 || size != 0 && size < 1e-135 {
			return false
		}
	}
	return true
}

// SquaredEuclidean is the sum of squared differences. It is accurate where [SquaresFit].
func SquaredEuclidean(a, b []float64) (sum float64) {
	for d, x := range a {
		sum += float64((x - b[d]) * (x - b[d])) // the conversion forbids fusing
	}
	return sum
}

// Euclidean works in a unit near the largest difference, so that no square leaves float64's
// range. The unit is a power of two, so that a whole distance comes out whole.
func Euclidean(a, b []float64) float64 {
	_, exponent := math.Frexp(Chebyshev(a, b))
	unit := math.Ldexp(1, max(exponent, -1000))
	inverse := 1 / unit
	sum := 0.0
	for d, x := range a {
		share := (x - b[d]) * inverse
		sum += float64(share * share)
	}
	return unit * math.Sqrt(sum)
}

// Manhattan is the sum of the differences.
func Manhattan(a, b []float64) (sum float64) {
	for d, x := range a {
		sum += math.Abs(x - b[d])
	}
	return sum
}

// Chebyshev is the largest difference.
func Chebyshev(a, b []float64) (largest float64) {
	for d, x := range a {
		largest = max(largest, math.Abs(x-b[d]))
	}
	return largest
}
