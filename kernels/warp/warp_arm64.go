//go:build !purego

package warp

// assembly holds the twins of Portable, each by the name of its set.
var assembly = map[string]Kernel{"neon": warpNEON}

//go:noescape
func warpNEON(x []float64, columns, sums []Step)
