package npy

import (
	"encoding/binary"
	"math/bits"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// packedCells are an array's first cells, which are all 0 or 1. They are bits in the file's order, the lowest of a byte first.
type packedCells struct {
	bits  []byte
	count int
}

func (p packedCells) at(cell int) byte { return p.bits[cell/8] >> (cell % 8) & 1 }

// readPacked takes blocks of cells for as long as they are all 0 or 1, and leaves the others to be read.
func readPacked(s *source.Source, a array) (p packedCells) {
	size, one := a.cellBytes(), a.one()
	for p.count < a.count() {
		count := min(a.count()-p.count, source.PeekBytes/size)
		block, err := s.Peek(count * size)
		if err != nil || !s.Claim(int64(count/4)) { // they are copied once more
			break
		}
		longer, areBits := appendBits(p.bits, block, size, one)
		if !areBits {
			break
		}
		p = packedCells{longer, p.count + count}
		_, _ = s.Discard(len(block)) // they were just seen
	}
	return p
}

// one returns the bytes of the number 1, read as a little-endian integer.
func (a array) one() uint64 {
	one, isFloat := map[string]uint64{"f2": 0x3c00, "f4": 0x3f800000, "f8": 0x3ff0000000000000}[a.code]
	if !isFloat {
		one = 1
	}
	if a.bigEndian {
		return bits.ReverseBytes64(one) >> (64 - 8*a.cellBytes())
	}
	return one
}

// appendBits adds a bit for each cell of a block, and reports whether each was 0 or 1. It takes 8 bytes at a time.
func appendBits(packed, block []byte, size int, one uint64) (longer []byte, areBits bool) {
	// A cell is 0 or 1 if it equals one of its own bits times the bytes of 1.
	shift, perWord := bits.TrailingZeros64(one), 8/size
	var firstBits, gather uint64
	for cell := range perWord {
		firstBits |= 1 << (8 * size * cell)
		gather |= 1 << (64 - perWord - (8*size-1)*cell) // moves the cell's first bit to its place among the top bits
	}
	var stray uint64
	for len(block) > 0 {
		if len(block) < 8*size {
			block = append(block[:len(block):len(block)], make([]byte, 8*size-len(block))...)
		}
		var octet uint64
		for word := range size {
			cells := binary.LittleEndian.Uint64(block[8*word:])
			set := cells >> (shift & 63) & firstBits
			stray |= cells ^ set*one
			octet |= set * gather >> ((64 - perWord) & 63) << (perWord * word & 63)
		}
		packed = append(packed, byte(octet))
		block = block[8*size:]
	}
	return packed, stray == 0
}

// points returns the rows of an array whose cells are all packed.
func (p packedCells) points(a array) *dataset.Points {
	points := &dataset.Points{Bits: p.bits, Dims: a.columns}
	if a.order == dualfit.RowMajor && a.columns%8 == 0 {
		return points
	}
	width := points.RowBytes()
	points.Bits = make([]byte, a.rows*width)
	for row := range a.rows {
		for column := range a.columns {
			points.Bits[row*width+column/8] |= p.at(a.index(row, column)) << (column % 8)
		}
	}
	return points
}
