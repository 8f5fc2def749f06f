package input

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/dualfit/dualfit/internal/machine/budget"
)

// The limits, which docs/input.md states. Each is reached within 2 GiB of memory.
const (
	mostLineBytes     = 32 << 20
	mostColumns       = 1_000_000
	mostIdleLines     = 10_000_000
	mostUnpackedBytes = 2 << 30
	// A graph's shortest paths take 8 bytes for each pair of vertices.
	mostVertices, mostEdges = 10_000, 2_000_000
	// packedRoom is the memory that the contents of a packed file may take: 100 million numbers.
	// Such a file can be tiny, so its size is no warning.
	packedRoom = 800_000_000
	// nameBytes is what a distinct name takes beyond its letters, in lists and in a map.
	nameBytes = 128
)

// A room counts the memory that a file's contents take.
type room struct {
	used, most int64
	packed     bool
}

// limit returns the most that the contents may take. It asks the system only once much is needed.
func (r *room) limit(needed int64) int64 {
	const small = 32 << 20 // asking the system takes longer than reading a small file
	if r.most == 0 && needed > small {
		r.most = budget.Default() / 2
	}
	if r.packed {
		return min(max(r.most, small), packedRoom)
	}
	return max(r.most, small)
}

// take reports whether there is room for more bytes, and records a fault if not.
func (s *source) take(bytes int64) bool {
	r := &s.room
	r.used += bytes
	switch limit := r.limit(r.used); {
	case r.used <= limit:
		return true
	case r.packed && r.used > packedRoom:
		s.fail(0, 0, fmt.Sprintf("its contents take more than %s, the limit for a compressed file; unpack it, or save it as CSV or .npy",
			humanize.Bytes(packedRoom)))
	default:
		s.fail(0, 0, fmt.Sprintf("its contents take more than %s, the limit for the memory that is free; a float32 .npy matrix takes none",
			humanize.Bytes(uint64(limit))))
	}
	return false
}
