// Package budget finds how much memory a solve may take by default, and shares it among the solves that run at once.
package budget

import (
	"math"
	"runtime/debug"
	"runtime/metrics"
)

// Default returns what a task that runs alone may take before the system runs short.
// It leaves GOMEMLIMIT aside, which is no reason to refuse work. A [Ledger] heeds that too.
func Default() int64 { return share(measure().system) }

// share returns the part of some free memory that one solve may take.
func share(free int64) int64 { return min(max(0, free)/4*3, math.MaxInt/2) }

// A reading is the free memory at one moment, in bytes.
type reading struct {
	system int64 // what the machine, control groups and ulimit leave
	heeded int64 // the lesser of that and what GOMEMLIMIT leaves
}

func measure() reading {
	samples := []metrics.Sample{
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/gc/heap/live:bytes"},
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/total:bytes"},
	}
	metrics.Read(samples)
	bytes := func(at int) int64 { return int64(samples[at].Value.Uint64()) }
	idle, live, objects, released, total := bytes(0), bytes(1), bytes(2), bytes(3), bytes(4)

	system := available()
	if system <= 0 {
		system = 16 << 30 // the system does not say
	}
	system += idle // the system counts it as used, but the heap will give it to us

	// Garbage does not count against GOMEMLIMIT, since the collector frees it before the limit is passed.
	overhead := total - released - idle - objects
	limit := debug.SetMemoryLimit(-1) // a negative argument only asks
	return reading{system: system, heeded: min(system, limit-overhead-live)}
}
