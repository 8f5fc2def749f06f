//go:build !purego

package passes

import "github.com/klauspost/cpuid/v2"

func stream(block *[streamBlock]float32) {
	switch {
	case cpuid.CPU.Has(cpuid.AVX512F):
		streamAVX512(block)
	case cpuid.CPU.Has(cpuid.AVX2):
		streamAVX2(block)
	default:
		streamPlain(block)
	}
}

//go:noescape
func streamAVX512(block *[streamBlock]float32)

//go:noescape
func streamAVX2(block *[streamBlock]float32)
