package layout

import "sync/atomic"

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
