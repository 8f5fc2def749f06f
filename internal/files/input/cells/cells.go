// Package cells is what all formats of tables have in common: rows of cells, as text.
// Each package below it reads one format. None of them guesses what the cells mean.
package cells

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// A Reader gives the rows of a table as text, whatever its format. It does not say what they mean.
type Reader struct {
	*source.Source
	// NextRow fills a row, which holds until the next call. It records its faults in the source.
	NextRow func(*Row) bool
	// NextNumbers, if not nil, is a faster way to the next row. It leaves to NextRow any row that is not plain numbers alone.
	NextNumbers func(values []float64, mark byte) (line int, ok bool)
	// MostNumbers, if not nil, bounds how many numbers that many columns hold. It returns 0 if it cannot tell.
	MostNumbers func(columns int) int64
	// NeedsNoText marks the columns of which only numbers are wanted from now on. A format that
	// stores such a number may put it in Row.Stored, and a mere "0" in its cell.
	NeedsNoText []bool

	Delimiter      byte     // 0 unless this is text
	Typed          bool     // the format stores numbers as such, and leaves out a row's empty end
	Titles         []string // of the columns, where the format has them
	Kinds          []Kind   // of the columns, where the format declares them
	OnlyData       bool     // the format has no room for titles, notes or totals among its rows
	PlaceColumn    int      // the column, from 1, that holds each row's place as WKT, or 0
	Sheet          string   // of a workbook that has several
	TopComments    int      // the comments above the first row
	LastTopComment [][]byte // the cells of the last of them
	// Unread holds, by column, the first fault of cells that should be numbers and cannot be read.
	// It keeps a column that has nothing else from passing for text, or for empty.
	Unread map[int]error
}

// A Kind is what a format declares a column to hold.
type Kind int

// The kinds.
const (
	Number Kind = iota
	Category
	Text
)

// NoteUnread records a cell that cannot be read. Its column counts from 0.
func (r *Reader) NoteUnread(line, column int, reason string) {
	if r.Unread == nil {
		r.Unread = map[int]error{}
	}
	if r.Unread[column] == nil {
		r.Unread[column] = r.Fault(line, column+1, reason+", or choose other columns with --columns")
	}
}

// Contained wraps another project's reader of rows, so that its errors and panics are recorded in the source.
func Contained(s *source.Source, format string, read func(*Row) (bool, error)) func(*Row) bool {
	return func(to *Row) (more bool) {
		err := s.Contain(format, func() (err error) {
			more, err = read(to)
			return err
		})
		if s.Err == nil {
			s.Err = err
		}
		return more && err == nil
	}
}

// A Row's cells are trimmed text, whatever the format.
type Row struct {
	Cells [][]byte
	// Stored is nil, or holds for each cell NaN or the number that takes the place of its text. See Reader.NeedsNoText.
	Stored []float64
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

// StoredNumber returns a cell's number, if the format gave that in place of its text.
func (r *Row) StoredNumber(at int) (value float64, ok bool) {
	if at < len(r.Stored) {
		return r.Stored[at], !math.IsNaN(r.Stored[at])
	}
	return 0, false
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
	other.Stored = slices.Clone(r.Stored)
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
