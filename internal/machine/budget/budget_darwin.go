package budget

import "golang.org/x/sys/unix"

// available returns the physical memory: macOS keeps little free and reclaims on demand.
func available() int64 {
	bytes, _ := unix.SysctlUint64("hw.memsize")
	return int64(bytes)
}
