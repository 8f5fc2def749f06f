//go:build !purego

package wide

import "github.com/dualfit/dualfit/kernels"

// NEON returns the routines of the NEON set.
func NEON() kernels.WideRoutines {
	return kernels.WideRoutines{
		Products: productsNEON, Bounds: boundsNEON, Transpose: transposeNEON, Stream: streamNEON,
		Squares32: squares32NEON, Squares64: squares64NEON, Rows: rowsNEON(),
	}
}

//go:noescape
func productsNEON(rows, columns []uint32, count int, block *kernels.Block, resume bool)

//go:noescape
func boundsNEON(block *kernels.Block, count int, rows, columns *kernels.Terms, power kernels.Power, marks *kernels.Marks)

//go:noescape
func transposeNEON(from, to *kernels.Block)

//go:noescape
func streamNEON(block *kernels.Block, cells []uint32, stride int)

//go:noescape
func squares32NEON(a, b []float32, scaleA, scaleB float64) float64

//go:noescape
func squares64NEON(a, b []float64) float64
