package harness

import (
	"context"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/dualfit/dualfit"
)

// Timed returns the seconds that work takes, with earlier garbage out of the way.
func Timed(work func()) float64 {
	runtime.GC()
	began := time.Now()
	work()
	return time.Since(began).Seconds()
}

// TimedWithCPU is Timed, and also returns the processor's seconds, which a busy machine changes less.
func TimedWithCPU(work func()) (seconds, cpu float64) {
	seconds = Timed(func() {
		before := cpuSeconds()
		work()
		cpu = cpuSeconds() - before
	})
	return seconds, cpu
}

// Fastest returns the seconds of the best of three runs.
func Fastest(work func()) float64 {
	best := time.Hour
	for range 3 {
		began := time.Now()
		work()
		best = min(best, time.Since(began))
	}
	return best.Seconds()
}

// A NewProblem makes a problem afresh, so that no solve finds the stored costs of an earlier one.
type NewProblem func() (*dualfit.Problem, error)

// Solve times everything from the data to the result.
func Solve(newProblem NewProblem, options dualfit.Options) (result *dualfit.Result, seconds float64, err error) {
	seconds = Timed(func() {
		var problem *dualfit.Problem
		problem, err = newProblem()
		if err == nil {
			result, err = dualfit.Solve(context.Background(), problem, options)
		}
	})
	return result, seconds, err
}

// Euclidean makes the problem of some points.
func Euclidean(points [][]float64) NewProblem {
	return func() (*dualfit.Problem, error) { return dualfit.FromPoints(points, dualfit.Euclidean) }
}

// WatchMemory returns a function that ends the watch, and gives the most memory that the
// process held meanwhile, in MiB. Mapped files do not count.
func WatchMemory() (peak func() float64) {
	debug.FreeOSMemory()
	stop := make(chan struct{})
	result := make(chan float64)
	go func() {
		samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		most := uint64(0)
		for running := true; running; {
			select {
			case <-stop:
				running = false
			case <-time.After(10 * time.Millisecond):
			}
			metrics.Read(samples)
			most = max(most, samples[0].Value.Uint64()-samples[1].Value.Uint64())
		}
		result <- float64(most) / (1 << 20)
	}()
	return func() float64 {
		close(stop)
		return <-result
	}
}
