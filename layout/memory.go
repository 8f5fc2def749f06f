package layout

import (
	"unsafe"

	"github.com/dualfit/dualfit/internal/machine/memory"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
)

// Aligned returns zeros that start on a cache line, in huge pages if they are many.
// They last as long as any slice does.
func Aligned[T memory.Number](count int) []T { return memory.Aligned[T](count) }

// Scratch is Aligned for memory that the next solve uses again once the team is closed. So it
// must not be part of an answer or a cache. Nothing is freed before then, so it does not suit a loop.
func Scratch[T memory.Number](workers *team.Team, count int) []T {
	return memory.Zeros[T](workers.Arena(), count)
}

// Temporary is make for a slice that must not be part of an answer or a cache. Unlike Scratch, it
// suits a loop. It takes the team's memory while that allows it; the team may be nil.
func Temporary[T any](workers *team.Team, count int) []T {
	if workers == nil {
		return make([]T, count)
	}
	return memory.Temporary[T](workers.Arena(), count)
}

// Resize returns a slice of the length, with anything in it. If s is too short, the slice is [Temporary] zeros.
func Resize[T any](workers *team.Team, s []T, length int) []T {
	if cap(s) < length {
		return Temporary[T](workers, max(length, cap(s)+cap(s)/2))[:length]
	}
	return s[:length]
}

// TemporaryCopy returns a [Temporary] copy of values.
func TemporaryCopy[T any](workers *team.Team, values []T) []T {
	return append(Temporary[T](workers, len(values))[:0], values...)
}

// InScratch makes the store take its slabs from a team's scratch memory, and returns it.
// Its lists must then not be used after the team is closed.
func (s *Store) InScratch(workers *team.Team) *Store {
	s.scratch = workers
	return s
}

// newSlab returns a list of count entries, in one allocation.
func (s *Store) newSlab(count int) kernels.List {
	var all []int32
	if s.scratch != nil {
		all = Scratch[int32](s.scratch, 2*count)
	} else {
		all = Aligned[int32](2 * count)
	}
	return kernels.List{Clients: all[:count:count], Costs: unsafe.Slice((*float32)(unsafe.Pointer(&all[count])), count)}
}
