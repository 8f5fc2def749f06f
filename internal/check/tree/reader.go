package tree

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/dualfit/dualfit/internal/check"
)

// A reader takes bytes and numbers from a proof file. After the first failure it keeps the error,
// and every number is the least that was allowed.
type reader struct {
	source io.Reader
	// buffer[at:] is unread. checksum covers everything before the buffer.
	buffer   []byte
	at       int
	checksum uint32
	// offset is the position of the buffer in the file.
	offset int64
	err    error
}

func newReader(source io.Reader) *reader {
	return &reader{source: source, buffer: make([]byte, 0, 1<<16)}
}

// refuse records a fault of the file, unless one is known already.
func (r *reader) refuse(reason string) {
	if r.err == nil {
		r.err = &check.ClaimError{Claim: "proof", Reason: fmt.Sprintf("%s (at byte %d)", reason, r.offset+int64(r.at))}
	}
}

// sum returns the checksum of all that has been read.
func (r *reader) sum() uint32 { return crc32.Update(r.checksum, crc32.IEEETable, r.buffer[:r.at]) }

// more reports whether there is another byte.
func (r *reader) more() bool {
	if r.at < len(r.buffer) {
		return true
	}
	if r.err != nil {
		return false
	}
	r.checksum = r.sum()
	r.offset += int64(r.at)
	count, err := io.ReadAtLeast(r.source, r.buffer[:cap(r.buffer)], 1)
	r.buffer = r.buffer[:count]
	r.at = 0
	if err != nil && !errors.Is(err, io.EOF) {
		r.err = fmt.Errorf("cannot read the proof: %w", err)
	}
	return count > 0
}

func (r *reader) byte() byte {
	if r.at == len(r.buffer) && !r.more() {
		r.refuse("the tree is cut short")
		return 0
	}
	r.at++
	return r.buffer[r.at-1]
}

// fixed reads a little-endian number of up to 8 bytes.
func (r *reader) fixed(size int) uint64 {
	var bytes [8]byte
	for at := range size {
		bytes[at] = r.byte()
	}
	return binary.LittleEndian.Uint64(bytes[:])
}

// number reads a zigzag varint, which must lie from least to most.
func (r *reader) number(what string, least, most int64) int64 {
	var zigzag uint64
	for shift := 0; shift < 63; shift += 7 {
		next := r.byte()
		zigzag |= uint64(next&0x7f) << shift
		if next >= 0x80 {
			continue
		}
		number := int64(zigzag>>1) ^ -int64(zigzag&1)
		if number < least || number > most {
			r.refuse(fmt.Sprintf("found %d as %s, expected %d to %d", number, what, least, most))
			return least
		}
		return number
	}
	r.refuse("found a number of more than 9 bytes as " + what)
	return least
}
