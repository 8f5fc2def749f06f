package check

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// blockSize is a cache line of float32, so that a matrix reads well in either memory order.
const blockSize = 16

// InBlocks cuts the numbers below count into ranges, and shares those among the cores.
// Of several errors it returns the lowest range's, so that the scheduler does not choose
// the message. A panic in work becomes a [*PanicError].
func InBlocks(ctx context.Context, settings Settings, count int, work func(from, to int) error) error {
	failures := make([]error, (count+blockSize-1)/blockSize)
	threads := runtime.GOMAXPROCS(0)
	if settings.Threads > 0 {
		threads = min(threads, settings.Threads)
	}
	var next atomic.Int64
	var failed atomic.Bool
	var workers sync.WaitGroup
	for range min(threads, len(failures)) {
		workers.Go(func() {
			debug.SetPanicOnFault(true) // a mapped file may shrink
			for !failed.Load() {
				block := int(next.Add(1) - 1)
				if block >= len(failures) {
					return
				}
				from := block * blockSize
				failures[block] = runBlock(ctx, from, min(from+blockSize, count), work)
				if failures[block] != nil {
					failed.Store(true)
				}
			}
		})
	}
	workers.Wait()
	return cmp.Or(failures...)
}

func runBlock(ctx context.Context, from, to int, work func(from, to int) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &PanicError{fmt.Sprint(cause)}
		}
	}()
	if err := ctx.Err(); err != nil {
		return err
	}
	return work(from, to)
}
