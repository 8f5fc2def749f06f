package products

import (
	"math"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/kernels/coarse"
	"github.com/dualfit/dualfit/layout"
)

// A sketch stands for packed points by int8 numbers: for all their coordinates, or for their
// projections on a few directions. No two points are nearer than their sketches, but for the
// sketches' errors.
type sketch struct {
	width   int // the numbers for each point
	words   []uint32
	rounded []rounded
}

func (s *sketch) panel(at int) []uint32 {
	size := coarse.PanelWords(s.width)
	return s.words[at*size:][:size]
}

// lines hold the words of packed points, one whole point after another, as coarse.Routines.Pairs reads them.
type lines struct {
	stride int
	words  []uint32
}

func (l *lines) count() int { return len(l.words) / (kernels.Group * l.stride) }

func (l *lines) panel(at int) []uint32 {
	return l.words[at*kernels.Group*l.stride:][:kernels.Group*l.stride]
}

func (l *lines) point(at int) []uint32 { return l.words[at*l.stride:][:l.stride] }

func lineStride(dims int) int { return layout.RoundUpTo(team.Parts(dims, 2), coarse.PairWords) }

// eachPanels shares runs of panels among the workers.
func (p *panels) eachPanels(workers *team.Team, work func(first, last int)) error {
	const panelsPerTask = 8
	return workers.Try(team.Parts(p.count(), panelsPerTask), func(_, task int) error {
		work(team.Part(p.count(), panelsPerTask, task))
		return nil
	})
}

// lineUp copies the points to lines.
func (p *panels) lineUp(workers *team.Team) (*lines, error) {
	l := &lines{stride: lineStride(p.vectors.Dims)}
	l.words = layout.Aligned[uint32](p.count() * kernels.Group * l.stride)
	return l, p.eachPanels(workers, func(first, last int) {
		for panel := first; panel < last; panel++ {
			words := p.panel(panel)
			for lane := range kernels.Group {
				line := l.point(panel*kernels.Group + lane)[:len(words)/kernels.Group]
				for w := range line {
					line[w] = words[w*kernels.Group+lane]
				}
			}
		}
	})
}

func (p *panels) newSketch(width int) *sketch {
	return &sketch{width: width, words: layout.Aligned[uint32](p.count() * coarse.PanelWords(width)), rounded: make([]rounded, len(p.points))}
}

// sketchWhole rounds every coordinate.
func (p *panels) sketchWhole(workers *team.Team) (*sketch, error) {
	s := p.newSketch(2 * team.Parts(p.vectors.Dims, 2))
	return s, p.eachPanels(workers, func(first, last int) {
		coordinates, numbers := make([]float64, s.width), make([]int8, s.width)
		for at := first * kernels.Group; at < min(last*kernels.Group, len(p.points)); at++ {
			words := p.panel(at / kernels.Group)[at%kernels.Group:]
			for w := range s.width / 2 {
				word := words[w*kernels.Group]
				coordinates[2*w], coordinates[2*w+1] = float64(int16(word)), float64(int16(word>>16))
			}
			s.put(at, coordinates, p.rounded[at].unit, 0, numbers)
		}
	})
}

// sketchAlong projects the points on the first width directions, and shrinks them by the stretch.
func (p *panels) sketchAlong(workers *team.Team, along *directions, width int) (*sketch, error) {
	s := p.newSketch(width)
	stretch := along.stretch[width/kernels.Group-1]
	// The projection is off by at most this share of the point's length.
	rounding := math.Sqrt(float64(width)) * productRounding(p.vectors.Dims)
	return s, p.eachPanels(workers, func(first, last int) {
		coordinates, numbers, block := make([]float64, kernels.Group*width), make([]int8, width), newCosts()
		for panel := first; panel < last; panel++ {
			count := len(p.pointsOf(panel))
			for part, some := range along.panels[:width/kernels.Group] {
				along.set.Products(p.panel(panel), some.panel(0), count, block)
				for lane := range count {
					for d, direction := range some.rounded {
						coordinates[lane*width+part*kernels.Group+d] = float64(block[lane*kernels.Group+d]) * direction.unit
					}
				}
			}
			for lane, point := range p.rounded[panel*kernels.Group:][:count] {
				moved := rounding * math.Sqrt(point.squaredLength)
				s.put(panel*kernels.Group+lane, coordinates[lane*width:][:width], point.unit/stretch, moved, numbers)
			}
		}
	})
}

// put rounds a point whose coordinates count in some unit, and which is already off by moved. Numbers is scratch.
func (s *sketch) put(at int, coordinates []float64, unit, moved float64, numbers []int8) {
	// Adding this rounds to a whole number, and leaves that in the sum's lowest bits.
	const rounder = 0x1.8p52
	largestBits := math.Float64bits(1) << 1 // the bits of a size order as the size does
	for _, x := range coordinates {
		largestBits = max(largestBits, math.Float64bits(x)<<1)
	}
	scale := coarse.Largest / math.Float64frombits(largestBits>>1)
	var lengths, errors float64
	for d, x := range coordinates {
		x = float64(x * scale)
		shifted := x + rounder
		numbers[d] = int8(math.Float64bits(shifted))
		whole := shifted - rounder
		lengths += float64(whole * whole)
		errors += float64((x - whole) * (x - whole))
	}
	coarse.Put(s.panel(at/kernels.Group), at%kernels.Group, numbers)
	unit /= scale
	// The excess covers float64's own roundings.
	off := float64((math.Sqrt(errors)+float64(0x1p-30*math.Sqrt(lengths)))*unit) + moved
	s.rounded[at] = rounded{unit: unit, squaredLength: lengths * unit * unit, squaredError: 1.001 * off * off}
}
