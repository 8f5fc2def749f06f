package layout

import (
	"errors"
	"math"

	"github.com/dualfit/dualfit/kernels"
)

// A tile is 2 MiB at most, one huge page. Its lines are long enough for the
// processor's prefetcher, and the levels and weights that go with them stay in cache.
const (
	tileLines = 64
	tileCells = 8 * kernels.Run
)

// A Matrix is stored costs, in lines that are candidates or else clients. Lines are
// grouped in bands of tileLines and cut every width cells; a tile is one such piece
// of a band, and lies together in memory. A caller's matrix is the case of a width
// that covers the line. A Matrix never changes, and solves share it.
type Matrix struct {
	cells         []uint32
	form          kernels.Form
	exponent      int
	byClient      bool
	lines, length int
	padded, width int // cells per line with its padding, and per line of a tile
	// unchecked is the input of a caller's matrix, whose cells passes must check.
	unchecked *Input
}

// Borrowable reports whether the input can be read in place under the rule.
func Borrowable(in *Input, rule Rule) bool { return in.Cells.Bits != nil && rule.inRegisters() }

// Borrow reads a Borrowable input in place, with costs divided by about 2^exponent.
func Borrow(in *Input, rule Rule, exponent int) *Matrix {
	how, exponent := rule.scaled(exponent, 126)
	m := &Matrix{
		cells: in.Cells.Bits, form: kernels.Form{Scale: float32(how.Scale), Int: in.Cells.Int, Square: how.Square},
		exponent: exponent, byClient: in.ByClient, lines: in.Candidates, length: in.Clients, unchecked: in,
	}
	if m.byClient {
		m.lines, m.length = m.length, m.lines
	}
	m.padded, m.width = m.length, m.length
	return m
}

// View returns the matrix as one solve's Costs.
func (m *Matrix) View(machine Machine) Costs {
	v := view{Matrix: m, Machine: machine, checked: m.unchecked == nil, buffers: make([]buffer, machine.Team.Size())}
	if m.byClient {
		return &byClient{view: v, mirror: v.mirrored()}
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

// Whole reports whether the cells are integers.
func (m *Matrix) Whole() bool { return m.form.Int }

// At returns one cost.
func (m *Matrix) At(client, candidate int) float32 {
	line, at := candidate, client
	if m.byClient {
		line, at = client, candidate
	}
	offset, _ := m.locate(line, at-at%m.width)
	return m.form.Cost(m.cells[offset+at%m.width])
}

// locate returns where the piece of a line that starts at cell from lies, and its
// width, which is also the step to the next line of the band.
func (m *Matrix) locate(line, from int) (offset, width int) {
	band := line - line%tileLines
	width = min(m.width, m.padded-from)
	return band*m.padded + from*min(tileLines, m.lines-band) + (line-band)*width, width
}

// A view is the part of Costs that both orders share.
type view struct {
	*Matrix
	Machine
	checked bool
	buffers []buffer // one per worker
}

// A buffer is one worker's room for a line.
type buffer struct {
	cells []uint32
	index []int32
	costs []float32
}

func (v *view) buffer(worker, length int) *buffer {
	b := &v.buffers[worker]
	if len(b.cells) < length {
		*b = buffer{make([]uint32, length), make([]int32, length), make([]float32, length)}
	}
	return b
}

var errBadCell = errors.New("bad cell")

// inspect looks closer at cells of which a kernel has seen the largest bit pattern.
func (v *view) inspect(top uint32, cells []uint32) error {
	if v.checked || v.form.Sound(top) {
		return nil
	}
	for _, cell := range cells {
		if !v.form.Sound(cell) && (v.form.Int || math.Float32frombits(cell) != 0) {
			return errBadCell
		}
	}
	return nil
}

// finish ends a pass, which has read every cell if it was complete.
func (v *view) finish(err error, complete bool) error {
	if err == errBadCell {
		if bad := v.unchecked.FirstBad(); bad != nil {
			return bad
		}
	}
	v.checked = v.checked || complete && err == nil
	return err
}

// check is Costs.Check: a pricing pass checks what it reads.
func (v *view) check(costs Costs) error {
	if v.checked {
		return nil
	}
	clients, candidates := v.Dims()
	zeros := make([]float32, clients)
	return costs.Price(zeros, zeros, make([]float64, candidates))
}

// ownHomes answers Costs.Homes without a pass where every client is a candidate at no cost.
func (v *view) ownHomes() ([]int32, bool) {
	if v.lines != v.length {
		return nil, false
	}
	homes := make([]int32, v.lines)
	for j := range homes {
		if v.At(j, j) != 0 {
			return nil, false
		}
		homes[j] = int32(j)
	}
	return homes, true
}

// cellsPerTask makes a task long enough to pay for its hand-over, and short enough
// to share out evenly and to stop soon.
const cellsPerTask = 1 << 17

// linesPerTask returns a multiple of kernels.Batch.
func linesPerTask(length int) int { return roundUp(max(1, cellsPerTask/length), kernels.Batch) }

func roundUp(count, unit int) int { return (count + unit - 1) / unit * unit }
