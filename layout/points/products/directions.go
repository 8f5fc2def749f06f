package products

import (
	"math"

	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// directions are nearly orthonormal vectors along which the points differ most, the best
// first. Subspace iteration on a sample finds them, a panel at a time. Poor directions cost
// time and never truth, which rests on stretch alone.
type directions struct {
	set *kernels.Set
	// sample holds some points, and turned holds their coordinates, each as a vector over the sample.
	sample, turned *panels
	found          [][]float64
	// panels holds found as it was rounded. Those rounded vectors are the directions.
	panels []*panels
	// stretch holds, for each number of panels, at least the factor by which projecting on
	// their directions lengthens a vector. Sketches of one width must all use the same.
	stretch []float64
}

const (
	directionSample = 1024
	directionSteps  = 2
)

// directionWork estimates the nanoseconds that finding some number of directions takes.
func directionWork(dims, count int) float64 {
	if count == 0 {
		return 0
	}
	return float64(dims) * float64(8*directionSample+directionSteps*count*(count+50))
}

func (p *Packed) newDirections(set *kernels.Set) *directions {
	sample := p.packHere(set, p.clients.vectors, evenSample(len(p.clients.points), directionSample))
	// Each point counts as its int16 numbers. So all weigh about alike, and no sum can overflow.
	coordinates := make([]float64, sample.vectors.Dims*directionSample)
	for at := range sample.rounded {
		sample.rounded[at].unit = 1
	}
	for d := range sample.vectors.Dims {
		for at := range directionSample {
			coordinates[d*directionSample+at] = sample.number(at, d)
		}
	}
	return &directions{set: set, sample: sample, turned: packPlain(set, coordinates, directionSample)}
}

// number returns one int16 number of a point.
func (p *panels) number(at, d int) float64 {
	word := p.panel(at / kernels.Group)[d/2*kernels.Group+at%kernels.Group]
	return float64(int16(word >> (d % 2 * 16)))
}

// packPlain packs vectors as they are, without centring them.
func packPlain(set *kernels.Set, flat []float64, dims int) *panels {
	vectors := &metric.Vectors{Dims: dims, Doubles: flat}
	uncentred := Packed{origin: make([]float64, dims)}
	return uncentred.packHere(set, vectors, layout.Sequence(vectors.Len()))
}

// multiply returns the products of one full panel's vectors with all the columns, row by row.
func multiply(set *kernels.Set, rows, columns *panels) []float64 {
	width := len(columns.points)
	all, block := make([]float64, kernels.Group*width), newCosts()
	for panel := range columns.count() {
		set.Products(rows.panel(0), columns.panel(panel), kernels.Group, block)
		for row, x := range rows.rounded {
			for lane := range columns.pointsOf(panel) {
				column := panel*kernels.Group + lane
				all[row*width+column] = float64(block[row*kernels.Group+lane]) * x.unit * columns.rounded[column].unit
			}
		}
	}
	return all
}

// grow finds directions until there are count.
func (s *directions) grow(count int) {
	dims := s.sample.vectors.Dims
	for len(s.found) < count {
		// The new ones start as points of the sample, which already lean the right way.
		fresh := make([]float64, kernels.Group*dims)
		for at := range fresh {
			fresh[at] = s.sample.number((at/dims*kernels.Group+len(s.panels))%directionSample, at%dims)
		}
		all := s.orthonormalize(fresh)
		for range directionSteps {
			alongSample := multiply(s.set, packPlain(s.set, fresh, dims), s.sample)
			fresh = multiply(s.set, packPlain(s.set, alongSample, directionSample), s.turned)
			all = s.orthonormalize(fresh)
		}
		s.found = all
		s.panels = append(s.panels, packPlain(s.set, fresh, dims))
		s.stretch = append(s.stretch, s.measureStretch())
	}
}

// orthonormalize runs Gram and Schmidt's method on a panel's worth of vectors, in place, and
// returns them after those that were found. One that adds no direction becomes 0.
func (s *directions) orthonormalize(fresh []float64) [][]float64 {
	all, dims := s.found, len(fresh)/kernels.Group
	for at := range kernels.Group {
		vector := fresh[at*dims:][:dims]
		before := dot(vector, vector)
		for _, other := range all {
			along := dot(vector, other)
			for d, x := range other[:len(vector)] {
				vector[d] -= float64(along * x)
			}
		}
		scale := 0.0
		if left := dot(vector, vector); left > 0x1p-60*before {
			scale = 1 / math.Sqrt(left)
		}
		for d := range vector {
			vector[d] *= scale
		}
		all = append(all, vector)
	}
	return all
}

// dot keeps two sums, so that an addition need not wait for the last.
func dot(a, b []float64) float64 {
	var even, odd float64
	for ; len(a) >= 2 && len(b) >= 2; a, b = a[2:], b[2:] {
		even += float64(a[0] * b[0])
		odd += float64(a[1] * b[1])
	}
	if len(a) > 0 {
		even += float64(a[0] * b[0])
	}
	return even + odd
}

// measureStretch uses Gershgorin's theorem: no eigenvalue of the directions' products with
// each other passes the largest sum of sizes along a row.
func (s *directions) measureStretch() float64 {
	largest := 1.0
	for _, rows := range s.panels {
		var sums [kernels.Group]float64
		for _, columns := range s.panels {
			for at, product := range multiply(s.set, rows, columns) {
				sums[at/kernels.Group] += math.Abs(product)
			}
		}
		for _, sum := range sums {
			largest = max(largest, sum)
		}
	}
	// No direction is longer than the stretch, so each product is off by at most this share of its square.
	rounding := productRounding(s.sample.vectors.Dims)
	return math.Sqrt(largest / (1 - float64(float64(len(s.found))*rounding)))
}

// productRounding is more than float32 can move a product, as a share of the two lengths' product.
func productRounding(dims int) float64 {
	return float64(3+dims/(2*kernels.SlabWords)) * 0x1p-24
}
