//go:build !linux

package memory

// hugeZeros returns ordinary memory. Huge pages are asked for only on Linux.
func hugeZeros(size int) []byte { return lineZeros(size) }
