package kept

import (
	"slices"

	"github.com/dualfit/dualfit/layout"
)

// A group is some candidates that are read together.
type group struct {
	candidates []int32
	positions  []int32 // in the caller's list
	// lines is nil unless they all lie in one band. It gives the place in the group of each of the band's candidates, or −1.
	band  int
	lines []int32
}

// byBand returns a group for each band that holds some of the candidates, which are distinct.
func (v *view) byBand(candidates []int32) []group {
	groups := make([]group, len(v.patches))
	for position, i := range candidates {
		g := &groups[int(i)/v.side]
		if g.lines == nil {
			g.band = int(i) / v.side
			g.lines = layout.Filled[int32](v.side, -1)
		}
		g.lines[int(i)%v.side] = int32(len(g.candidates))
		g.candidates = append(g.candidates, i)
		g.positions = append(g.positions, int32(position))
	}
	return slices.DeleteFunc(groups, func(g group) bool { return g.lines == nil })
}

// eachKept shows the kept pairs between a group and a band of clients, each candidate's in the order
// of the clients. It reports whether their patch is kept.
func (v *view) eachKept(g *group, clientBand int, use func(line, client int32, cost float32)) bool {
	p, turned := v.patchOf(g.band, clientBand)
	first := int32(clientBand * v.side)
	for row := range p.rows() {
		columns, costs := p.row(row)
		if turned {
			for at, column := range columns {
				if line := g.lines[column]; line >= 0 {
					use(line, first+int32(row), costs[at])
				}
			}
		} else if line := g.lines[row]; line >= 0 {
			for at, column := range columns {
				use(line, first+int32(column), costs[at])
			}
		}
	}
	return !p.dropped
}

// readingPays reports whether a search of all kept pairs takes less time than measuring some would.
func (v *view) readingPays(clients, candidates int) bool {
	kept := float64(v.bytes.Load()) / pairBytes
	searched := min(1, float64(candidates)/float64(len(v.patches)))
	return kept > 0 && readingWork*kept*searched < v.in.Work.Block*float64(clients)*float64(candidates)
}
