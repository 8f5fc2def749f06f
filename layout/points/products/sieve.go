package products

import (
	"math"
	"unsafe"

	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/kernels/coarse"
	"github.com/dualfit/dualfit/layout"
)

// A sieve finds the marked pairs of a block without most of its int16 products. The argument
// of terms.go, applied to the sketches, gives a lower limit on the distance between two packed
// points. A pair whose limit is too high for it to be marked is left out. The others get their
// products one by one, with the same bits. So a sieve changes the time and nothing else.
type sieve struct {
	routines coarse.Routines
	// A block goes through the meshes until one leaves few enough of its pairs. If none does, it gets all its products.
	meshes        []mesh
	rows, columns *lines
}

// A mesh is the sketches of one width, for both sides of a pass.
type mesh struct {
	rows, columns sketched
	// most is the number of a block's pairs above which the next step takes less time than their products would.
	most int
}

// sketched is a sketch with its terms.
type sketched struct {
	*sketch
	terms []kernels.Terms
}

// markedBelow returns a squared distance between packed points, times the gauge's factor, from
// which a point marks no pair within reach.
//
// A pair is marked if its value is below either radius, or below twice the larger Least. A value
// gives up the discount, the two slacks, and at most as much again to rounding.
func (g *gauge) markedBelow(terms *kernels.Terms, lane int) float64 {
	value := float64(min(terms.Radius[lane], g.beyondReach()))
	switch g.power {
	case kernels.Root:
		value *= value
	case kernels.Square:
		value = math.Sqrt(value)
	}
	return max(value, 2*float64(terms.Least[lane])) * (1 + 2.1*mostSlack) / (1 - g.discount)
}

// coarseTerms returns the terms with which Sift, on the sketches' products, lists every pair
// that the operand's own terms would mark. The discount may be any number between 0 and 1.
func (g *gauge) coarseTerms(o operand, s *sketch, discount float64) []kernels.Terms {
	terms := make([]kernels.Terms, o.count())
	layout.Fill(terms[len(terms)-1].Base[:], layout.Infinity) // for the lanes that hold no point
	unitFactor := math.Sqrt(2 * (1 - discount) * g.factor)
	for at, point := range s.rounded {
		panel, lane := at/kernels.Group, at%kernels.Group
		slack := float64(slackOf(point, discount, 0)*g.factor) + underflow
		terms[panel].Base[lane] = float32(float64((1-discount)*point.squaredLength*g.factor) - slack)
		terms[panel].Unit[lane] = float32(point.unit * unitFactor)
		terms[panel].Radius[lane] = float32(min(g.markedBelow(&o.terms[panel], lane), math.MaxFloat32))
	}
	return terms
}

// prefetch asks for one of some equal parts of a panel's lines. Single pairs read those in no
// order that the processor could foresee, so a pass asks for the next panel's while it works on this one.
func (l *lines) prefetch(set *kernels.Set, panel, part, parts int) {
	if panel < l.count() {
		words := l.panel(panel)
		set.Prefetch(unsafe.Slice((*float32)(unsafe.Pointer(&words[part*len(words)/parts])), len(words)/parts))
	}
}

// mostSifted is the most pairs of a block that get their products one by one.
const mostSifted = len(kernels.Block{}) / 4

// sift marks the pairs of a block that a mesh lets through.
func (b *block) sift(routines *coarse.Routines, m *mesh, rowPanel, columnPanel int) {
	routines.Products(m.rows.panel(rowPanel), m.columns.panel(columnPanel), kernels.Group, b.costs)
	count := routines.Sift(b.costs, &m.rows.terms[rowPanel], &m.columns.terms[columnPanel], (*coarse.Places)(b.places[:]))
	b.marked = b.places[:count]
}

// measureMarked is measure for a caller that reads only the costs of marked pairs.
func (b *block) measureMarked(p *pass, rowPanel, columnPanel int) {
	if s := p.sieve; s != nil {
		for at := range s.meshes {
			b.sift(&s.routines, &s.meshes[at], rowPanel, columnPanel)
			if len(b.marked) <= s.meshes[at].most {
				b.measureSifted(p, rowPanel, columnPanel)
				return
			}
		}
	}
	b.measure(p.gauge, p.rows, rowPanel, p.columns, columnPanel)
}

// measureSifted computes the costs of the pairs that a mesh marked, and leaves the marks that measure would.
func (b *block) measureSifted(p *pass, rowPanel, columnPanel int) {
	count := len(b.marked)
	if count == 0 {
		return
	}
	// Any place will do as padding, and the last one's words are in the cache.
	layout.Fill(b.places[count:][:coarse.PairsAtOnce], b.places[count-1])
	padded := b.places[:layout.RoundUpTo(count, coarse.PairsAtOnce)]
	p.sieve.routines.Pairs(p.sieve.rows.panel(rowPanel), p.sieve.columns.panel(columnPanel), padded, b.sifted[:])
	count = kernels.BoundsAt(b.sifted[:count], b.marked, &p.rows.terms[rowPanel], &p.columns.terms[columnPanel], p.power, b.costs)
	b.marked = b.marked[:count]
	b.measureUncertain(p.gauge, p.rows, rowPanel, p.columns, columnPanel)
	if p.reach <= math.MaxFloat32 {
		b.cutMarked(p.gauge, p.rows, rowPanel, p.columns, columnPanel)
	}
}
