package dualfit

import (
	"fmt"
	"math"

	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
)

// A Metric measures the distance between two points. All but [Cosine] obey the
// triangle inequality, which the paper's factor needs; the bound does not.
type Metric int

// The metrics.
const (
	Euclidean Metric = iota // the straight line
	Manhattan               // the sum of the coordinates' differences
	Chebyshev               // the largest of the coordinates' differences
	Cosine                  // 1 − the cosine of the angle
	Haversine               // kilometres over the globe, from latitude and longitude in degrees
	Hamming                 // the number of coordinates that differ
	Jaccard                 // of the coordinates that are nonzero in either point, the share that are not in both
)

// earthRadius is the IUGG's mean radius, in kilometres.
const earthRadius = 6371.0088

// input describes the distances between prepared points.
func (m Metric) input(clients, candidates []float64, dims int) *layout.Input {
	p := &points.Points{Clients: clients, Candidates: candidates, Dims: dims, Pair: sumOfSquares}
	switch m {
	case Euclidean:
		if squaresFit(clients) && squaresFit(candidates) {
			return p.Input(true)
		}
		p.Pair, p.Scalar = scaledEuclidean, true
	case Manhattan:
		p.Pair, p.Norm = manhattan, kernels.SumOfDifferences
	case Chebyshev:
		p.Pair, p.Norm = chebyshev, kernels.LargestDifference
	case Cosine:
		p.Finish = func(chordSquared float64) float64 { return chordSquared / 2 }
		p.Unfinish = func(distance float64) float64 { return 2 * distance }
		p.AbsoluteError = 1e-15
	case Haversine:
		p.Finish = func(chordSquared float64) float64 {
			return 2 * earthRadius * math.Asin(min(1, math.Sqrt(chordSquared)/2))
		}
		// A chord is no longer than its arc.
		p.Unfinish = func(arc float64) float64 { return arc * arc / (earthRadius * earthRadius) }
		p.AbsoluteError = 3e-15 * earthRadius // sines also differ from one processor to another
	case Hamming:
		p.Pair, p.Scalar = hamming, true
	case Jaccard:
		p.Pair, p.Scalar = jaccard, true
	}
	return p.Input(false)
}

// squaresFit reports whether squared differences stay within float64's normal range.
func squaresFit(coordinates []float64) bool {
	for _, x := range coordinates {
		if x = math.Abs(x); x > 1e140 || x != 0 && x < 1e-135 {
			return false
		}
	}
	return true
}

func sumOfSquares(a, b []float64) (sum float64) {
	for d, x := range a {
		sum += float64((x - b[d]) * (x - b[d])) // the conversion forbids fusing
	}
	return sum
}

func scaledEuclidean(a, b []float64) float64 {
	unit, sum := chebyshev(a, b), 0.0
	if unit == 0 {
		return 0
	}
	for d, x := range a {
		share := (x - b[d]) / unit
		sum += float64(share * share)
	}
	return unit * math.Sqrt(sum)
}

func manhattan(a, b []float64) (sum float64) {
	for d, x := range a {
		sum += math.Abs(x - b[d])
	}
	return sum
}

func chebyshev(a, b []float64) (largest float64) {
	for d, x := range a {
		largest = max(largest, math.Abs(x-b[d]))
	}
	return largest
}

func hamming(a, b []float64) float64 {
	differ := 0
	for d, x := range a {
		if x != b[d] {
			differ++
		}
	}
	return float64(differ)
}

func jaccard(a, b []float64) float64 {
	either, both := 0, 0
	for d, x := range a {
		if x != 0 || b[d] != 0 {
			either++
		}
		if x != 0 && b[d] != 0 {
			both++
		}
	}
	return float64(either-both) / float64(max(either, 1))
}

// normalize gives each point length 1. Half the squared chord between two such
// points is their cosine distance, without the cancellation of 1 − a·b.
func normalize(field string, flat []float64, dims int) error {
	origin := make([]float64, dims)
	for row := range len(flat) / dims {
		point := flat[row*dims:][:dims]
		length := scaledEuclidean(point, origin)
		if length == 0 {
			return badRow(field, row, "found only zeros, expected a direction for the cosine distance")
		}
		for d := range point {
			point[d] /= length
		}
	}
	return nil
}

// onSphere turns latitude and longitude into points of the unit sphere.
func onSphere(field string, flat []float64, dims int) ([]float64, error) {
	if dims != 2 {
		return nil, badField(field, fmt.Sprintf("found %d coordinates each, expected latitude and longitude", dims))
	}
	sphere := make([]float64, 0, len(flat)/2*3)
	for row := range len(flat) / 2 {
		latitude, longitude := flat[2*row], flat[2*row+1]
		if math.Abs(latitude) > 90 {
			return nil, &InputError{field, row, 0, fmt.Sprintf("found %v, expected a latitude from -90 to 90", latitude)}
		}
		if math.Abs(longitude) > 180 {
			return nil, &InputError{field, row, 1, fmt.Sprintf("found %v, expected a longitude from -180 to 180", longitude)}
		}
		height, ring := math.Sincos(latitude * (math.Pi / 180))
		y, x := math.Sincos(longitude * (math.Pi / 180))
		sphere = append(sphere, ring*x, ring*y, height)
	}
	return sphere, nil
}
