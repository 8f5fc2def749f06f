package memory

import (
	"math/bits"
	"reflect"
	"sync"
	"sync/atomic"
	"unsafe"
)

// An Arena cuts the scratch space of one solve from a few blocks, which later solves use again.
// Its zero value is ready, and several goroutines may take from it at once.
type Arena struct {
	lock   sync.Mutex
	blocks []*block
	held   int // the bytes in blocks
	// temporary is what is left of the allowance of [Temporary], and isLarge says that it would fill a huge page.
	temporary atomic.Int64
	isLarge   bool
}

type block struct {
	bytes []byte
	used  int // by the arena that holds it
	dirty int // the bytes beyond this are still zeros
}

const (
	smallBlock   = 64 << 10
	largeBlock   = 2 * hugePage
	largestBlock = 1 << 24
	// An arena frees nothing before its end. So past this size it gives ordinary memory, which the collector can free.
	mostHeld = 96 << 20
)

// idle holds the blocks that no arena has, by the bit length of their size, which is a
// power of two. The collector empties it, so a program that stops solving gets them back.
var idle [26]sync.Pool

// Zeros returns zeros that start on a cache line. They must not be used after [Arena.Release].
func Zeros[T Number](a *Arena, count int) []T {
	bytes, dirty := a.take(bytesFor[T](count))
	clear(bytes[:dirty])
	return numbersIn[T](bytes, count)
}

// take returns some bytes, and how many at their start may not be zeros.
func (a *Arena) take(size int) (bytes []byte, dirty int) {
	a.lock.Lock()
	defer a.lock.Unlock()
	if size > largestBlock || a.held >= mostHeld {
		return zeros(size), 0
	}
	size = roundUp(size, cacheLine)
	b := a.blockWithRoom(size)
	bytes = b.bytes[b.used:][:size]
	dirty = min(size, max(0, b.dirty-b.used))
	b.used += size
	return bytes, dirty
}

func (a *Arena) blockWithRoom(size int) *block {
	for _, b := range a.blocks {
		if b.used+size <= len(b.bytes) {
			return b
		}
	}
	// A small solve takes little more than it asks for. A larger one gets huge pages.
	wanted := max(size, smallBlock)
	if a.isLarge || a.held >= largeBlock {
		wanted = max(size, largeBlock)
	}
	blockSize := 1 << bits.Len(uint(wanted-1))
	b, reused := idle[bits.Len(uint(blockSize))].Get().(*block)
	if !reused {
		b = &block{bytes: zeros(blockSize)}
	}
	a.blocks = append(a.blocks, b)
	a.held += blockSize
	return b
}

// Release gives the arena's blocks to later solves.
func (a *Arena) Release() {
	a.lock.Lock()
	defer a.lock.Unlock()
	for _, b := range a.blocks {
		b.dirty = max(b.dirty, b.used)
		b.used = 0
		idle[bits.Len(uint(len(b.bytes)))].Put(b)
	}
	a.blocks = nil
	a.held = 0
}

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
