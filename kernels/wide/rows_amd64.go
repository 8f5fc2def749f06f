//go:build !purego

package wide

import "github.com/dualfit/dualfit/kernels"

func rowsAVX2() kernels.RowRoutines {
	return kernels.RowRoutines{
		Widen: widenAVX2, AddDifference: addDifferenceAVX2, Center: centerAVX2, Round: roundAVX2,
		Prefetch: prefetchAVX2, Lowest: lowestAVX2,
	}
}

//go:noescape
func widenAVX2(singles []float32, scale float64, doubles []float64)

//go:noescape
func addDifferenceAVX2(sum, a, b []float64, weight float64)

//go:noescape
func centerAVX2(point, origin, centered []float64) (largest, squares float64)

//go:noescape
func roundAVX2(point []float64, scale float64, words []uint32) (squares, errors float64)

//go:noescape
func prefetchAVX2(singles []float32)

//go:noescape
func lowestAVX2(block *kernels.Block, factors []float32, first uint32, keys *kernels.Keys)
