package memory

import (
	"os"
	"runtime"
	"runtime/metrics"
	"strconv"
	"strings"
	"sync"
	"unsafe"

	"golang.org/x/sys/unix"
)

// hugeZeros returns zeros on Go's heap that are advised to use huge pages.
func hugeZeros(size int) []byte {
	if !adviceHelps() {
		return lineZeros(size)
	}
	object := untouchedZeros(size + hugePage)
	gap := gapTo(&object[0], hugePage)
	advised := size / hugePage * hugePage
	if unix.Madvise(object[gap:][:advised], unix.MADV_HUGEPAGE) != nil {
		return object[gap:][:size] // small pages work too
	}

	// Advice would outlast the slice, and swell whatever the host program put there next.
	// A finalizer runs while the object is still ours. A cleanup would run after it may have been reused.
	runtime.SetFinalizer(&object[0], func(start *byte) {
		_ = unix.Madvise(unsafe.Slice(start, gap+advised)[gap:], unix.MADV_NOHUGEPAGE) // nobody could act on a failure
	})
	return object[gap:][:size]
}

var adviceHelps = sync.OnceValue(func() bool {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled") // without it, the kernel's answer to the advice decides
	return shouldAdvise(string(mode), os.Getenv("GODEBUG"))
})

// shouldAdvise reports whether huge pages are both wanted and given only on advice. In that mode of the
// kernel, advice against them equals no advice, which no call can bring back.
func shouldAdvise(mode, godebug string) bool {
	disabled := false
	for setting := range strings.SplitSeq(godebug, ",") {
		value, found := strings.CutPrefix(setting, "disablethp=")
		if number, err := strconv.Atoi(value); found && err == nil {
			disabled = number != 0 // the last one counts, as in Go's runtime
		}
	}
	return !disabled && !strings.Contains(mode, "[always]") && !strings.Contains(mode, "[never]")
}

// untouchedZeros is make, but tries to get pages that nothing has touched, since only those can become huge ones.
//
// Go clears all of an object that starts in used memory, at a fault for every small page. So a
// spacer first takes the used memory that lies free at the heap's end. It costs no page, because
// a Builder does not clear its buffer. But it may cost address space, so it is kept small enough
// for what a default budget leaves over. This is a matter of speed alone: make gives zeros anyway.
func untouchedZeros(size int) []byte {
	var spacer strings.Builder
	if free := freeHeap(); free < uint64(size/4) {
		spacer.Grow(int(free))
	}
	object := make([]byte, size)
	runtime.KeepAlive(&spacer)
	return object
}

// freeHeap returns the bytes of the heap that hold no object.
func freeHeap() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/free:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() + samples[1].Value.Uint64()
}
