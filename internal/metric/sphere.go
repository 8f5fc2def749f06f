package metric

import (
	"fmt"
	"math"
)

// The cosine and haversine distances both grow with the chord between two points of a
// unit sphere. So their points are moved onto that sphere once, and then measured with
// [SquaredEuclidean]. In this file a chord is always given as its square.

// earthRadius is the IUGG's mean radius, in kilometres.
const earthRadius = 6371.0088

// Moving points onto the sphere rounds them. These limit what that does to a distance,
// however near the points are.
const (
	CosineError = 1e-15
	ArcError    = 3e-15 * earthRadius // it also covers sines that differ between processors
)

// Normalize gives each point length 1, in place.
func Normalize(flat []float64, dims int) *Fault {
	origin := make([]float64, dims)
	for row := range len(flat) / dims {
		point := flat[row*dims:][:dims]
		length := Euclidean(point, origin)
		if length == 0 {
			return noDirection(row)
		}
		for d := range point {
			point[d] /= length
		}
	}
	return nil
}

func noDirection(row int) *Fault {
	return &Fault{row, -1, "found only zeros, expected a direction for the cosine distance"}
}

// CosineFromChord returns the cosine distance, without the cancellation of 1 − a·b.
func CosineFromChord(chordSquared float64) float64 { return chordSquared / 2 }

// ChordFromCosine undoes [CosineFromChord].
func ChordFromCosine(distance float64) float64 { return 2 * distance }

// OnSphere turns latitude and longitude, in degrees, into three coordinates of the unit sphere.
func OnSphere(flat []float64, dims int) ([]float64, *Fault) {
	if dims != 2 {
		return nil, &Fault{-1, -1, fmt.Sprintf("found %d coordinates each, expected latitude and longitude", dims)}
	}
	sphere := make([]float64, 0, len(flat)/2*3)
	for row := range len(flat) / 2 {
		latitude, longitude := flat[2*row], flat[2*row+1]
		if math.Abs(latitude) > 90 {
			return nil, &Fault{row, 0, fmt.Sprintf("found %v, expected a latitude from -90 to 90", latitude)}
		}
		if math.Abs(longitude) > 180 {
			return nil, &Fault{row, 1, fmt.Sprintf("found %v, expected a longitude from -180 to 180", longitude)}
		}
		height, ring := math.Sincos(latitude * (math.Pi / 180))
		y, x := math.Sincos(longitude * (math.Pi / 180))
		sphere = append(sphere, ring*x, ring*y, height)
	}
	return sphere, nil
}

// ArcFromChord returns the distance over the globe, in kilometres.
func ArcFromChord(chordSquared float64) float64 {
	return 2 * earthRadius * math.Asin(min(1, math.Sqrt(chordSquared)/2))
}

// ChordAboveArc returns an upper limit on the chord of an arc: no chord is longer than its arc.
func ChordAboveArc(kilometres float64) float64 {
	return kilometres * kilometres / (earthRadius * earthRadius)
}
