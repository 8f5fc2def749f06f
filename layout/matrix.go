package layout

import "github.com/dualfit/dualfit/kernels"

// A tile is 2 MiB at most, one huge page. Its lines are long enough for the
// processor's prefetcher, and the levels and weights that go with them stay in cache.
const (
	TileLines = 64
	tileCells = 8 * kernels.Run
)

// A Matrix holds costs in lines. A line is one candidate's costs, or one client's if
// byClient is set. TileLines lines make a band, and a band is cut into tiles every width
// cells. Each tile lies together in memory. In a caller's input, width covers the whole
// line. A Matrix never changes, so solves can share it.
type Matrix struct {
	cells []uint32 // or nil, if they are evaluated whenever they are read
	how   Encoding // for cells that are evaluated or cut
	// cutsCells says that the cells are a caller's, and that the far ones are cut as they are read.
	cutsCells     bool
	form          kernels.Form
	exponent      int
	byClient      bool
	lines, length int
	padded, width int // cells per line with its padding, and per line of a tile
	// unchecked is an input that is read in place, whose cells passes must check.
	unchecked *Input
}

// Borrowable reports whether the kernels can read the input's own cells under the rule.
func Borrowable(in *Input, rule Rule) bool { return in.Cells.Bits != nil && rule.inRegisters() }

// Borrow reads an input in place and in its own order, with costs divided by about
// 2^exponent. Unless it is Borrowable, every pass asks for each value again.
func Borrow(in *Input, rule Rule, exponent int) *Matrix {
	m := &Matrix{form: kernels.Form{Scale: 1}, byClient: in.ByClient, lines: in.Candidates, length: in.Clients, unchecked: in}
	m.how, m.exponent = rule.Scaled(exponent, 1000)
	if Borrowable(in, rule) {
		m.how, m.exponent = rule.Scaled(exponent, 126)
		m.cells = in.Cells.Bits
		m.cutsCells = rule.Cuts()
		m.form = kernels.Form{Scale: float32(m.how.Scale), Int: in.Cells.Int && !m.cutsCells, Square: m.how.Square}
	} else if in.Whole && m.exponent == 0 {
		m.how.Int = true
		m.form.Int = true
	}
	if m.byClient {
		m.lines, m.length = m.length, m.lines
	}
	m.padded = m.length
	if m.cells == nil {
		m.padded = RoundUpTo(m.length, kernels.Lanes)
	}
	m.width = m.padded
	return m
}

// View returns the matrix as one solve's Costs.
func (m *Matrix) View(machine Machine) Costs {
	v := view{Matrix: m, Machine: machine, checked: m.unchecked == nil, scratch: make([]scratch, machine.Team.Size())}
	v.touchPages()
	if m.byClient {
		return newByClient(v)
	}
	return &byCandidate{view: v}
}

// Dims returns the numbers of clients and candidates.
func (m *Matrix) Dims() (clients, candidates int) {
	if m.byClient {
		return m.lines, m.length
	}
	return m.length, m.lines
}

// Exponent returns the power of two by which costs are divided.
func (m *Matrix) Exponent() int { return m.exponent }

// At returns one cost.
func (m *Matrix) At(client, candidate int) float32 {
	if m.cells == nil {
		return float32(m.how.Apply(m.unchecked.Value(client, candidate)))
	}
	line, at := candidate, client
	if m.byClient {
		line, at = client, candidate
	}
	offset, _ := m.locate(line, at)
	cell := [1]uint32{m.cells[offset]}
	m.cut(cell[:], cell[:])
	return m.form.Cost(cell[0])
}

// cut copies some of a caller's cells without the far ones, if there is a greatest distance.
func (m *Matrix) cut(from, to []uint32) {
	if m.cutsCells {
		m.how.cutCells(from, m.unchecked.Cells.Int, to)
	}
}

// locate returns where a cell lies, and the step to the next line of its tile.
func (m *Matrix) locate(line, at int) (offset, step int) {
	if m.width == m.padded {
		return line*m.width + at, m.width
	}
	band := line - line%TileLines
	from := at - at%tileCells
	step = min(tileCells, m.padded-from)
	return band*m.padded + from*min(TileLines, m.lines-band) + (line-band)*step + at - from, step
}
