package check

import "sync"

// A floorTable holds what [Distances.Floors] gives for some clients and candidates.
type floorTable struct {
	cells []float64 // nil where the distances have no floors
	width int
}

// floorTables spares each tile of a pass a table of its own.
var floorTables = sync.Pool{New: func() any { return new(floorTable) }}

// fill replaces the table's content, in the same memory if that is large enough.
func (t *floorTable) fill(d *Distances, clients, candidates []int) {
	if d.Floors == nil {
		t.cells = nil
		return
	}
	t.width = len(candidates)
	if size := len(clients) * t.width; len(t.cells) < size {
		t.cells = make([]float64, size)
	}
	d.Floors(clients, candidates, t.cells)
}

// row returns the floors of the client at a position, or nil if there are none.
func (t *floorTable) row(position int) []float64 {
	if t.cells == nil {
		return nil
	}
	return t.cells[position*t.width:][:t.width]
}

// sequence returns the numbers from one up to, but not including, another.
func sequence(from, to int) []int {
	numbers := make([]int, to-from)
	for at := range numbers {
		numbers[at] = from + at
	}
	return numbers
}
