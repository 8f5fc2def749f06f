package team

import (
	"runtime"
	"sync/atomic"
	"time"
)

const (
	spinsPerYield = 1 << 13
	spinTime      = 500 * time.Microsecond
)

// startedWorkers counts the workers of all the teams in the process that have started their helpers.
var startedWorkers atomic.Int32

// A spinner decides how long a goroutine with nothing to do stays awake.
type spinner struct {
	spins int
	since time.Time
}

// tired counts one spin, and reports whether it is time to sleep.
func (s *spinner) tired(cores int) bool {
	s.spins++
	return s.spins%spinsPerYield == 0 && s.yieldOrTire(cores)
}

func (s *spinner) yieldOrTire(cores int) bool {
	switch {
	case int(startedWorkers.Load()) > cores: // spinning would keep another worker from a core
		return true
	case s.spins == spinsPerYield:
		s.since = time.Now()
	case time.Since(s.since) >= spinTime:
		return true
	default:
		runtime.Gosched()
	}
	return false
}

// awaitTasks returns once the helpers have finished the tasks that they took.
func (t *Team) awaitTasks() {
	var idle spinner
	for t.pending.Load() > 0 {
		if idle.tired(t.cores) {
			t.callerSleeps.Store(true)
			for t.pending.Load() > 0 { // a signal may be left from an earlier step
				<-t.finished
			}
			t.callerSleeps.Store(false)
		}
	}
}

// finishTask wakes the caller after the last task of a step.
func (t *Team) finishTask() {
	if t.pending.Add(-1) == 0 && t.callerSleeps.Load() {
		signal(t.finished)
	}
}

// awaitStep puts a helper to sleep until there may be tasks.
func (t *Team) awaitStep() {
	t.sleepers.Add(1)
	// A step that began before the line above wakes nobody, and it may be a long one.
	if from, to := bounds(t.open.Load()); from >= to {
		<-t.wake
	}
	t.sleepers.Add(-1)
}

func (t *Team) wakeHelpers() {
	for range t.sleepers.Load() {
		signal(t.wake)
	}
}

// signal never blocks: a full channel wakes its reader anyway.
func signal(channel chan<- struct{}) {
	select {
	case channel <- struct{}{}:
	default:
	}
}
