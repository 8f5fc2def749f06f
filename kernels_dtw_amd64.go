//go:build !purego

package dualfit

import "github.com/dualfit/dualfit/layout/dtw"

// warpKernels returns the assembly for dynamic time warping, by the name of its set.
func warpKernels() map[string]dtw.Kernel {
	return map[string]dtw.Kernel{AVX2.String(): warpAVX2, AVX512.String(): warpAVX512}
}

//go:noescape
func warpAVX2(x float64, columns, sums []dtw.Step)

//go:noescape
func warpAVX512(x float64, columns, sums []dtw.Step)
