package layout

import (
	"unsafe"

	"github.com/dualfit/dualfit/kernels"
)

const (
	cacheLine = 64
	hugePage  = 2 << 20
)

// Aligned returns zeros that start on a cache line. Large ones ask for huge pages,
// which spare both page faults and address translation. They come from Go's heap,
// so that the collector knows their size.
func Aligned[T float32 | float64 | int32 | uint32](count int) []T {
	size := int(unsafe.Sizeof(T(0)))
	all := make([]T, count+cacheLine/size)
	skip := int(-uintptr(unsafe.Pointer(&all[0])) % cacheLine)
	if count >= 2*hugePage/size {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&all[0])), len(all)*size))
	}
	return all[skip/size:][:count:count]
}

// newSlab returns room for count entries, in one allocation.
func newSlab(count int) kernels.List {
	all := Aligned[int32](2 * count)
	return kernels.List{Clients: all[:count:count], Costs: unsafe.Slice((*float32)(unsafe.Pointer(&all[count])), count)}
}
