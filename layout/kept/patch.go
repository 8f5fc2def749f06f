package kept

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/layout"
)

// A patch holds the kept pairs between a band of candidates, its rows, and a band of clients, its
// columns. In a symmetric input it also serves with the roles exchanged, and holds each pair once.
type patch struct {
	// A row's pairs run from starts[row] to starts[row+1], by column. starts is nil if there are none.
	starts  []uint32
	columns []uint16
	costs   []float32
	// dropped says that its pairs did not fit, so that they are measured whenever they are needed.
	dropped bool
}

const pairBytes, startBytes = 2 + 4, 4

func (p *patch) bytes() int64 { return int64(pairBytes*cap(p.costs) + startBytes*len(p.starts)) }

func (p *patch) rows() int { return max(0, len(p.starts)-1) }

func (p *patch) row(row int) (columns []uint16, costs []float32) {
	from, to := p.starts[row], p.starts[row+1]
	return p.columns[from:to], p.costs[from:to]
}

// An entry is a pair of a patch: its row, its column and its cost, so that entries sort in that order.
type entry uint64

func newEntry(row, column int, cost float32) entry {
	return entry(row)<<48 | entry(column)<<32 | entry(math.Float32bits(cost))
}

func (e entry) row() int       { return int(e >> 48) }
func (e entry) column() uint16 { return uint16(e >> 32) }
func (e entry) cost() float32  { return math.Float32frombits(uint32(e)) }

// union writes the entries of two sorted lists into the memory of a third, each once.
func union(into, a, b []entry) []entry {
	into = slices.Grow(into[:0], len(a)+len(b))
	i, j := 0, 0
	for i < len(a) && j < len(b) {
		least := min(a[i], b[j])
		into = append(into, least)
		i += oneIf(a[i] == least)
		j += oneIf(b[j] == least)
	}
	return append(append(into, a[i:]...), b[j:]...)
}

// oneIf spares a loop a branch that would be mispredicted.
func oneIf(condition bool) (one int) {
	if condition {
		one = 1
	}
	return one
}

// A renewal takes one patch from the kept radii to new ones.
type renewal struct {
	*view
	worker        int
	rows, columns []int32
	// These are the new radii. A row has one only where it is a client too, off the diagonal of a symmetric input.
	rowRadius, columnRadius []float32
}

// renewPatch makes a patch hold the pairs below new radii. It measures only the rows and columns
// whose radius has grown. It fails only with team.ErrStopped, and then leaves the patch as it was.
func (v *view) renewPatch(worker, rowBand, columnBand int, radius []float32) error {
	p, s := &v.patches[rowBand][columnBand], &v.scratch[worker]
	const leastRoom = 50 // as a part of the limit
	if p.dropped && v.limit-v.bytes.Load() < v.limit/leastRoom {
		return nil
	}
	r := renewal{view: v, worker: worker, rows: v.candidatesOf(rowBand), columns: v.clientsOf(columnBand)}
	r.columnRadius = radius[r.columns[0]:][:len(r.columns)]
	r.rowRadius = make([]float32, len(r.rows))
	grownColumns, grownRows := v.beyondKept(r.columns, radius), []int32(nil)
	if v.in.Symmetric && rowBand != columnBand {
		r.rowRadius = radius[r.rows[0]:][:len(r.rows)]
		grownRows = v.beyondKept(r.rows, radius)
	}
	s.byColumn = s.byColumn[:0]
	s.byRow = s.byRow[:0]
	s.old = s.old[:0]
	var err error
	if p.dropped || len(grownColumns)*len(r.rows)+len(grownRows)*len(r.columns) >= len(r.rows)*len(r.columns) {
		err = r.measureAll()
	} else {
		r.takeOld(p)
		if err = r.measureColumns(grownColumns); err == nil {
			err = r.measureRows(grownRows)
		}
	}
	if err != nil {
		return err
	}
	slices.Sort(s.byColumn) // which is quick where they are in order already
	slices.Sort(s.byRow)
	s.merged = union(s.merged, s.byColumn, s.byRow)
	s.byRow = union(s.byRow, s.merged, s.old)
	v.store(p, len(r.rows), s.byRow)
	return nil
}

