package main

import (
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// watchMemory returns a function that ends the watch, and gives the most memory that the
// process held meanwhile, in MiB. Mapped files do not count.
func watchMemory() (peak func() float64) {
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
