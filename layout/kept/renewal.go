package kept

import (
	"slices"

	"github.com/dualfit/dualfit/layout"
)

// A renewal takes one patch from the kept radii to new ones.
type renewal struct {
	*view
	worker        int
	rows, columns []int32
	// These are the new radii. A row has one only where it is a client too, off the diagonal of a symmetric input.
	rowRadius, columnRadius []float32
	// These are the ones whose radius has grown.
	grownRows, grownColumns []int32
}

func (v *view) newRenewal(worker, rowBand, columnBand int, radius []float32) *renewal {
	r := &renewal{view: v, worker: worker, rows: v.candidatesOf(rowBand), columns: v.clientsOf(columnBand)}
	r.columnRadius = radius[r.columns[0]:][:len(r.columns)]
	r.grownColumns = v.beyondKept(r.columns, radius)
	r.rowRadius = noRadius
	if v.servesBothWays(rowBand, columnBand) {
		r.rowRadius = radius[r.rows[0]:][:len(r.rows)]
		r.grownRows = v.beyondKept(r.rows, radius)
	}
	return r
}

// entriesFrom returns the pairs below the new radii, which last until the worker's next call. Given a
// patch that is kept, it measures only the rows and columns that have grown. It fails only with team.ErrStopped.
func (r *renewal) entriesFrom(old *patch) (entries []entry, err error) {
	s := &r.scratch[r.worker]
	s.byColumn = s.byColumn[:0]
	s.byRow = s.byRow[:0]
	s.old = s.old[:0]
	if old.dropped || r.measuresAll() {
		err = r.measureAll()
	} else {
		r.takeOld(old)
		if err = r.measureColumns(r.grownColumns); err == nil {
			err = r.measureRows(r.grownRows)
		}
	}
	slices.Sort(s.byColumn) // which is quick where they are in order already
	slices.Sort(s.byRow)
	s.merged = union(s.merged, s.byColumn, s.byRow)
	s.byRow = union(s.byRow, s.merged, s.old)
	return s.byRow, err
}

func (r *renewal) measuresAll() bool {
	return len(r.grownColumns)*len(r.rows)+len(r.grownRows)*len(r.columns) >= len(r.rows)*len(r.columns)
}

// renewPatch makes a patch hold the pairs below new radii, or drops it. If it fails, the patch is as it was.
func (v *view) renewPatch(worker, rowBand, columnBand int, radius []float32) error {
	p, r := &v.patches[rowBand][columnBand], v.newRenewal(worker, rowBand, columnBand, radius)
	// What is measured and then dropped is wasted. So a patch that holds nothing needs room to start with,
	// and one that was dropped leaves room for the others to grow.
	used := float64(v.bytes.Load()) / float64(max(1, v.limit))
	if p.dropped && used > 0.8 || p.bytes() == 0 && r.measuresAll() && (used > 0.97 || v.limit == 0) {
		p.dropped = true
		return nil
	}
	entries, err := r.entriesFrom(p)
	if err == nil && v.makeRoom(p, len(r.rows), len(entries)) {
		p.set(len(r.rows), entries)
	}
	return err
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

// makeRoom gives a patch memory for some pairs, and reports whether it has any to hold. If they do not fit, it drops it.
func (v *view) makeRoom(p *patch, rows, pairs int) bool {
	if pairs > 0 && pairs <= cap(p.costs) && cap(p.costs) <= pairs+pairs/8 {
		return true
	}
	v.bytes.Add(-p.bytes())
	*p = patch{}
	if pairs == 0 {
		return false
	}
	room := pairs + pairs/32 // so that a few more need no new memory
	if bytes := int64(pairBytes*room + startBytes*(rows+1)); v.bytes.Add(bytes) > v.limit {
		v.bytes.Add(-bytes)
		p.dropped = true
		return false
	}
	*p = patch{starts: make([]uint32, rows+1), columns: make([]uint16, room), costs: make([]float32, room)}
	return true
}
