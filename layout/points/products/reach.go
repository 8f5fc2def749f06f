package products

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// cut makes a block's pairs beyond the greatest distance unreachable. A cost is a lower limit, so
// one above the reach decides. Differences decide for those that lie just below it.
func (b *block) cut(g *gauge, rows operand, rowPanel int, columns operand, columnPanel int) {
	rowPoints, columnPoints := rows.pointsOf(rowPanel), columns.pointsOf(columnPanel)
	least := slices.Max(rows.terms[rowPanel].Least[:]) + slices.Max(columns.terms[columnPanel].Least[:])
	// Costs are not negative, so their bits order as they do.
	within := math.Float32bits(g.surelyWithin(float64(least) * mostSlack))
	beyond := math.Float32bits(float32(g.reach*(1+1e-6)) + aboveZero)
	unreachable := math.Float32bits(layout.Infinity)
	for row, rowPoint := range rowPoints {
		cells := cellsOf(b.costs, row)[:len(columnPoints)]
		for lane, cell := range cells {
			if cell-within <= beyond-within && g.exactCost(b.set, rows.panels, rowPoint, columns.panels, columnPoints[lane]) > g.reach {
				cell = unreachable
			}
			if cell > beyond {
				cell = unreachable
			}
			cells[lane] = cell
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
