// Package guard gives tests buffers that end at a protected page, so that a kernel
// which reads or writes past the end crashes.
package guard

import (
	"testing"
	"unsafe"
)

// Copy returns a copy of values that ends gap values before the protected page.
func Copy[T comparable](t testing.TB, values []T, gap int) []T {
	count := len(values) + gap
	if count == 0 {
		return nil
	}
	memory := fenced(t, count*int(unsafe.Sizeof(*new(T))))
	fresh := unsafe.Slice((*T)(unsafe.Pointer(&memory[0])), count)
	return fresh[:copy(fresh, values):len(values)]
}
