package source

import "github.com/dualfit/dualfit/internal/machine/budget"

// The limits, which docs/input.md states. Each is reached within 2 GiB of memory.
const (
	MostLineBytes     = 32 << 20
	MostColumns       = 1_000_000
	MostSparseRows    = 50_000_000
	MostIdleLines     = 10_000_000
	MostUnpackedBytes = 2 << 30
	// A graph's shortest paths take 8 bytes for each pair of vertices.
	MostVertices, MostEdges = 10_000, 2_000_000
	// MostPackedBytes is the memory that the contents of a packed file may take: 100 million numbers.
	// Such a file can be tiny, so its size is no warning.
	MostPackedBytes = 800_000_000
	// NameBytes is what a distinct name takes beyond its letters, in lists and in a map.
	NameBytes = 128
)

// Limit returns the most that the contents may take. It asks the system only once much is needed.
func (r *Allowance) Limit(needed int64) int64 {
	const small = 32 << 20 // asking the system takes longer than reading a small file
	if r.Most == 0 && needed > small {
		r.Most = budget.Default() / 2
	}
	if r.Packed {
		return min(max(r.Most, small), MostPackedBytes)
	}
	return max(r.Most, small)
}

// A Allowance counts the memory that a file's contents take.
type Allowance struct {
	Used, Most int64
	Packed     bool
}
