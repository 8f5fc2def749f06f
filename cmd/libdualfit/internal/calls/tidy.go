package calls

import (
	"runtime"
	"runtime/debug"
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

// returnMemory collects several times, since pooled blocks and those with finalizers outlive a collection or two.
func returnMemory() {
	runtime.GC()
	runtime.GC()
	debug.FreeOSMemory()
	runtime.KeepAlive(ballast)
}
