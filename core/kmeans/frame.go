package kmeans

import (
	"math"
	"slices"
)

// A frame scales a cloud by powers of two, which is exact, so that sums of weighted
// squares stay in range. It does not move the origin: that would round the points,
// and the search only ever adds up differences.
type frame struct {
	input  Cloud
	scaled Cloud // has weights, all below 1
	shift  int   // scaled coordinates are the input's times 2^shift
}

// A cloud whose width has an exponent between these is used in place. Any other is
// scaled to the widest, which leaves the most room for near neighbours.
const narrowestCloud, widestCloud = -100, 450

func newFrame(cloud Cloud) frame {
	f := frame{input: cloud, scaled: cloud, shift: shiftFor(cloud)}
	if f.shift != 0 {
		f.scaled.Doubles = shifted(cloud.Doubles, f.shift)
	}
	if cloud.Weights == nil {
		f.input.Weights = slices.Repeat([]float64{1}, cloud.Len())
	}
	_, heaviest := math.Frexp(slices.Max(f.input.Weights))
	f.scaled.Weights = shifted(f.input.Weights, -heaviest)
	return f
}

func shiftFor(cloud Cloud) int {
	if cloud.Singles != nil || cloud.Shape != Flat { // their squares are always in range
		return 0
	}
	var width, largest float64
	first := cloud.Row(0, nil)
	for j := range cloud.Len() {
		for d, x := range cloud.Row(j, nil) {
			if away := math.Abs(x - first[d]); away > width {
				width = away
			}
			if size := math.Abs(x); size > largest {
				largest = size
			}
		}
	}
	_, wide := math.Frexp(min(width, math.MaxFloat64))
	if narrowestCloud <= wide && wide <= widestCloud {
		return 0
	}
	// A column that is huge and constant limits how far the others can grow.
	_, large := math.Frexp(largest)
	return min(widestCloud-wide, 1024-large)
}

func shifted(values []float64, shift int) []float64 {
	scaled := make([]float64, len(values))
	for at, value := range values {
		scaled[at] = math.Ldexp(value, shift)
	}
	return scaled
}

// snap rounds centres to what the input's units can hold, so that labels stay true there.
func (f *frame) snap(centers []float64) {
	if f.shift != 0 {
		copy(centers, shifted(shifted(centers, -f.shift), f.shift))
	}
}

// export returns a labelling in the input's units.
func (f *frame) export(found labelling) Centroids {
	const faint = 0x1p-900 // a smaller square may have lost digits to scaling down
	out := Centroids{Coordinates: shifted(found.centers, -f.shift), Labels: make([]int, len(found.labels))}
	for j, label := range found.labels {
		square, shift := found.squares[j], f.shift
		if shift < 0 && square < faint {
			label, square = nearestRow(f.input.Row(j, nil), out.Coordinates)
			shift = 0
		}
		fraction, exponent := math.Frexp(f.input.Weights[j])
		out.Labels[j] = int(label)
		out.Cost += math.Ldexp(fraction*f.input.Shape.cost(square), exponent-2*shift)
	}
	return out
}

func nearestRow(point, rows []float64) (nearest int32, square float64) {
	square = math.Inf(1)
	for row := range len(rows) / len(point) {
		if s := squareInOrder(point, rows[row*len(point):]); s < square {
			nearest, square = int32(row), s
		}
	}
	return nearest, square
}
