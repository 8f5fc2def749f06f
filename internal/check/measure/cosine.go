package measure

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/dualfit/dualfit/internal/check"
)

// cosineSlack is what scaling the points to length 1 in float64 can do to a distance.
const cosineSlack = 1e-15

// Cosine gives 1 − the cosine of the angle between two points.
func Cosine(s Space) check.Distances {
	given := s
	if s.Clients.Singles == nil {
		s = s.widened()
	}
	s.Clients, s.Candidates = both(s, inSafeRange)
	clientScales, candidateScales := both(s, inverseLengths)
	d := s.distances(func(client, candidate int) (distance float64) {
		scaleA, scaleB := clientScales[client], candidateScales[candidate]
		switch {
		case s.inSingles():
			distance = cosine(s.Clients.single(client), s.Candidates.single(candidate), scaleA, scaleB)
		case s.Clients.Singles != nil:
			distance = cosine(s.Clients.single(client), s.Candidates.double(candidate), scaleA, scaleB)
		default:
			distance = cosine(s.Clients.double(client), s.Candidates.double(candidate), scaleA, scaleB)
		}
		if s.ForRounding {
			return snapToHalves(distance)
		}
		return distance
	})
	d.Slack = func(float64) float64 { return cosineSlack }
	d.IsWhole = func(client, candidate int) bool {
		if distance := d.Value(client, candidate); math.Abs(distance-math.Round(distance)) > 1e-12 {
			return false
		}
		a, b := make([]float64, s.Clients.Dims), make([]float64, s.Clients.Dims)
		given.Clients.read(client, a)
		given.Candidates.read(candidate, b)
		return cosineIsWhole(a, b)
	}
	d.Floors = sketchFloors(s, clientScales, candidateScales, 0.5)
	return d
}

// inSafeRange returns the points, each scaled by a power of two if any coordinate is extreme.
func inSafeRange(p *Points) *Points {
	isUnsafe := func(x float64) bool { return math.Abs(x) > 1e60 || x != 0 && math.Abs(x) < 1e-60 }
	if !slices.ContainsFunc(p.Doubles, isUnsafe) {
		return p
	}
	scaled := &Points{Dims: p.Dims, Doubles: slices.Clone(p.Doubles)}
	for point := range slices.Chunk(scaled.Doubles, p.Dims) {
		scaleToAboutOne(point)
	}
	return scaled
}

// scaleToAboutOne multiplies a point by the power of two that brings its largest coordinate near 1.
func scaleToAboutOne(point []float64) {
	_, exponent := math.Frexp(max(slices.Max(point), -slices.Min(point)))
	for d, x := range point {
		point[d] = math.Ldexp(x, -exponent)
	}
}

func inverseLengths(p *Points) []float64 {
	inverses := make([]float64, p.count())
	coordinates := make([]float64, p.Dims)
	for point := range inverses {
		p.read(point, coordinates)
		inverses[point] = 1 / math.Sqrt(squaredLength(coordinates))
	}
	return inverses
}

// cosine takes two points and the inverses of their lengths.
func cosine[A, B float](a []A, b []B, scaleA, scaleB float64) float64 {
	// Below this squared chord, the rounding of the scaled points would be too much of the result.
	const shortChord = 1.0 / 64
	chord := squaredGap(a, b, scaleA, scaleB)
	if chord >= shortChord {
		return chord / 2
	}
	compare := func(x A, y B) int { return cmp.Compare(float64(x), float64(y)) }
	if scaleA < scaleB || scaleA == scaleB && slices.CompareFunc(a, b, compare) < 0 { // both directions get the same bits
		return smallCosine(b, a, scaleB, scaleA)
	}
	return smallCosine(a, b, scaleA, scaleB)
}

// smallCosine serves points that are nearly parallel. It takes from a the multiple of b that has
// the same length, with one rounding. What is left, less its part along b, gives the angle's sine.
func smallCosine[A, B float](a []A, b []B, scaleA, scaleB float64) float64 {
	ratio := scaleB / scaleA
	squares, product := restSums(a, b, ratio)
	along := product * scaleB
	// The margin outweighs the rounding of the two terms, so parallel points get exactly 0.
	across := max(0, squares-float64(along*along*(1+0x1p-45)))
	sineSquared := across * scaleA * scaleA
	return sineSquared / (1 + math.Sqrt(1-sineSquared))
}

// restSums returns the squared length of a − ratio·b, and its product with b.
func restSums[A, B float](a []A, b []B, ratio float64) (squares, product float64) {
	if len(a) > longestRun/4 {
		half := len(a) / 2
		squares, product = restSums(a[:half], b[:half], ratio)
		moreSquares, moreProduct := restSums(a[half:], b[half:], ratio)
		return squares + moreSquares, product + moreProduct
	}
	for d := range a {
		rest := math.FMA(-ratio, float64(b[d]), float64(a[d]))
		squares += float64(rest * rest)
		product += float64(rest * float64(b[d]))
	}
	return squares, product
}

// snapToHalves takes a distance that is a multiple of ½ but for rounding, as that of points at
// right angles is, to be that multiple.
func snapToHalves(distance float64) float64 {
	half := math.Round(2*distance) / 2
	if half > 0 && math.Abs(distance-half) <= 0x1p-46 || distance <= 1e-28 {
		return half
	}
	return distance
}

// cosineIsWhole reports whether two points lie exactly on one line or at right angles.
func cosineIsWhole(a, b []float64) bool {
	product := exactProduct(a, b)
	if product.Sign() == 0 {
		return true
	}
	squaredLengths := new(big.Rat).Mul(exactProduct(a, a), exactProduct(b, b))
	return squaredLengths.Cmp(product.Mul(product, product)) == 0
}

func exactProduct(a, b []float64) *big.Rat {
	var sum, x, y big.Rat
	for d := range a {
		if a[d] != 0 && b[d] != 0 {
			sum.Add(&sum, x.Mul(x.SetFloat64(a[d]), y.SetFloat64(b[d])))
		}
	}
	return &sum
}
