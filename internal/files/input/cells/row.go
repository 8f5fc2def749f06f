package cells

import (
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// A Row's cells are trimmed text, whatever the format.
type Row struct {
	Cells  [][]byte
	Line   int
	Blanks int // the empty rows just above it
	// StartsWithHash marks a row that starts with #, and IsPlainComment one that cannot be data.
	StartsWithHash, IsPlainComment bool
}

// Cell returns one cell. It is empty past the row's end.
func (r *Row) Cell(at int) []byte {
	if at < len(r.Cells) {
		return r.Cells[at]
	}
	return nil
}

// Filled is the number of cells up to the last that is not empty.
func (r *Row) Filled() int {
	n := len(r.Cells)
	for n > 0 && len(r.Cells[n-1]) == 0 {
		n--
	}
	return n
}

// Label is the first cell that is not empty.
func (r *Row) Label() []byte {
	for _, cell := range r.Cells {
		if len(cell) > 0 {
			return cell
		}
	}
	return nil
}

// HasNumber reports whether any cell is a number.
func (r *Row) HasNumber() bool { return slices.ContainsFunc(r.Cells, parse.IsNumber) }

// Clone returns a copy that outlives the next read.
func (r *Row) Clone() Row {
	other, all := *r, slices.Concat(r.Cells...)
	other.Cells = make([][]byte, len(r.Cells))
	for at, cell := range r.Cells {
		other.Cells[at] = all[:len(cell):len(cell)]
		all = all[len(cell):]
	}
	return other
}

// Column returns the cell of each row in one column.
func Column(rows []Row, column int) (cells [][]byte) {
	for _, row := range rows {
		cells = append(cells, row.Cell(column))
	}
	return cells
}
