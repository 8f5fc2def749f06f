//go:build !purego

package dualfit

import "github.com/dualfit/dualfit/layout/dtw"

// warpKernels returns the assembly for dynamic time warping, by the name of its set.
func warpKernels() map[string]dtw.Kernel { return map[string]dtw.Kernel{NEON.String(): warpNEON} }

//go:noescape
func warpNEON(x float64, columns, sums []dtw.Step)
