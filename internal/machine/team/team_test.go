package team

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestRunDoesEachTaskOnceAndSharesNoWorker(t *testing.T) {
	for _, size := range []int{1, 2, 7} {
		team := New(t.Context(), size)
		busy := make([]atomic.Bool, team.Size())
		for tasks := range 200 {
			done := make([]int, tasks)
			team.Run(tasks, func(worker, task int) {
				if busy[worker].Swap(true) {
					t.Errorf("worker %d has two tasks at once", worker)
				}
				done[task]++
				busy[worker].Store(false)
			})
			if !slices.Equal(done, slices.Repeat([]int{1}, tasks)) {
				t.Errorf("%d workers did the tasks %v times", size, done)
			}
		}
		team.Close()
	}
}

func TestTryReportsAFailureOrAStop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	team, failure := New(ctx, 3), errors.New("failure")
	defer team.Close()
	fail := func(_, _ int) error { return failure }
	if err := team.Try(50, fail); err != failure {
		t.Errorf("got %v, want the task's error", err)
	}
	cancel()
	if err := team.Try(50, fail); err != ErrStopped {
		t.Errorf("got %v, want ErrStopped", err)
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	team, cause := New(t.Context(), 3), errors.New("cause")
	defer team.Close()
	defer func() {
		if got := recover(); got != cause {
			t.Errorf("recovered %v, want the task's panic", got)
		}
	}()
	team.Run(50, func(_, _ int) { panic(cause) })
}

// In a bubble, time passes only while every goroutine sleeps. So this test ends only if the caller does.
func TestCallerSleepsWhileAHelperBlocks(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		team := New(t.Context(), 2)
		team.cores = 1 // a bubble's clock stands still during a spin, so no spin may depend on it
		defer team.Close()
		for range 3 {
			taken := make(chan struct{})
			finished := false
			team.Run(2, func(_, task int) {
				if task == 0 {
					<-taken
					return
				}
				close(taken)
				time.Sleep(time.Hour)
				finished = true
			})
			if !finished {
				t.Fatal("Run returned before its tasks ended")
			}
		}
	})
}

func TestCallerWithACoreOfItsOwnSleepsToo(t *testing.T) {
	team := New(t.Context(), 2)
	team.cores = 1 << 20
	defer team.Close()
	taken := make(chan struct{})
	slept := false
	team.Run(2, func(worker, _ int) {
		if worker == 0 {
			<-taken
			return
		}
		close(taken)
		for tries := 0; tries < 10_000 && !slept; tries++ {
			time.Sleep(time.Millisecond)
			slept = team.callerSleeps.Load()
		}
	})
	if !slept {
		t.Error("the caller never slept")
	}
}
