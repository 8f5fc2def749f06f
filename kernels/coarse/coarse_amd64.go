//go:build !purego

package coarse

import (
	"github.com/klauspost/cpuid/v2"

	"github.com/dualfit/dualfit/kernels"
)

// assembly returns the twins for a set's name. AVX-512 gains little on AVX2 without its later parts.
func assembly(name string) (routines Routines, found bool) {
	routines = Routines{products: productsAVX2, pairs: pairsAVX2, Sift: siftAVX2, Work: 0.75, PairWork: 0.65}
	if name == "avx512" && cpuid.CPU.Supports(cpuid.AVX512BW, cpuid.AVX512VNNI) {
		routines = Routines{products: productsVNNI, pairs: pairsVNNI, Sift: siftAVX2, Work: 0.5, PairWork: 1}
	}
	if name == "avx512" && cpuid.CPU.Supports(cpuid.AVX512BW, cpuid.AVX512VBMI2) {
		routines.Sift = siftAVX512
	}
	return routines, name == "avx2" || name == "avx512"
}

//go:noescape
func productsAVX2(rows, columns []uint32, count int, block *kernels.Block)

//go:noescape
func productsVNNI(rows, columns []uint32, count int, block *kernels.Block)

//go:noescape
func pairsAVX2(rows, columns []uint32, stride, words int, places []uint16, products []float32)

//go:noescape
func pairsVNNI(rows, columns []uint32, stride, words int, places []uint16, products []float32)

//go:noescape
func siftAVX2(block *kernels.Block, rows, columns *kernels.Terms, places *Places) int

//go:noescape
func siftAVX512(block *kernels.Block, rows, columns *kernels.Terms, places *Places) int
