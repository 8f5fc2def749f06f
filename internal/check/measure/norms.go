package measure

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/check"
)

// Euclidean gives squared distances, unless a square could leave float64's range.
func Euclidean(s Space) check.Distances {
	if slices.ContainsFunc(s.Clients.Doubles, isExtreme) || slices.ContainsFunc(s.Candidates.Doubles, isExtreme) {
		d := s.byPair(func(a, b []float64) float64 { return extremeEuclidean(a, b, s.ForRounding) })
		d.Slack = func(float64) float64 { return 2 * math.SmallestNonzeroFloat64 }
		return d
	}
	var d check.Distances
	if s.inSingles() {
		d = s.distances(func(client, candidate int) float64 {
			return squaredEuclidean(s.Clients.single(client), s.Candidates.single(candidate), s.ForRounding)
		})
	} else if s.Clients.Singles != nil {
		d = s.distances(func(client, candidate int) float64 {
			return squaredEuclidean(s.Clients.single(client), s.Candidates.double(candidate), s.ForRounding)
		})
	} else {
		d = s.byPair(func(a, b []float64) float64 { return squaredEuclidean(a, b, s.ForRounding) })
	}
	d.Squared = true
	d.Whole = s.isWhole
	d.Geometry = s.geometry(func(a, b []float64) float64 { return squaredEuclidean(a, b, s.ForRounding) })
	d.Floors = sketchFloors(s, nil, nil, 1)
	return d
}

// isExtreme reports whether the square of a difference from x can overflow or lose bits.
func isExtreme(x float64) bool {
	size := math.Abs(x)
	return size > 1e140 || 0 < size && size < 1e-135
}

func squaredEuclidean[A, B float](a []A, b []B, inOrder bool) (sum float64) {
	if !inOrder && len(a) > longestRun/8 {
		return squaredGap(a, b, 1, 1)
	}
	for d := range a {
		gap := float64(a[d]) - float64(b[d])
		sum += float64(gap * gap)
	}
	return sum
}

// extremeEuclidean measures in a unit that is a power of two, which changes no digit.
func extremeEuclidean(a, b []float64, inOrder bool) float64 {
	_, exponent := math.Frexp(largestGap(a, b))
	squares := sum(len(a), inOrder, func(d int) float64 {
		gap := math.Ldexp(a[d]-b[d], -exponent)
		return float64(gap * gap)
	})
	return math.Ldexp(math.Sqrt(squares), exponent)
}

// sum adds count terms, from first to last or else accurately.
func sum(count int, inOrder bool, term func(d int) float64) (total float64) {
	if !inOrder {
		return sumInHalves(0, count, term)
	}
	for d := range count {
		total += term(d)
	}
	return total
}

// Manhattan gives the sum of the coordinates' differences.
func Manhattan(s Space) check.Distances {
	return s.byGaps(func(a, b []float64) float64 { return sumOfGaps(a, b, s.ForRounding) })
}

func sumOfGaps(a, b []float64, inOrder bool) (total float64) {
	if !inOrder && len(a) > longestRun/2 {
		half := len(a) / 2
		return sumOfGaps(a[:half], b[:half], false) + sumOfGaps(a[half:], b[half:], false)
	}
	for d := range a {
		total += math.Abs(a[d] - b[d])
	}
	return total
}

// Chebyshev gives the largest of the coordinates' differences.
func Chebyshev(s Space) check.Distances { return s.byGaps(largestGap) }

func largestGap(a, b []float64) (largest float64) {
	for d := range a {
		if gap := math.Abs(a[d] - b[d]); gap > largest {
			largest = gap
		}
	}
	return largest
}

// byGaps is byPair for a sum or a maximum of the coordinates' differences.
func (s Space) byGaps(norm func(a, b []float64) float64) check.Distances {
	d := s.byPair(norm)
	d.Whole = s.isWhole
	d.Geometry = s.geometry(norm)
	return d
}

// mostBoxDims is the most dimensions in which boxes are tried.
const mostBoxDims = 12

// geometry returns nil for wide points. Its floor takes the gaps through the very steps that the norm
// takes a pair's differences through. No step, rounded or not, gives less for more, so it needs no margin.
func (s Space) geometry(norm func(a, b []float64) float64) *check.Geometry {
	if s.Clients.Dims > mostBoxDims {
		return nil
	}
	origin := make([]float64, s.Clients.Dims)
	floor := func(gaps []float64) float64 { return norm(gaps, origin) }
	return &check.Geometry{Dims: s.Clients.Dims, Client: s.Clients.read, Candidate: s.Candidates.read, Floor: floor}
}
