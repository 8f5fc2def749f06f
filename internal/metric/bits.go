package metric

import (
	"math/bits"

	"github.com/dualfit/dualfit/internal/pick"
)

// Bits are points whose coordinates are all 0 or 1, packed into words. They never change once a problem holds them.
type Bits struct {
	Words []uint64
	// Width is the number of words in a point, at least 1. Unused bits are 0.
	Width int
}

// NewBits returns points whose coordinates are all 0.
func NewBits(count, dims int) *Bits {
	width := max(1, (dims+63)/64)
	return &Bits{Words: make([]uint64, count*width), Width: width}
}

// Len returns the number of points.
func (b *Bits) Len() int { return len(b.Words) / b.Width }

// Row returns a point's words.
func (b *Bits) Row(point int) []uint64 { return b.Words[point*b.Width:][:b.Width] }

// Pick returns a copy of some of the points.
func (b *Bits) Pick(points []int32) *Bits {
	return &Bits{Words: pick.Rows(b.Words, b.Width, points), Width: b.Width}
}

// Hash returns a number that equal points share.
func (b *Bits) Hash(point int) uint32 {
	var h hasher
	for _, word := range b.Row(point) {
		h.add(word)
	}
	return h.finish()
}

// SharedBits counts the bits that are set in both of two points.
func SharedBits(a, b []uint64) (count int) {
	b = b[:len(a)]
	for at, word := range a {
		count += bits.OnesCount64(word & b[at])
	}
	return count
}

// Nonzero returns a bit for each coordinate, which is set unless that is 0. It also reports whether they are all 0 or 1.
func (v *Vectors) Nonzero() (nonzero *Bits, onlyBits bool) {
	if v.Singles != nil {
		return nonzeroOf(v.Singles, v.Dims)
	}
	return nonzeroOf(v.Doubles, v.Dims)
}

func nonzeroOf[T float32 | float64](flat []T, dims int) (nonzero *Bits, onlyBits bool) {
	nonzero = NewBits(len(flat)/dims, dims)
	var others uint64
	for point := range nonzero.Len() {
		row := nonzero.Row(point)
		for d, x := range flat[point*dims:][:dims] {
			bit := oneIf(x != 0)
			row[d/64] |= bit << (d % 64)
			others |= bit & oneIf(x != 1)
		}
	}
	return nonzero, others == 0
}

// oneIf compiles to no branch, which the data would make unpredictable.
func oneIf(condition bool) uint64 {
	if condition {
		return 1
	}
	return 0
}
