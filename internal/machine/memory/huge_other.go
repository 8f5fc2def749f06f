//go:build !linux

package memory

// hugeZeros returns ordinary memory, since only Linux takes advice on huge pages.
func hugeZeros(size int) []byte { return lineZeros(size) }
