//go:build amd64 || arm64

package memory

import (
	"os"
	"runtime"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

// hugeZeros returns zeros in a mapping of their own, which is advised to use huge pages.
//
// Advice belongs to a mapping, and no call takes it back. On the heap's mapping it would outlast
// our slice, and swell whatever the host program put there next. So the new mapping is laid over
// the inside of a heap object, and a plain one replaces it before the collector reuses the object.
func hugeZeros(size int) []byte {
	mapped := roundUp(size, os.Getpagesize())
	object := uncleared(mapped + hugePage)
	gap := gapTo(&object[0], hugePage)
	inside := object[gap:][:mapped]
	if mapAfresh(inside) != nil {
		clear(inside)
		return inside[:size]
	}
	_ = unix.Madvise(inside, unix.MADV_HUGEPAGE) // advice only: small pages work too

	// A finalizer runs while the object is still ours. A cleanup would run after it may have been reused.
	runtime.SetFinalizer(&object[0], func(start *byte) {
		inside := unsafe.Slice(start, gap+mapped)[gap:]
		if mapAfresh(inside) != nil {
			_ = unix.Madvise(inside, unix.MADV_NOHUGEPAGE) // the nearest thing to no advice
		}
	})
	return inside[:size]
}

// mapAfresh replaces whole pages with untouched zeros that carry no advice.
func mapAfresh(pages []byte) error {
	const access, kind = unix.PROT_READ | unix.PROT_WRITE, unix.MAP_FIXED | unix.MAP_PRIVATE | unix.MAP_ANONYMOUS
	const noFile = ^uintptr(0)
	// unix.MmapPtr would turn the address back into a pointer, which the race detector forbids within the heap.
	_, _, failure := unix.Syscall6(unix.SYS_MMAP, uintptr(unsafe.Pointer(&pages[0])), uintptr(len(pages)), access, kind, noFile, 0)
	if failure != 0 {
		return failure
	}
	return nil
}

// uncleared returns a new heap object without touching its pages. make would clear reused
// memory, at a fault for every small page. A Builder is the standard library's way round that.
func uncleared(size int) []byte {
	var builder strings.Builder
	builder.Grow(size)
	builder.WriteByte(0) // an empty string need not point to the buffer
	return unsafe.Slice(unsafe.StringData(builder.String()), size)
}
