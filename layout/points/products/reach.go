package products

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// An edge is the range of a block's costs, as bits, in which a pair may lie on either side of the
// greatest distance. Costs are not negative, so their bits order as they do.
type edge struct{ within, beyond uint32 }

func (g *gauge) edgeOf(rows, columns *kernels.Terms) edge {
	least := slices.Max(rows.Least[:]) + slices.Max(columns.Least[:])
	return edge{math.Float32bits(g.surelyWithin(float64(least) * mostSlack)), math.Float32bits(g.beyondReach())}
}

// beyondReach returns a cost above which a pair is unreachable.
func (g *gauge) beyondReach() float32 { return float32(g.reach*(1+1e-6)) + aboveZero }

func (e edge) holds(cell uint32) bool { return cell-e.within <= e.beyond-e.within }

// cut makes a block's pairs beyond the greatest distance unreachable. A cost is a lower limit, so
// one above the reach decides. Differences decide for those that lie just below it.
func (b *block) cut(g *gauge, rows operand, rowPanel int, columns operand, columnPanel int) {
	rowPoints, columnPoints := rows.pointsOf(rowPanel), columns.pointsOf(columnPanel)
	e := g.edgeOf(&rows.terms[rowPanel], &columns.terms[columnPanel])
	unreachable := math.Float32bits(layout.Infinity)
	for row, rowPoint := range rowPoints {
		cells := cellsOf(b.costs, row)[:len(columnPoints)]
		for lane, cell := range cells {
			if e.holds(cell) && g.exactCost(b.set, rows.panels, rowPoint, columns.panels, columnPoints[lane]) > g.reach {
				cell = unreachable
			}
			if cell > e.beyond {
				cell = unreachable
			}
			cells[lane] = cell
		}
	}
}

// cutMarked is cut for the marked pairs alone.
func (b *block) cutMarked(g *gauge, rows operand, rowPanel int, columns operand, columnPanel int) {
	rowPoints, columnPoints := rows.pointsOf(rowPanel), columns.pointsOf(columnPanel)
	e := g.edgeOf(&rows.terms[rowPanel], &columns.terms[columnPanel])
	for _, place := range b.marked {
		row, lane := rowAndColumn(place)
		cell := math.Float32bits(b.costs[place])
		if cell > e.beyond || e.holds(cell) && g.exactCost(b.set, rows.panels, rowPoints[row], columns.panels, columnPoints[lane]) > g.reach {
			b.costs[place] = layout.Infinity
		}
	}
}

// surelyWithin returns a cost below which a pair with at most some slack is within reach. The
// argument for the lower limit gives an upper one too, which lies twice the losses above it.
func (g *gauge) surelyWithin(slack float64) float32 {
	squares := g.reach
	switch g.power {
	case kernels.Root:
		squares = g.reach * g.reach
	case kernels.Square:
		squares = math.Sqrt(g.reach)
	}
	lowered := g.raise(max(0, squares-float64(3.1*slack)) / (1 + float64(2.1*g.discount)))
	return float32(max(lowered, g.reach/g.spread()) * (1 - 1e-6))
}
