package metric

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/pick"
)

// Vectors are points that lie one after another, in the precision in which they were given.
// They never change once a problem holds them.
type Vectors struct {
	Dims int
	// One of these holds the coordinates.
	Doubles []float64
	Singles []float32
	// Scale, if set, has a factor for each point of Singles. Storing the products would
	// need float64.
	Scale []float64
}

// Len returns the number of points.
func (v *Vectors) Len() int { return (len(v.Doubles) + len(v.Singles)) / v.Dims }

// Single returns a point of Singles, and its factor.
func (v *Vectors) Single(point int) (coordinates []float32, scale float64) {
	coordinates = v.Singles[point*v.Dims:][:v.Dims]
	if v.Scale == nil {
		return coordinates, 1
	}
	return coordinates, v.Scale[point]
}

// Row returns a point in float64. It is a part of Doubles, or else it is written to scratch,
// which must have room for it.
func (v *Vectors) Row(point int, scratch []float64) []float64 {
	if v.Singles == nil {
		return v.Doubles[point*v.Dims:][:v.Dims]
	}
	coordinates, scale := v.Single(point)
	scratch = scratch[:len(coordinates)]
	for d, x := range coordinates {
		scratch[d] = float64(x) * scale
	}
	return scratch
}

// Widened returns the same points as Doubles: a copy, unless they are Doubles already.
func (v *Vectors) Widened() *Vectors {
	if v.Singles == nil {
		return v
	}
	wide := &Vectors{Dims: v.Dims, Doubles: make([]float64, len(v.Singles))}
	for point := range v.Len() {
		v.Row(point, wide.Doubles[point*v.Dims:])
	}
	return wide
}

// Pick returns a copy of some of the points.
func (v *Vectors) Pick(points []int32) *Vectors {
	return &Vectors{
		Dims:    v.Dims,
		Doubles: pick.Rows(v.Doubles, v.Dims, points),
		Singles: pick.Rows(v.Singles, v.Dims, points),
		Scale:   pick.Rows(v.Scale, 1, points),
	}
}

// Equal reports whether two of the points were given with the same coordinates.
func (v *Vectors) Equal(a, b int) bool {
	if v.Singles == nil {
		return slices.Equal(v.Row(a, nil), v.Row(b, nil))
	}
	x, _ := v.Single(a)
	y, _ := v.Single(b)
	return slices.Equal(x, y)
}

// Hash returns a number that equal points share.
func (v *Vectors) Hash(point int) uint32 {
	if v.Singles == nil {
		return hashOf(v.Row(point, nil))
	}
	coordinates, _ := v.Single(point)
	return hashOf(coordinates)
}

// SquaredDistance is [SquaredEuclidean] from one of the points to one of others.
func (v *Vectors) SquaredDistance(point int, others *Vectors, other int) (sum float64) {
	switch {
	case v.Singles == nil && others.Singles == nil:
		return SquaredEuclidean(v.Row(point, nil), others.Row(other, nil))
	case v.Singles == nil:
		return others.SquaredDistance(other, v, point)
	}
	a, scaleA := v.Single(point)
	if others.Singles == nil {
		return scaledSquares(a, others.Row(other, nil), scaleA, 1)
	}
	b, scaleB := others.Single(other)
	return scaledSquares(a, b, scaleA, scaleB)
}

func scaledSquares[T float32 | float64](a []float32, b []T, scaleA, scaleB float64) (sum float64) {
	b = b[:len(a)]
	for d, x := range a {
		difference := float64(float64(x)*scaleA) - float64(float64(b[d])*scaleB)
		sum += float64(difference * difference)
	}
	return sum
}

// CheckRange is the package's CheckRange. Every finite float32 passes it, and [SquaresFit].
func (v *Vectors) CheckRange() *Fault {
	const exponentBits = 0x7f800000 // all set in NaN and the infinities
	for at, x := range v.Singles {
		if math.Float32bits(x)&exponentBits == exponentBits {
			return outOfRange(at, v.Dims, float64(x))
		}
	}
	return CheckRange(v.Doubles, v.Dims)
}

// Normalize gives each point length 1, in place.
func (v *Vectors) Normalize() *Fault {
	if v.Singles == nil {
		return Normalize(v.Doubles, v.Dims)
	}
	scales := make([]float64, v.Len())
	for point := range scales {
		coordinates, _ := v.Single(point)
		squares := 0.0
		for _, x := range coordinates {
			squares += float64(float64(x) * float64(x))
		}
		if squares == 0 {
			return noDirection(point)
		}
		scales[point] = 1 / math.Sqrt(squares)
	}
	v.Scale = scales
	return nil
}