// beyondKept returns those of the clients whose radius is above the kept one.
func (v *view) beyondKept(clients []int32, radius []float32) (beyond []int32) {
	for _, j := range clients {
		if radius[j] > v.radius[j] {
			beyond = append(beyond, j)
		}
	}
	return beyond
}

// takeOld notes the patch's pairs that are still below a radius.
func (r *renewal) takeOld(p *patch) {
	s := &r.scratch[r.worker]
	for row := range p.rows() {
		columns, costs := p.row(row)
		for at, column := range columns {
			if costs[at] < r.columnRadius[column] || costs[at] < r.rowRadius[row] {
				s.old = append(s.old, newEntry(row, int(column), costs[at]))
			}
		}
	}
}

// measureAll notes all pairs below a radius.
func (r *renewal) measureAll() error {
	s := &r.scratch[r.worker]
	return r.measure(r.worker, r.columns, r.rows, func(row, from int, cells []uint32) {
		s.byColumn = r.appendBelow(s.byColumn, row, from, cells, r.columnRadius[from:], layout.Infinity)
		s.byRow = r.appendBelow(s.byRow, row, from, cells, unbounded, r.rowRadius[row])
	})
}

// measureRows notes the pairs below some rows' radii.
func (r *renewal) measureRows(rows []int32) error {
	s := &r.scratch[r.worker]
	return r.measure(r.worker, r.columns, rows, func(line, from int, cells []uint32) {
		row := int(rows[line] - r.rows[0])
		s.byRow = r.appendBelow(s.byRow, row, from, cells, unbounded, r.rowRadius[row])
	})
}

func (r *renewal) appendBelow(entries []entry, row, from int, cells []uint32, radius []float32, limit float32) []entry {
	columns, costs := r.below(r.worker, cells, radius, limit, from)
	for at, column := range columns {
		entries = append(entries, newEntry(row, int(column), costs[at]))
	}
	return entries
}

// measureColumns notes the pairs below some columns' radii.
func (r *renewal) measureColumns(clients []int32) error {
	s := &r.scratch[r.worker]
	columnOf := func(at int) int { return int(clients[at] - r.columns[0]) }
	if r.in.Symmetric { // sources are fastest along consecutive clients, so the roles are exchanged
		return r.measure(r.worker, r.rows, clients, func(line, from int, cells []uint32) {
			rows, costs := r.below(r.worker, cells, unbounded, r.columnRadius[columnOf(line)], from)
			for at, row := range rows {
				s.byColumn = append(s.byColumn, newEntry(int(row), columnOf(line), costs[at]))
			}
		})
	}
	radius := make([]float32, len(clients))
	for at := range clients {
		radius[at] = r.columnRadius[columnOf(at)]
	}
	return r.measure(r.worker, clients, r.rows, func(row, from int, cells []uint32) {
		places, costs := r.below(r.worker, cells, radius[from:], layout.Infinity, from)
		for at, place := range places {
			s.byColumn = append(s.byColumn, newEntry(row, columnOf(int(place)), costs[at]))
		}
	})
}

// store makes a patch hold some sorted entries, or drops it if they do not fit.
func (v *view) store(p *patch, rows int, entries []entry) {
	if p.dropped || len(entries) > cap(p.costs) || len(entries) < cap(p.costs)/2 {
		v.bytes.Add(-p.bytes())
		*p = patch{}
		if len(entries) == 0 {
			return
		}
		room := len(entries) + len(entries)/16 // so that a few more need no new memory
		if bytes := int64(pairBytes*room + startBytes*(rows+1)); v.bytes.Add(bytes) > v.limit {
			v.bytes.Add(-bytes)
			p.dropped = true
			return
		}
		*p = patch{starts: make([]uint32, rows+1), columns: make([]uint16, room), costs: make([]float32, room)}
	}
	clear(p.starts)
	for at, e := range entries {
		p.starts[e.row()+1]++
		p.columns[at] = e.column()
		p.costs[at] = e.cost()
	}
	for row := range p.rows() {
		p.starts[row+1] += p.starts[row]
	}
}
