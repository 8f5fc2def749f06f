//go:build unix

package harness

import (
	"os"
	"runtime"
	"syscall"
	"time"
)

// cpuSeconds returns the processor time that all threads have used so far.
func cpuSeconds() float64 {
	var usage syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &usage) != nil {
		return 0
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}

// peakMiB returns the most memory that a process held. On Linux that is at least what its parent held when it started.
func peakMiB(process *os.ProcessState) float64 {
	usage, ok := process.SysUsage().(*syscall.Rusage)
	switch {
	case !ok:
		return 0
	case runtime.GOOS == "darwin": // it counts bytes
		return float64(usage.Maxrss) / (1 << 20)
	}
	return float64(usage.Maxrss) / (1 << 10)
}
