//go:build !purego

package planes

import "github.com/klauspost/cpuid/v2"

// assembly holds the twins of Portable, each by the name of its set.
var assembly = map[string]Kernel{"avx2": countAVX2, "avx512": widest()}

// widest returns the kernel for the AVX-512 set, which does not promise VPOPCNTQ.
func widest() Kernel {
	if cpuid.CPU.Supports(cpuid.AVX512VPOPCNTDQ) {
		return countAVX512
	}
	return countAVX2
}

//go:noescape
func countAVX2(text []uint64, words []Word, depth int, counts *[Lanes]float64)

//go:noescape
func countAVX512(text []uint64, words []Word, depth int, counts *[Lanes]float64)
