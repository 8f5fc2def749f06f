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
	unit := cacheLine
	if count >= hugePage/size {
		unit = hugePage
	}
	all := make([]T, count+unit/size)
	bytesToBoundary := int(-uintptr(unsafe.Pointer(&all[0])) % uintptr(unit))
	all = all[bytesToBoundary/size:][:count:count]
	if unit == hugePage {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&all[0])), count*size))
	}
	return all
}

// newSlab returns a list of count entries, in one allocation.
func newSlab(count int) kernels.List {
	all := Aligned[int32](2 * count)
	return kernels.List{Clients: all[:count:count], Costs: unsafe.Slice((*float32)(unsafe.Pointer(&all[count])), count)}
}
