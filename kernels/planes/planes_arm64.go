//go:build !purego

package planes

// assembly holds the twin of Portable, by the name of its set.
var assembly = map[string]Kernel{"neon": countNEON}

//go:noescape
func countNEON(text []uint64, words []Word, depth int, counts *[Lanes]float64)
