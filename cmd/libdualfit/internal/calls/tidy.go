package calls

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"
)

// Go collects garbage when it allocates, and the host's allocations do not count. So after the last
// solve its gigabytes would stay for minutes. They go back to the system once no call has run for idleTime.
const idleTime = time.Second

// ballast is never touched, so it takes no memory. It stands for the data, which lies outside Go's heap.
// Without it that heap is so small that a short solve is collected several times, and loses its pooled blocks.
var ballast = make([]byte, 64<<20)

var activity struct {
	sync.Mutex
	busy int
	idle *time.Timer
}

// tidyWhenIdle puts off the tidying until idleTime after done is called.
func tidyWhenIdle() (done func()) {
	activity.Lock()
	defer activity.Unlock()
	activity.busy++
	if activity.idle != nil {
		activity.idle.Stop()
	}
	return func() {
		activity.Lock()
		defer activity.Unlock()
		activity.busy--
		if activity.busy == 0 {
			activity.idle = time.AfterFunc(idleTime, returnMemory)
		}
	}
}

// collectIfMuchSince collects garbage if much was allocated since allocatedBytes gave a count. The next solve
// can then use the last one's pages. Otherwise it would take new ones first, and briefly hold twice the memory.
func collectIfMuchSince(before uint64) {
	const much = 64 << 20
	if allocatedBytes()-before >= much {
		runtime.GC()
	}
}

// allocatedBytes counts all that was ever allocated on Go's heap.
func allocatedBytes() uint64 {
	samples := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64()
}

// returnMemory collects several times, since pooled blocks and those with finalizers outlive a collection or two.
func returnMemory() {
	runtime.GC()
	runtime.GC()
	debug.FreeOSMemory()
	runtime.KeepAlive(ballast)
}
