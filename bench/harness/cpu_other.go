//go:build !unix

package harness

import "os"

// peakMiB is not measured on this system.
func peakMiB(*os.ProcessState) float64 { return 0 }

// cpuSeconds is not measured on this system.
func cpuSeconds() float64 { return 0 }
