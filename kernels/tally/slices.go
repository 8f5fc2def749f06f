package tally

import (
	"unsafe"

	"github.com/dualfit/dualfit/internal/machine/memory"
)

// A Slice says which of [Lanes] sets hold one item. Lane 64·r + b is bit r of byte b, since
// that is where the routines' last step, a transposition, wants it.
type Slice [sliceWords]uint64

const sliceWords = Lanes / 64

// Slices takes sets as rows of bits, each of some words, and returns a slice for each bit of a
// row, and then an empty one. The first [Lanes] rows go to the lanes, and the others are left out.
func Slices(rows []uint64, width int) []Slice {
	count := 64*width + 1
	slices := unsafe.Slice((*Slice)(unsafe.Pointer(&memory.Aligned[uint64](count * sliceWords)[0])), count)
	// One word of 64 rows becomes one word of 64 slices.
	var square [64]uint64
	for sliceWord := range sliceWords {
		for rowWord := range width {
			for bit := range square {
				lane := 64*(bit%8) + 8*sliceWord + bit/8
				square[bit] = 0
				if at := lane*width + rowWord; at < len(rows) {
					square[bit] = rows[at]
				}
			}
			transposeSquare(&square)
			for bit, word := range square {
				slices[64*rowWord+bit][sliceWord] = word
			}
		}
	}
	return slices
}

// transposeSquare moves bit b of word w to bit w of word b. It exchanges ever smaller corners.
func transposeSquare(square *[64]uint64) {
	mask := uint64(1<<32 - 1)
	for side := uint(32); side > 0; side /= 2 {
		for low := uint(0); low < 64; low = (low + side + 1) &^ side {
			high := (low + side) % 64
			moved := (square[low]>>(side%64) ^ square[high]) & mask
			square[high] ^= moved
			square[low] ^= moved << (side % 64)
		}
		mask ^= mask << (side / 2)
	}
}
