//go:build !linux || !(amd64 || arm64)

package memory

// hugeZeros returns ordinary memory. Huge pages are asked for only on Linux, on amd64 and arm64.
func hugeZeros(size int) []byte { return lineZeros(size) }
