package products

import (
	"math"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// Let D be the distance between two rounded points, and e and f their errors. For any
// discount t between 0 and 1, the true distance d has
//
//	d² ≥ (1 − t)·D² − (2/t)·(e² + f²).
//
// D² is the two squared lengths less twice the product. So the right side is a term for each
// point, less a multiple of the product, which is what kernels.Set.Bounds computes.

const (
	// mostSlack is the largest share of a squared distance that the two points' slack may be.
	// A nearer pair is uncertain, and is measured by differences.
	mostSlack = 0x1p-9
	// longestTerm keeps a value's square within float32's range.
	longestTerm = 0x1p60
	// underflow is more than a value can lose among float32's smallest numbers.
	underflow = 0x1p-70
	// aboveZero is the radius that marks uncertain pairs alone.
	aboveZero = 0x1p-126
)

// slackOf returns a point's part of what a squared distance gives up, beside the discount.
func slackOf(point rounded, discount float64, dims int) float64 {
	// Terms and Bounds round to float32 9 times, and Products once more for each slab.
	roundings := float64(16+team.Parts(dims, 2*kernels.SlabWords)) * 0x1p-24
	return float64(2/discount*point.squaredError) + float64(roundings*point.squaredLength)
}

// A gauge turns products into the costs of one rule and scale.
type gauge struct {
	*Packed
	// A cost is a power of the squared distance times factor.
	factor float64
	power  kernels.Power
	// reach is the greatest cost that is within reach.
	reach float64
	// estimates asks for the nearest estimate of each cost, in place of a lower limit.
	estimates bool
}

// newGauge takes the rule as an encoding of values.
func (p *Packed) newGauge(how layout.Encoding) gauge {
	g := gauge{Packed: p, factor: p.points.SquareFactor * how.Scale, reach: how.Apply(how.Reach())}
	switch {
	case how.Root:
		g.factor *= how.Scale
		g.power = kernels.Root
	case how.Square:
		g.power = kernels.Square
	}
	return g
}

// rankingGauge gives squared distances at a scale of its own, which always fits.
func (p *Packed) rankingGauge() gauge {
	_, exponent := math.Frexp(p.longest())
	return gauge{Packed: p, factor: math.Ldexp(1, min(50-exponent, mostShift)), reach: math.Inf(1)}
}

// Fits reports whether costs that are divided by 2^exponent stay within the kernels' range.
func (p *Packed) Fits(rule layout.Rule, exponent int) bool {
	how, _ := rule.Scaled(exponent, mostShift)
	g := p.newGauge(how)
	return g.factor >= 0x1p-1000 && g.factor*p.longest() <= longestTerm && !(how.Root && how.Square)
}

// mostShift is the limit that package layout gives Rule.Scaled for costs that it computes.
const mostShift = 1000

// longest returns at least the largest squared length of a centred point.
func (p *Packed) longest() (longest float64) {
	for _, side := range []*panels{p.clients, p.candidates} {
		for _, point := range side.rounded {
			longest = max(longest, point.squaredLength+point.squaredError)
		}
	}
	return longest
}

// spread is the largest ratio of a true cost to the cost that products give.
func (g *gauge) spread() float64 {
	ratio := 1 + float64(2.1*g.discount) + 3.1*mostSlack
	if g.power == kernels.Square {
		return ratio * ratio
	}
	return ratio
}

// exactCost measures a pair by differences.
func (g *gauge) exactCost(set *kernels.Set, rows *panels, row int32, columns *panels, column int32) float64 {
	x, y := rows.vectors, columns.vectors
	var squares float64
	switch {
	case x.Singles != nil && y.Singles != nil:
		a, scaleA := x.Single(int(row))
		b, scaleB := y.Single(int(column))
		squares = set.Squares32(a, b, scaleA, scaleB)
	case x.Singles == nil && y.Singles == nil:
		squares = set.Squares64(x.Row(int(row), nil), y.Row(int(column), nil))
	default:
		squares = x.SquaredDistance(int(row), y, int(column))
	}
	if finish := g.points.Finish; finish != nil { // it may take a difference that is all rounding for 0
		squares = finish(squares) / g.points.SquareFactor
	}
	return g.raise(squares * g.factor)
}

// raise turns a squared distance, times the factor, into a cost.
func (g *gauge) raise(value float64) float64 {
	switch g.power {
	case kernels.Root:
		return math.Sqrt(value)
	case kernels.Square:
		return value * value
	}
	return value
}

// An operand is panels with their terms: one side of a block of costs.
type operand struct {
	*panels
	terms []kernels.Terms
}

// operand returns panels whose radii mark uncertain pairs alone.
func (g *gauge) operand(p *panels) operand {
	terms := make([]kernels.Terms, p.count())
	kept := 1 - g.discount
	if g.estimates {
		kept = 1
	}
	unitFactor := math.Sqrt(2 * kept * g.factor)
	for at, point := range p.rounded {
		t, lane := &terms[at/kernels.Group], at%kernels.Group
		slack := float64(slackOf(point, g.discount, len(g.origin))*g.factor) + underflow
		base := float64(kept * point.squaredLength * g.factor)
		if !g.estimates {
			base -= slack
		}
		t.Base[lane] = float32(base)
		t.Unit[lane] = float32(point.unit * unitFactor)
		t.Least[lane] = float32(slack / mostSlack)
		t.Radius[lane] = aboveZero
	}
	return operand{p, terms}
}

// setRadius makes the operand mark the pairs that cost less than their point's radius too.
// The radii are indexed by the points' numbers.
func (o operand) setRadius(radius []float32) {
	for at, point := range o.points {
		o.terms[at/kernels.Group].Radius[at%kernels.Group] = max(radius[point], aboveZero)
	}
}

func (o operand) clearRadius() {
	for at := range o.points {
		o.terms[at/kernels.Group].Radius[at%kernels.Group] = aboveZero
	}
}
