package calls

import (
	"fmt"
	"math"
	"slices"
	"unsafe"
)

// A Type is that of an array's cells. The values are those of dualfit.h.
type Type int

// The types.
const (
	Float32 Type = iota
	Float64
	Int32
	Int64
	Bytes
)

var cellSizes = map[Type]int{Float32: 4, Float64: 8, Int32: 4, Int64: 8, Bytes: 1}

// An Array lies in the host's memory. A vector has 0 columns.
type Array struct {
	Cells         unsafe.Pointer
	Type          Type
	Rows, Columns int
	ColumnMajor   bool
}

// Arrays go by their names.
type Arrays map[string]Array

func (a Array) width() int { return max(a.Columns, 1) }

func (a Array) count() int { return a.Rows * a.width() }

// check refuses what can be seen to be wrong without reading a cell.
func (a Array) check(name string) error {
	size, ok := cellSizes[a.Type]
	switch {
	case !ok:
		return badInput(name, fmt.Sprintf("found the type %d, expected one that dualfit.h names", a.Type))
	case a.Rows < 0 || a.Columns < 0 || a.Rows > math.MaxInt/size/a.width():
		return badInput(name, fmt.Sprintf("found %d rows and %d columns, which no array has", a.Rows, a.Columns))
	case a.Rows > 0 && (a.Cells == nil || uintptr(a.Cells)%uintptr(size) != 0):
		return badInput(name, fmt.Sprintf("found no cells or unaligned ones, expected an address that is a multiple of %d", size))
	}
	return nil
}

// view returns the cells in place. T must be their type.
func view[T float32 | float64 | int32 | int64 | byte](a Array) []T {
	if a.count() == 0 {
		return nil
	}
	return unsafe.Slice((*T)(a.Cells), a.count())
}

// copied returns the cells as another type, in Go's own memory.
func copied[T int | float64](a Array) []T {
	switch a.Type {
	case Float32:
		return convert[T](view[float32](a))
	case Float64:
		return convert[T](view[float64](a))
	case Int32:
		return convert[T](view[int32](a))
	case Int64:
		return convert[T](view[int64](a))
	}
	return convert[T](view[byte](a))
}

func convert[To, From float32 | float64 | int | int32 | int64 | byte](cells []From) []To {
	converted := make([]To, len(cells))
	for at, x := range cells {
		converted[at] = To(x)
	}
	return converted
}

// copiedRows is copied, cut into rows.
func copiedRows[T int | float64](a Array) [][]T {
	return slices.Collect(slices.Chunk(copied[T](a), a.width()))
}

// bytes returns an array's memory in place, or nil if there is no such array.
func (all Arrays) bytes(name string) []byte {
	a := all[name]
	return view[byte](Array{Cells: a.Cells, Rows: a.count() * cellSizes[a.Type]})
}
