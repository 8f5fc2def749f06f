//go:build !purego

package warp

// assembly holds the twins of Portable, each by the name of its set.
var assembly = map[string]Kernel{"avx2": warpAVX2, "avx512": warpAVX512}

//go:noescape
func warpAVX2(x []float64, columns, sums []Step)

//go:noescape
func warpAVX512(x []float64, columns, sums []Step)
