package pass

import (
	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/near"
)

// A Dual is a rule that gives any point its level (λ), so that no pass has to store one
// per point. Any rule gives a true bound. Set Shares or Levels.
type Dual struct {
	// Shares open each candidate in part, in units of 1/Whole. See ShareLevel.
	Shares []int64
	// Levels give a point that of its cell in the summary.
	Levels []float64
	// Homes, if set, name a candidate for each cell, and a point's cost there is added to its level.
	Homes []int
}

const (
	// Whole is the share of a candidate that is fully open.
	Whole = 1 << 24
	// A level is averaged over demands from leastDemand to MostDemand. A wider range makes the
	// bound a smoother function of the shares, and its peak lower.
	leastDemand, MostDemand = Whole * 7 / 10, Whole * 13 / 10
	// MostNeighbors is the number of candidates that ShareLevel needs at most.
	MostNeighbors = 256
)

// ShareLevel serves a point from its nearest candidates in turn, each up to its share, and
// returns the cost of the last one needed, averaged over demands around Whole. If the shares
// solve the linear program, that cost is the point's optimal level. It also reports whether
// the neighbors held enough; if not, the last stands in for the rest.
func ShareLevel(objective dualfit.Objective, neighbors []near.Neighbor, shares []int64) (level float64, enough bool) {
	held := int64(0)
	served := int64(leastDemand)
	for at, neighbor := range neighbors {
		held += shares[neighbor.Site]
		enough = held >= MostDemand
		if enough || at == len(neighbors)-1 {
			level += float64(float64(MostDemand-served) * Cost(objective, neighbor.Square))
			break
		} else if held > served {
			level += float64(float64(held-served) * Cost(objective, neighbor.Square))
			served = held
		}
	}
	return level / (MostDemand - leastDemand), enough
}

// setLevels gives a point its level under each dual.
func (p *pricer) setLevels(point []float64) {
	cell := 0
	if p.cells != nil {
		cell = p.cells.Nearest(point).Site
	}
	for at, dual := range p.Duals {
		switch {
		case dual.Shares != nil:
			p.found = p.pool.Cover(p.found, point, near.Demand{Masses: dual.Shares, Need: MostDemand, Most: MostNeighbors})
			p.levels[at], _ = ShareLevel(p.objective, p.found, dual.Shares)
		case dual.Homes != nil:
			p.levels[at] = max(0, dual.Levels[cell]+Cost(p.objective, near.Square(point, p.Pool[dual.Homes[cell]])))
		default:
			p.levels[at] = max(0, dual.Levels[cell])
		}
	}
}
