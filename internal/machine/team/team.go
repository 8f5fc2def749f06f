// Package team runs short parallel steps on a fixed set of goroutines.
//
// A solve makes thousands of steps of some tens of microseconds each, less than it
// takes to wake a sleeping thread. So workers spin for a moment before they sleep,
// and the caller works too and never waits for a helper that has taken no task.
// When the teams of a process have more workers than it has cores, they hardly spin.
package team

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"github.com/dualfit/dualfit/internal/machine/memory"
)

// ErrStopped reports that the team's context ended before a step did.
var ErrStopped = errors.New("stopped")

// A Team belongs to the goroutine that made it.
type Team struct {
	size     int
	cores    int
	stop     <-chan struct{}
	work     func(worker, task int)
	started  bool
	wake     chan struct{} // for helpers
	finished chan struct{} // for the caller
	helpers  sync.WaitGroup
	failure  atomic.Pointer[error]
	arena    memory.Arena
	job      func()                      // see Overlap
	chore    atomic.Pointer[func() bool] // see WhenIdle

	_ [64]byte // keeps the counters off the cache line of the fields above
	// open holds the range of tasks that nobody has taken: its start in the high 32 bits, and its end in the low.
	open         atomic.Uint64
	pending      atomic.Int64
	sleepers     atomic.Int32
	closed       atomic.Bool
	callerSleeps atomic.Bool
}

// New returns a team of up to size workers, the caller among them; 0 means one per core.
func New(ctx context.Context, size int) *Team {
	cores := runtime.GOMAXPROCS(0)
	if size <= 0 {
		size = cores
	} else {
		size = min(size, max(cores, 8)) // far more spinning workers than cores would only hinder
	}
	return &Team{size: size, cores: cores, stop: ctx.Done(), wake: make(chan struct{}, size), finished: make(chan struct{}, 1)}
}

// Size returns the number of workers.
func (t *Team) Size() int { return t.size }

// Arena returns the scratch memory that lasts until the team is closed. Any worker may use it.
func (t *Team) Arena() *memory.Arena { return &t.arena }

// Done returns a channel that is closed when the context ends.
func (t *Team) Done() <-chan struct{} { return t.stop }

// Stopped reports whether the context has ended.
func (t *Team) Stopped() bool {
	select {
	case <-t.stop:
		return true
	default:
		return false
	}
}

// Run calls work once per task and waits. No two calls at one time have the same
// worker number. A panic in work is raised again on the caller's goroutine.
func (t *Team) Run(tasks int, work func(worker, task int)) {
	if tasks <= 1 || t.size == 1 || t.pending.Load() > 0 { // the last: the helpers have a step that this one overlaps
		for task := range tasks {
			work(0, task)
		}
		return
	}
	t.work = work
	t.pending.Store(int64(tasks))
	t.open.Store(uint64(tasks))
	t.Start()
	t.wakeHelpers()
	t.runJob()
	t.finishStep()
	if failure := t.failure.Swap(nil); failure != nil {
		panic(*failure)
	}
}

// finishStep does the tasks that are still open, and waits for those that helpers have taken.
func (t *Team) finishStep() {
	for t.runNext(0) {
	}
	t.awaitTasks()
}

// Try is Run for work that can fail or be stopped. After either, the tasks that
// have not begun are skipped.
func (t *Team) Try(tasks int, work func(worker, task int) error) error {
	var first atomic.Pointer[error]
	t.Run(tasks, func(worker, task int) {
		if first.Load() != nil {
			return
		}
		err := ErrStopped
		if !t.Stopped() {
			err = work(worker, task)
		}
		if err != nil {
			failed := err // a copy, so that err stays on the stack
			first.CompareAndSwap(nil, &failed)
		}
	})
	if err := first.Load(); err != nil {
		return *err
	}
	return nil
}

// Start starts the helpers, if the first step has not. A thread takes a while to wake, so
// a caller that will soon need them can have that pass while it prepares.
func (t *Team) Start() {
	if t.started || t.size == 1 {
		return
	}
	t.started = true
	startedWorkers.Add(int32(t.size))
	for worker := 1; worker < t.size; worker++ {
		t.helpers.Go(func() { t.help(worker) })
	}
}

// Close ends the helpers, waits for them, and releases the arena.
func (t *Team) Close() {
	t.closed.Store(true)
	close(t.wake)
	t.helpers.Wait()
	if t.started {
		startedWorkers.Add(-int32(t.size))
	}
	t.arena.Release()
}

// help is a helper's life: it runs open tasks, spins for a moment when there are none, and then sleeps.
func (t *Team) help(worker int) {
	debug.SetPanicOnFault(true) // a mapped file may shrink
	var idle spinner
	for !t.closed.Load() {
		if t.runNext(worker) || t.runChore() {
			idle.spins = 0
		} else if idle.tired(t.cores) {
			t.awaitStep()
			idle.spins = 0
		}
	}
}

// bounds unpacks the range of open tasks.
func bounds(open uint64) (from, to uint64) { return open >> 32, open & (1<<32 - 1) }

// runNext does one task, if any is open. Even workers take from the front and odd ones
// from the back, so that a task tends to find its data in the same core's cache.
func (t *Team) runNext(worker int) bool {
	for {
		open := t.open.Load()
		from, to := bounds(open)
		if from >= to {
			return false
		}
		task, rest := from, open+1<<32
		if worker%2 == 1 {
			task, rest = to-1, open-1
		}
		if t.open.CompareAndSwap(open, rest) {
			t.runTask(worker, int(task))
			return true
		}
	}
}

func (t *Team) runTask(worker, task int) {
	defer t.finishTask()
	defer func() {
		if cause := recover(); cause != nil {
			err, ok := cause.(error)
			if !ok {
				err = fmt.Errorf("%v", cause)
			}
			t.failure.CompareAndSwap(nil, &err)
		}
	}()
	if t.failure.Load() == nil {
		t.work(worker, task)
	}
}

// Parts returns the number of parts of at most size items that count items make.
func Parts(count, size int) int { return (count + size - 1) / size }

// Part returns the range of items in one of the [Parts].
func Part(count, size, part int) (from, to int) { return part * size, min((part+1)*size, count) }
