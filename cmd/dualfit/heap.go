package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// postponeFirstCollection lets the heap reach 32 MB before the garbage collector first runs, and
// leaves the later runs as they were. From Go's usual 4 MB, it would take a tenth of a short solve.
func postponeFirstCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(800)
	garbage := new([64]byte) // too large to share an allocation with something that lives on
	runtime.AddCleanup(garbage, func(percent int) { debug.SetGCPercent(percent) }, usual)
}
