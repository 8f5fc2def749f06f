package memory

import (
	"reflect"
	"unsafe"
)

// AllowTemporary lets [Temporary] take up to so many bytes from now on. Call it before the arena is shared.
func (a *Arena) AllowTemporary(bytes int) {
	a.temporary.Store(int64(bytes))
	a.isLarge = a.isLarge || bytes >= hugePage
}

// Temporary is make for a slice that is not used after [Arena.Release]. The first call of a process
// pays a fault for each new page of the heap, and the arena's huge pages spare most of those.
//
// It suits a loop: once the arena's allowance is spent, it gives ordinary memory. So it does for a type with pointers.
func Temporary[T any](a *Arena, count int) []T {
	kind := reflect.TypeFor[T]()
	size := count * int(kind.Size())
	if size <= 0 || holdsPointers(kind) || !a.spend(size) {
		return make([]T, count)
	}
	bytes := Zeros[byte](a, size)
	return unsafe.Slice((*T)(unsafe.Pointer(&bytes[0])), count)
}

// spend takes some bytes from the allowance, and reports whether it had them.
func (a *Arena) spend(size int) bool {
	return a.temporary.Add(-int64(roundUp(size, cacheLine))) >= 0
}

// holdsPointers reports whether the collector must look inside values of a type.
func holdsPointers(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return holdsPointers(t.Elem())
	case reflect.Struct:
		for at := range t.NumField() {
			if holdsPointers(t.Field(at).Type) {
				return true
			}
		}
		return false
	}
	return t.Kind() > reflect.Complex128
}
