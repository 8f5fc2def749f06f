// Package layout holds costs where the kernels can read them: tiles that dualfit
// builds, a caller's input in place, and near lists. Package points computes costs
// from coordinates.
//
// It is an implementation detail of package dualfit and may change.
package layout

import (
	"math"
	"unsafe"

	"github.com/dualfit/dualfit/kernels"
)

// MostLines is the most clients, and the most candidates, that int32 indices allow.
// Indices of cells are ints.
const MostLines = math.MaxInt32 - 1<<16

// An Input is the caller's distances.
type Input struct {
	Clients, Candidates int
	// Value is the authority on each pair. The other fields are faster ways to it.
	Value func(client, candidate int) float64
	// Squared says that Value gives squared distances.
	Squared bool
	// Whole promises that every cost is an integer that fits an int32.
	Whole bool
	// ByClient says that a client's values lie together in memory.
	ByClient bool
	// Cells is a flat matrix that the kernels can read in place, if there is one.
	Cells Cells
	// Source computes values in bulk, if anything can. Package points supplies one.
	Source Source
}

// A Source fills tiles faster than one call of Input.Value for each pair would.
type Source interface {
	// IsWhole reports whether every cost is sure to be an integer that fits an int32.
	IsWhole(rule Rule) bool
	// Fill puts every value into the tiles.
	Fill(machine Machine, tiles *Matrix, how kernels.Encoding) error
}

// Cells are the bits of float32 or int32 numbers.
type Cells struct {
	Bits []uint32
	Int  bool
}

// CellsOf views 32-bit numbers as Cells. For wider numbers it has no Bits.
func CellsOf[T ~float32 | ~float64 | ~int | ~int32 | ~int64](numbers []T) Cells {
	one := T(1)
	if unsafe.Sizeof(one) != 4 {
		return Cells{}
	}
	bits := unsafe.Slice((*uint32)(unsafe.Pointer(unsafe.SliceData(numbers))), len(numbers))
	isInteger := one/2 == 0
	return Cells{Bits: bits, Int: isInteger}
}
