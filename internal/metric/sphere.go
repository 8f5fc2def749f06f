package metric

import (
	"fmt"
	"math"
	"slices"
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
		enlargeIfTiny(point)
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

// enlargeIfTiny scales a point up by a power of two if it lies among the smallest numbers,
// where a length or a mean would have too few digits.
func enlargeIfTiny(point []float64) {
	if !slices.ContainsFunc(point, func(x float64) bool { return math.Abs(x) >= 0x1p-900 }) {
		for d := range point {
			point[d] *= 0x1p900
		}
	}
}

func noDirection(row int) *Fault {
	return &Fault{row, -1, "found only zeros, expected a direction for the cosine distance"}
}

// parallelChord is the longest chord that rounding alone puts between parallel points.
const parallelChord = 2e-28

// CosineFromChord returns the cosine distance, without the cancellation of 1 − a·b. A distance that
// is a multiple of ½ but for rounding becomes that multiple. Otherwise, rounding to whole
// numbers could put parallel points, or points at right angles, a whole unit off.
func CosineFromChord(chordSquared float64) float64 {
	whole := math.RoundToEven(chordSquared)
	if math.Abs(chordSquared-whole) <= 0x1p-45 && (whole > 0 || chordSquared <= parallelChord) {
		return whole / 2
	}
	return chordSquared / 2
}

// ChordFromCosine undoes [CosineFromChord].
func ChordFromCosine(distance float64) float64 { return 2*distance + parallelChord }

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

// quarterChord spans a quarter of a great circle. Longer chords tell less and less about their
// arcs: near the antipodes, one rounding of the chord is 20 cm over the globe.
const quarterChord = 2

// longChordShare shortens such a chord by more than its rounding, so that its arc errs low.
const longChordShare = 1 - 0x1p-49

// SignedChord is the chord between two points of the sphere, if that is short. Otherwise it is the
// chord from one to the other's antipode, with a minus sign. Either gives the arc accurately.
func SignedChord(a, b []float64) float64 {
	if chord := SquaredEuclidean(a, b); chord <= quarterChord {
		return chord
	}
	return -SquaredEuclidean(a, []float64{-b[0], -b[1], -b[2]})
}

// ArcFromChord returns the distance over the globe, in kilometres, to within [ArcError], for a
// [SignedChord]. For a long plain chord, as kernels give it, it errs low, by at most a metre.
func ArcFromChord(chordSquared float64) float64 {
	if chordSquared > quarterChord {
		chordSquared *= longChordShare
	}
	arc := 2 * earthRadius * math.Asin(min(1, math.Sqrt(math.Abs(chordSquared))/2))
	if math.Signbit(chordSquared) {
		arc = math.Pi*earthRadius - arc
	}
	return belowEdge(arc)
}

// ArcsFromChords is [ArcFromChord] for many plain chords, in place, and some four times as fast. Its
// last digits may differ, within the same error, but never so that an arc rounds to another kilometre.
func ArcsFromChords(chords []float64) {
	const nearEdge = 1000 * ArcError
	pieces := anglePieces()
	for at, chord := range chords {
		var arc float64
		if chord <= quarterChord {
			arc = float64(earthRadius * pieces.angleOfChord(chord))
		} else { // the squares of the chords to a point and to its antipode add up to 4
			toAntipode := max(0, 4-float64(chord*longChordShare))
			arc = math.Pi*earthRadius - float64(earthRadius*pieces.angleOfChord(toAntipode))
		}
		if math.Abs(arc-math.RoundToEven(2*arc)/2) < nearEdge {
			arc = ArcFromChord(chord)
		}
		chords[at] = arc
	}
}

// belowEdge lowers an arc that may lie on either side of a whole or half kilometre, so that
// rounding it never gives more than rounding the exact arc would.
func belowEdge(arc float64) float64 {
	edge := math.RoundToEven(2*arc) / 2
	if arc > edge-ArcError && arc < edge+2*ArcError {
		return max(0, edge-ArcError)
	}
	return arc
}

// ChordAboveArc returns an upper limit on the chord of an arc: no chord is longer than its arc.
func ChordAboveArc(kilometres float64) float64 {
	angle := (kilometres + 3*ArcError) / earthRadius
	return angle * angle
}
