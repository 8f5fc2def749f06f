package team

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"testing"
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
