package measure

import (
	"math"
	"sync"
)

// A sketch is a point, less the mean of all, rounded to small integers. The triangle inequality
// turns the distance between two sketches into a floor under that between their points.
//
// Three integers share a word, in lanes of 21 bits: ascending in a client, and descending in a
// candidate. The third lane of the product of two words then holds the sum of three products.
// So one multiplication does the work of three, and Winograd's pairing makes that six.
type sketch struct {
	words   []uint64
	pairs   uint64  // the sum of the products of each pair of neighbouring words
	unit    float64 // the length that the integer 1 stands for
	squares float64 // a little under the sketch's squared length
	offBy   float64 // at least the distance from the sketch to the point
}

const (
	laneBits = 21
	lanes    = 3
	// longestSketch limits the integers' length as a vector. By Cauchy and Schwarz, the sum in
	// any lane then lies within ±2²⁰.
	longestSketch = 1023
	// Outside this range of dimensions a sketch saves nothing.
	leastSketchDims, mostSketchDims = 24, 1 << 16
	// margin is a share that dwarfs all rounding in float64, and still leaves a floor tight.
	margin = 1e-9
)

// sketchFloors returns floors under factor times the squared Euclidean distance, or nil where
// they would not pay. Scales, if given, multiply the points to length 1 first.
func sketchFloors(s Space, clientScales, candidateScales []float64, factor float64) func(clients, candidates []int, floors []float64) {
	if s.Clients.Dims < leastSketchDims || s.Clients.Dims > mostSketchDims || s.Candidates.count() < 16 {
		return nil
	}
	sketches := sync.OnceValues(func() (clients, candidates []sketch) {
		clientPoints := scaledPoints{s.Clients, clientScales}
		mean := clientPoints.mean()
		return clientPoints.sketches(mean, false), scaledPoints{s.Candidates, candidateScales}.sketches(mean, true)
	})
	return func(someClients, someCandidates []int, floors []float64) {
		clients, candidates := sketches()
		width := len(someCandidates)
		for column := 0; column < width; column += 2 {
			next := min(column+1, width-1)
			first, second := &candidates[someCandidates[column]], &candidates[someCandidates[next]]
			for row, client := range someClients {
				a := &clients[client]
				withFirst, withSecond := pairedProducts(a.words, first.words, second.words)
				floors[row*width+column] = factor * a.floor(first, withFirst)
				floors[row*width+next] = factor * a.floor(second, withSecond)
			}
		}
	}
}

// pairedProducts returns Σ (a₀ + b₁)(a₁ + b₀) over the pairs of words, and the same for c.
// Less both sketches' pairs, that is Σ a·b, exactly, in the arithmetic of uint64.
//
//go:noinline
func pairedProducts(a, b, c []uint64) (withB, withC uint64) {
	b, c = b[:len(a)], c[:len(a)]
	for at := 0; at < len(a)-3; at += 4 {
		withB += (a[at] + b[at+1]) * (a[at+1] + b[at])
		withC += (a[at] + c[at+1]) * (a[at+1] + c[at])
		withB += (a[at+2] + b[at+3]) * (a[at+3] + b[at+2])
		withC += (a[at+2] + c[at+3]) * (a[at+3] + c[at+2])
	}
	return withB, withC
}

// floor returns at most the squared distance between the points of two sketches.
func (a *sketch) floor(b *sketch, pairedProduct uint64) float64 {
	product := pairedProduct - a.pairs - b.pairs
	// The left shift drops the fourth lane's one bit. The lower lanes may have borrowed 1.
	dotAtMost := int64(product<<1)>>(64-laneBits) + 1
	squared := a.squares + b.squares - 2*a.unit*b.unit*float64(dotAtMost)
	if squared <= 0 {
		return 0
	}
	distance := math.Sqrt(squared) - a.offBy - b.offBy
	if distance <= 0 {
		return 0
	}
	return distance * distance
}

// scaledPoints are points with a factor for each, or with none.
type scaledPoints struct {
	*Points
	scales []float64
}

func (p scaledPoints) read(point int, coordinates []float64) {
	p.Points.read(point, coordinates)
	if p.scales != nil {
		for d := range coordinates {
			coordinates[d] *= p.scales[point]
		}
	}
}

func (p scaledPoints) mean() []float64 {
	mean, coordinates := make([]float64, p.Dims), make([]float64, p.Dims)
	share := 1 / float64(p.count())
	for point := range p.count() {
		p.read(point, coordinates)
		for d, x := range coordinates {
			mean[d] += x * share
		}
	}
	return mean
}

func (p scaledPoints) sketches(mean []float64, descending bool) []sketch {
	const step = 4 * lanes // what pairedProducts takes at a time
	width := (p.Dims + step - 1) / step * 4
	words := make([]uint64, p.count()*width)
	sketches := make([]sketch, p.count())
	coordinates := make([]float64, p.Dims)
	for point := range sketches {
		p.read(point, coordinates)
		for d := range coordinates {
			coordinates[d] -= mean[d]
		}
		sketches[point] = newSketch(coordinates, words[point*width:][:width], descending)
		if p.scales != nil {
			sketches[point].offBy += 1e-13 // the scaling was rounded
		}
	}
	return sketches
}

// newSketch rounds a point into words, which must be zeros.
func newSketch(point []float64, words []uint64, descending bool) sketch {
	// Lengths this small have squares that may underflow, so no floor is drawn from them.
	const tiny = 1e-145
	length := math.Sqrt(squaredLength(point)) + tiny
	// Rounding moves each coordinate by at most ½.
	unit := length / (longestSketch - math.Sqrt(float64(len(point)))/2)
	var squares, errors float64
	for d, x := range point {
		exact := x / unit
		rounded := math.Floor(exact + 0.5)
		squares += rounded * rounded
		errors += (exact - rounded) * (exact - rounded)
		lane := d % lanes
		if descending {
			lane = lanes - 1 - lane
		}
		words[d/lanes] += uint64(int64(rounded)) << (lane * laneBits)
	}
	s := sketch{words: words, unit: unit, squares: squares * unit * unit * (1 - margin), offBy: math.Sqrt(errors)*unit + margin*length + tiny}
	for at := 0; at < len(words); at += 2 {
		s.pairs += words[at] * words[at+1]
	}
	return s
}
