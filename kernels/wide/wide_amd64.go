//go:build !purego

package wide

import (
	"github.com/klauspost/cpuid/v2"

	"github.com/dualfit/dualfit/kernels"
)

// AVX2 returns the routines of the AVX2 set.
func AVX2() kernels.WideRoutines {
	return kernels.WideRoutines{
		Products: productsAVX2, Bounds: boundsAVX2, Transpose: transposeAVX2, Stream: streamAVX2,
		Squares32: squares32AVX2, Squares64: squares64AVX2, Rows: rowsAVX2(),
	}
}

// AVX512 returns the routines of the AVX-512 set. It picks the best product routine, since
// AVX-512's foundation has no 16-bit arithmetic.
func AVX512() kernels.WideRoutines {
	routines := AVX2()
	routines.Bounds = boundsAVX512
	switch {
	case cpuid.CPU.Supports(cpuid.AVX512VNNI):
		routines.Products = productsVNNI
	case cpuid.CPU.Supports(cpuid.AVX512BW):
		routines.Products = productsAVX512
	}
	return routines
}

//go:noescape
func productsAVX2(rows, columns []uint32, count int, block *kernels.Block, resume bool)

//go:noescape
func productsAVX512(rows, columns []uint32, count int, block *kernels.Block, resume bool)

//go:noescape
func productsVNNI(rows, columns []uint32, count int, block *kernels.Block, resume bool)

//go:noescape
func boundsAVX2(block *kernels.Block, count int, rows, columns *kernels.Terms, power kernels.Power, marks *kernels.Marks)

//go:noescape
func boundsAVX512(block *kernels.Block, count int, rows, columns *kernels.Terms, power kernels.Power, marks *kernels.Marks)

//go:noescape
func transposeAVX2(from, to *kernels.Block)

//go:noescape
func streamAVX2(block *kernels.Block, cells []uint32, stride int)

//go:noescape
func squares32AVX2(a, b []float32, scaleA, scaleB float64) float64

//go:noescape
func squares64AVX2(a, b []float64) float64
