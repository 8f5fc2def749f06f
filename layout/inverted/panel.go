package inverted

import (
	"github.com/dualfit/dualfit/kernels/dots"
	"github.com/dualfit/dualfit/layout"
)

// A column in which one client in fullFrom has a cell is also stored with its zeros, for the kernels.
const fullFrom = 6

// A panel holds some consecutive clients by column.
type panel struct {
	*Lists
	full map[int32][]float64 // by list
}

func newPanel(lists *Lists) *panel {
	p := &panel{lists, map[int32][]float64{}}
	for list := range int32(len(lists.starts) - 2) {
		cells := span{list, lists.starts[list], lists.starts[list+1]}
		if !p.isFull(cells) {
			continue
		}
		full := layout.Aligned[float64](lists.count)
		clients, values := lists.within(cells, 0)
		for at, client := range clients {
			full[int(client)-lists.first] = values[at]
		}
		p.full[list] = full
	}
	return p
}

func (p *panel) isFull(cells span) bool { return int(cells.to-cells.from)*fullFrom >= p.count }

// multiply writes a point's dot products with the clients that start at first. It adds their terms
// in the order of the columns, and the zeros among those change no bit.
func (p *panel) multiply(routines *dots.Routines, first int, columns []int32, factors, products []float64) {
	clear(products)
	var spans [128]span
	for from := 0; from < len(columns); from += len(spans) {
		// The lists are found in a loop of their own, whose reads from memory then overlap.
		some := columns[from:min(from+len(spans), len(columns))]
		for at, column := range some {
			spans[at] = p.spanOf(column)
		}
		for at, cells := range spans[:len(some)] {
			if p.isFull(cells) {
				routines.AddScaled(products, p.full[cells.list][first-p.first:], factors[from+at])
			} else if cells.to > cells.from {
				clients, values := p.within(cells, first)
				addListed(products, first, clients, values, factors[from+at])
			}
		}
	}
}

// addListed adds the listed clients' cells times a factor to their sums, as far as those go.
func addListed(sums []float64, first int, clients []int32, cells []float64, factor float64) {
	cells = cells[:len(clients)]
	for at, client := range clients {
		place := uint(int(client) - first)
		if place >= uint(len(sums)) {
			return
		}
		sums[place] += float64(cells[at] * factor)
	}
}
