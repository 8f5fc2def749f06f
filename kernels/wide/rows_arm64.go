//go:build !purego

package wide

import "github.com/dualfit/dualfit/kernels"

func rowsNEON() kernels.RowRoutines {
	return kernels.RowRoutines{
		Widen: widenNEON, AddDifference: addDifferenceNEON, Center: centerNEON, Round: roundNEON,
		Prefetch: prefetchNEON, Lowest: lowestNEON,
	}
}

//go:noescape
func widenNEON(singles []float32, scale float64, doubles []float64)

//go:noescape
func addDifferenceNEON(sum, a, b []float64, weight float64)

//go:noescape
func centerNEON(point, origin, centered []float64) (largest, squares float64)

//go:noescape
func roundNEON(point []float64, scale float64, words []uint32) (squares, errors float64)

//go:noescape
func prefetchNEON(singles []float32)

//go:noescape
func lowestNEON(block *kernels.Block, factors []float32, first uint32, keys *kernels.Keys)
