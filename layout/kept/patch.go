package kept

import (
	"math"
	"slices"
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

// set makes the patch hold some sorted entries, in its own memory if they fit.
func (p *patch) set(rows int, entries []entry) {
	p.starts = slices.Grow(p.starts[:0], rows+1)[:rows+1]
	p.columns = slices.Grow(p.columns[:0], len(entries))[:len(entries)]
	p.costs = slices.Grow(p.costs[:0], len(entries))[:len(entries)]
	clear(p.starts)
	for at, e := range entries {
		p.starts[e.row()+1]++
		p.columns[at] = e.column()
		p.costs[at] = e.cost()
	}
	for row := range rows {
		p.starts[row+1] += p.starts[row]
	}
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
