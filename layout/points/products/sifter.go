package products

import (
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/kernels/coarse"
	"github.com/dualfit/dualfit/layout"
)

// A sifter makes the sieves of a view's passes, and keeps what later ones can use again.
type sifter struct {
	*gauge
	machine    layout.Machine
	routines   coarse.Routines
	directions *directions // or nil, until a sketch needs them
	// stocks holds what was made for all clients, and for all candidates.
	stocks map[*panels]*stock
	// sharing is a guess at the number of passes that will use those.
	sharing float64
}

// A stock is what sieves have made of some panels.
type stock struct {
	lines    *lines
	sketches map[int]*sketch // by width
}

func newStock() *stock { return &stock{sketches: map[int]*sketch{}} }

func newSifter(g *gauge, machine layout.Machine, clients, candidates *panels, willPrice bool) *sifter {
	stocks := map[*panels]*stock{clients: newStock(), candidates: newStock()}
	s := &sifter{gauge: g, machine: machine, routines: coarse.For(machine.Kernels), stocks: stocks, sharing: 1}
	if willPrice {
		s.sharing = 4
	}
	return s
}

// sketchWidths returns the widths that a sketch may have, ascending. The last stands for all coordinates.
func sketchWidths(dims int) (widths []int) {
	const mostDirections = 256
	for width := kernels.Group; width <= min(dims/2, mostDirections); width *= 2 {
		widths = append(widths, width)
	}
	return append(widths, dims)
}

// MaySift reports whether a sieve could save anything on these points.
func (p *Packed) MaySift() bool {
	return len(p.origin) >= 2*kernels.Group && len(p.origin) <= coarse.MostDims
}

// SieveBytes returns the most memory that a view's order and sieves take.
func (p *Packed) SieveBytes() float64 {
	const besideNumbers = 48
	each := 2 * (4*lineStride(len(p.origin)) + besideNumbers) // in the order, and as a line
	for _, width := range sketchWidths(len(p.origin)) {
		each += width + besideNumbers
	}
	points := len(p.clients.points)
	if !p.Symmetric() {
		points += len(p.candidates.points)
	}
	return float64(float64(each) * float64(points))
}

// newSieve makes the sieve of a plan.
func (s *sifter) newSieve(p *pass, plan []trial) (*sieve, error) {
	made := &sieve{routines: s.routines}
	for at, t := range plan {
		m, err := s.newMesh(p.rows, p.columns, t.width, t.discount)
		if err != nil {
			return nil, err
		}
		m.most = s.mostLeft(plan[at+1:])
		made.meshes = append(made.meshes, m)
	}
	var err error
	if made.rows, err = s.linesOf(p.rows.panels); err != nil {
		return nil, err
	}
	made.columns, err = s.linesOf(p.columns.panels)
	return made, err
}

func (s *sifter) newMesh(rows, columns operand, width int, discount float64) (m mesh, err error) {
	if m.rows.sketch, err = s.sketchOf(rows.panels, width); err != nil {
		return m, err
	}
	if m.columns.sketch, err = s.sketchOf(columns.panels, width); err != nil {
		return m, err
	}
	m.rows.terms = s.coarseTerms(rows, m.rows.sketch, discount)
	m.columns.terms = s.coarseTerms(columns, m.columns.sketch, discount)
	return m, nil
}

// stockOf returns the stock of some panels, which is empty and soon forgotten unless they last.
func (s *sifter) stockOf(p *panels) *stock {
	if kept := s.stocks[p]; kept != nil {
		return kept
	}
	return newStock()
}

func (s *sifter) linesOf(p *panels) (*lines, error) {
	kept := s.stockOf(p)
	if kept.lines == nil {
		made, err := p.lineUp(s.machine.Team)
		if err != nil {
			return nil, err
		}
		kept.lines = made
	}
	return kept.lines, nil
}

func (s *sifter) sketchOf(p *panels, width int) (made *sketch, err error) {
	kept := s.stockOf(p)
	switch {
	case kept.sketches[width] != nil:
		return kept.sketches[width], nil
	case width == len(s.origin):
		made, err = p.sketchWhole(s.machine.Team)
	default:
		if s.directions == nil {
			s.directions = s.newDirections(s.machine.Kernels)
		}
		s.directions.grow(width)
		made, err = p.sketchAlong(s.machine.Team, s.directions, width)
	}
	if err == nil {
		kept.sketches[width] = made
	}
	return made, err
}
