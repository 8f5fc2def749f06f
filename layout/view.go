package layout

import (
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
)

// A view is the part of Costs that both orders share.
type view struct {
	*Matrix
	Machine
	checked bool      // every cell is known to be a distance
	scratch []scratch // one per worker
}

// A scratch is one worker's scratch space for a line.
type scratch struct {
	cells, evaluated []uint32
	index            []int32
	costs            []float32
	values           [64]float64
	places           [64]int32
	line             [1]int32
	fractional       bool // some evaluated cost is no int32
}

// scratchFor returns a worker's scratch, with at least length cells, indices and costs.
func (v *view) scratchFor(worker, length int) *scratch {
	s := &v.scratch[worker]
	if len(s.cells) < length {
		length = max(length, 2*len(s.cells))
		s.cells = Scratch[uint32](v.Team, length)
		s.index = Scratch[int32](v.Team, length)
		s.costs = Scratch[float32](v.Team, length)
	}
	return s
}

// read returns the cells in [from, to) of count lines: line, line+spacing and so on. They
// must lie in one tile. Each line's cells start stride after those of the line before, and
// they stay valid until the worker's next call.
func (v *view) read(worker, line, spacing, count, from, to int) (cells []uint32, stride int) {
	if v.cells != nil && !v.cutsCells {
		offset, step := v.locate(line, from)
		return v.cells[offset:][:(count-1)*spacing*step+to-from], spacing * step
	}
	s := &v.scratch[worker]
	stride = to - from
	s.evaluated = slices.Grow(s.evaluated[:0], count*stride)[:count*stride]
	for at := range count {
		cells := s.evaluated[at*stride:][:stride]
		if v.cutsCells {
			v.cut(v.cells[(line+at*spacing)*v.width:][from:to], cells)
			continue
		}
		v.evaluate(worker, line+at*spacing, from, nil, cells[:min(to, v.length)-from])
		clear(cells[min(to, v.length)-from:])
	}
	return s.evaluated, stride
}

// ErrBadCell says that a cell read in place is negative or NaN, though Input.Value finds no fault.
var ErrBadCell = errors.New("bad cell")

// checkCells returns ErrBadCell if a cell is negative or NaN. A kernel has reported the
// cells' largest bit pattern, top, which nearly always shows that there is none.
func (v *view) checkCells(top uint32, cells []uint32) error {
	if v.checked || v.form.Sound(top) {
		return nil
	}
	for _, cell := range cells {
		if !v.form.Sound(cell) && (v.form.Int || math.Float32frombits(cell) != 0) {
			return ErrBadCell
		}
	}
	return nil
}

// endPass turns ErrBadCell into the input's first bad value. After a complete pass, which
// has read every cell, later passes need not check them.
func (v *view) endPass(err error, complete bool) error {
	if err == ErrBadCell {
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
// In a large matrix each cell of the diagonal may be a page fault, so a sample decides.
func (v *view) ownHomes() ([]int32, bool) {
	if v.lines != v.length {
		return nil, false
	}
	const allUpTo, samples = 1024, 32
	step := 1
	if v.cells != nil && v.lines > allUpTo {
		step = v.lines/samples | 1
	}
	for j := 0; j < v.lines; j += step {
		if v.At(j, j) != 0 {
			return nil, false
		}
	}
	return Sequence(v.lines), true
}

// serve is Costs.Serve, a cell at a time.
func (v *view) serve(clients, candidates []int32, nearest []float32) error {
	size := v.linesPerTask(32*len(candidates) + 1)
	return v.Team.Try(team.Parts(len(clients), size), func(_, task int) error {
		from, to := team.Part(len(clients), size, task)
		for _, j := range clients[from:to] {
			lowest := Infinity
			for _, i := range candidates {
				if cost := v.At(int(j), int(i)); cost < lowest {
					lowest = cost
				}
			}
			nearest[j] = lowest
		}
		return nil
	})
}

// cellsPerMiss is what one scattered read costs, in cells of a pass.
const cellsPerMiss = 32

// cellsPerTask makes a task long enough to pay for its hand-over, and short enough
// to share out evenly and to stop soon.
const cellsPerTask = 1 << 17

// linesPerTask returns a multiple of kernels.Batch, or 1 where a line may be slow.
func (v *view) linesPerTask(length int) int {
	if v.cells == nil {
		return 1
	}
	return RoundUpTo(max(1, cellsPerTask/length), kernels.Batch)
}

// touchPages has idle helpers read one cell of each stretch of a caller's matrix. The first
// read of a mapped file is a page fault, and those take about as long as a whole pass.
// The stages before the first pass leave the helpers time for many of them.
func (v *view) touchPages() {
	const stretch, leastCells = 16 << 10, 1 << 21 // one fault maps 64 KiB
	if v.unchecked == nil || len(v.cells) < leastCells {
		return
	}
	cells := v.cells
	var next atomic.Int64
	var sum atomic.Uint32 // keeps the compiler from dropping the read
	v.Team.WhenIdle(func() bool {
		at := next.Add(stretch) - stretch
		if at >= int64(len(cells)) {
			return false
		}
		sum.Add(cells[at])
		return true
	})
}

// PriceBeside is costs.Price, and also does a job, before the pass ends or after it. Of the costs'
// methods, the job may call Open and Serve alone. It must leave the levels and sums alone.
//
// A pass over a stored matrix waits for memory, so the helpers make it while the caller does the job.
// Costs that are computed keep state during a pass, and so take turns with it.
func PriceBeside(costs Costs, level, weight []float32, sums []float64, job func()) (err error) {
	pass := func() { err = costs.Price(level, weight, sums) }
	if v, ok := costs.(interface{ overlap(job, pass func()) }); ok {
		v.overlap(job, pass)
	} else {
		job()
		pass()
	}
	return err
}

func (v *view) overlap(job, pass func()) {
	if v.cells == nil { // a pass may be slow, and if it is stopped, the job would be too
		job()
		pass()
		return
	}
	v.Team.Overlap(job, pass)
}
