// Package layout holds costs where the kernels can read them: tiles that dualfit
// builds, a caller's input in place, and near lists. Package points computes costs
// from coordinates.
//
// It is an implementation detail of package dualfit and may change.
package layout

import (
	"math"
	"slices"
	"unsafe"

	"github.com/dualfit/dualfit/kernels"
)

// MostLines is the most clients, and the most candidates, that int32 indices allow.
// Indices of cells are ints.
const MostLines = math.MaxInt32 - 1<<16

// An Input is the caller's distances. It is all that the solver knows of where they come from.
type Input struct {
	Clients, Candidates int
	// Value is the authority on each pair. Cells and Source are faster ways to it.
	Value func(client, candidate int) float64
	// Squared says that Value gives squared distances.
	Squared bool
	// Whole promises that every cost is an integer that fits an int32.
	Whole bool
	// ByClient says that a client's values lie together in memory.
	ByClient bool
	// Symmetric promises that the candidates are the clients, and that a pair has one value.
	Symmetric bool
	// Order, which needs Symmetric, lists the clients so that neighbours measure well together. It may be nil.
	Order []int32
	// Cells is a flat matrix that the kernels can read in place, if there is one.
	Cells Cells
	// Source computes values in bulk, if anything can.
	Source Source
	Error  Error
	Work   Work
}

// A Source computes values faster than one call of Input.Value for each pair would. They are
// never negative or NaN.
type Source interface {
	// Block is [Input.Block]. Workers call it at once.
	Block(set *kernels.Set, clients, candidates []int32, values []float64)
	// IsWhole reports whether every cost within reach is sure to be an integer that fits an int32.
	IsWhole(rule Rule) bool
}

// A Filler is a Source with a faster way than Block to put every cost into tiles.
type Filler interface {
	Fill(machine Machine, tiles *Matrix, how Encoding) error
}

// A Picker is a Source that can tell copies among its rows, so that a solve can merge them.
type Picker interface {
	Rows() (clients, candidates Rows)
	// Pick returns the input of some of the clients and candidates, with the same values.
	Pick(clients, candidates []int32) *Input
}

// Rows are the clients or the candidates. Equal rows have the same values, and the same hash.
type Rows interface {
	Len() int
	Hash(row int) uint32
	Equal(a, b int) bool
}

// Work is the time that one value takes, in nanoseconds on a core like that of docs/performance.md.
// It is counted and never timed, so that results repeat. It is 0 for a matrix.
type Work struct {
	Pair  float64 // through Value
	Block float64 // through Block
}

// Block writes the values of some candidates to some clients, a candidate after another. They
// have the very bits that Value gives.
func (in *Input) Block(set *kernels.Set, clients, candidates []int32, values []float64) {
	if in.Source != nil {
		in.Source.Block(set, clients, candidates, values)
		return
	}
	PairByPair(in.Value, clients, candidates, values)
}

// EachValue visits the values of some candidates to some clients, in blocks. A client meets the
// candidates in their order, each by its position in the list.
func (in *Input) EachValue(set *kernels.Set, clients, candidates []int32, visit func(client int32, position int, value float64)) {
	const width, side = 256, 64 // an index measures long runs of clients best
	values := make([]float64, min(width, len(clients))*min(side, len(candidates)))
	for some := range slices.Chunk(clients, width) {
		for first := 0; first < len(candidates); first += side {
			offered := candidates[first:min(first+side, len(candidates))]
			in.Block(set, some, offered, values)
			for line := range offered {
				for at, client := range some {
					visit(client, first+line, values[line*len(some)+at])
				}
			}
		}
	}
}

// PairByPair is [Input.Block] without kernels.
func PairByPair(value func(client, candidate int) float64, clients, candidates []int32, values []float64) {
	for line, i := range candidates {
		column := values[line*len(clients):][:len(clients)]
		for at, j := range clients {
			column[at] = value(int(j), int(i))
		}
	}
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
