//go:build !purego

package coarse

import (
	"github.com/klauspost/cpuid/v2"

	"github.com/dualfit/dualfit/kernels"
)

// assembly returns the twins for a set's name. Their Work is a count of instructions.
func assembly(name string) (routines Routines, found bool) {
	if cpuid.CPU.Supports(cpuid.ASIMDDP) {
		return Routines{products: productsDot, pairs: pairsNEON, Sift: siftNEON, Work: 0.3, PairWork: 0.5}, name == "neon"
	}
	return Routines{products: productsNEON, pairs: pairsNEON, Sift: siftNEON, Work: 1, PairWork: 0.5}, name == "neon"
}

//go:noescape
func productsNEON(rows, columns []uint32, count int, block *kernels.Block)

//go:noescape
func productsDot(rows, columns []uint32, count int, block *kernels.Block)

//go:noescape
func pairsNEON(rows, columns []uint32, stride, words int, places []uint16, products []float32)

//go:noescape
func siftNEON(block *kernels.Block, rows, columns *kernels.Terms, places *Places) int
