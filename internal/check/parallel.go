package check

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"
)

// blockSize is a cache line of float32, so that a matrix reads well in either memory order.
const blockSize = 16

// InBlocks cuts the numbers below count into ranges, and shares those among the cores.
// Of several errors it returns the lowest range's, so that the scheduler does not choose
// the message. A panic in work becomes a [*PanicError].
func InBlocks(ctx context.Context, settings Settings, count int, work func(from, to int) error) error {
	return inParallel(ctx, settings, (count+blockSize-1)/blockSize, func(block int) error {
		return work(block*blockSize, min((block+1)*blockSize, count))
	})
}

// inParallel is [InBlocks] for tasks that go one at a time.
func inParallel(ctx context.Context, settings Settings, tasks int, work func(task int) error) error {
	failures := make([]error, tasks)
	threads := runtime.GOMAXPROCS(0)
	if settings.Threads > 0 {
		threads = min(threads, settings.Threads)
	}
	var next atomic.Int64
	var failed atomic.Bool
	var workers sync.WaitGroup
	for range min(threads, tasks) {
		workers.Go(func() {
			debug.SetPanicOnFault(true) // a mapped file may shrink
			for !failed.Load() {
				task := int(next.Add(1) - 1)
				if task >= tasks {
					return
				}
				failures[task] = runTask(ctx, task, work)
				if failures[task] != nil {
					failed.Store(true)
				}
			}
		})
	}
	waitAndReport(&workers, settings.Progress, func() float64 { return min(1, float64(next.Load())/float64(tasks)) })
	return cmp.Or(failures...)
}

// waitAndReport waits for the workers. Meanwhile, and at the end, it tells progress the share that is done.
func waitAndReport(workers *sync.WaitGroup, progress func(float64), done func() float64) {
	if progress == nil {
		workers.Wait()
		return
	}
	finished := make(chan struct{})
	go func() {
		workers.Wait()
		close(finished)
	}()
	ticks := time.Tick(100 * time.Millisecond)
	for {
		select {
		case <-ticks:
			progress(done())
		case <-finished:
			progress(done())
			return
		}
	}
}

func runTask(ctx context.Context, task int, work func(task int) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &PanicError{fmt.Sprint(cause)}
		}
	}()
	if err := ctx.Err(); err != nil {
		return err
	}
	return work(task)
}
