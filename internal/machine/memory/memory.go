// Package memory allocates numbers where the kernels read them fastest: on cache lines, and in huge pages.
//
// All of it lies in Go's heap. So the collector and GOMEMLIMIT know its size, and no slice can outlive its memory.
package memory

import "unsafe"

const (
	cacheLine = 64
	hugePage  = 2 << 20
)

// A Number holds no pointer, so it may lie in memory that was allocated as bytes.
type Number interface {
	~int8 | ~uint8 | ~int16 | ~uint16 | ~int32 | ~uint32 | ~int64 | ~uint64 | ~int | ~float32 | ~float64
}

// Aligned returns zeros that start on a cache line. Large ones ask for huge pages,
// which spare both page faults and address translation.
func Aligned[T Number](count int) []T { return numbersIn[T](zeros(bytesFor[T](count)), count) }

func zeros(size int) []byte {
	if size >= hugePage {
		return hugeZeros(size)
	}
	return lineZeros(size)
}

// lineZeros returns ordinary memory that starts on a cache line.
func lineZeros(size int) []byte {
	all := make([]byte, size+cacheLine)
	return all[gapTo(&all[0], cacheLine):][:size]
}

// gapTo returns the bytes from an address to the next multiple of unit.
func gapTo(address *byte, unit int) int {
	return int(-uintptr(unsafe.Pointer(address)) % uintptr(unit))
}

func bytesFor[T Number](count int) int {
	size := int(unsafe.Sizeof(T(0)))
	if count < 0 || count*size/size != count {
		panic("the size of an allocation is out of range")
	}
	return count * size
}

func numbersIn[T Number](bytes []byte, count int) []T {
	if count == 0 {
		return []T{}
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&bytes[0])), count)
}

func roundUp(size, unit int) int { return (size + unit - 1) / unit * unit }
