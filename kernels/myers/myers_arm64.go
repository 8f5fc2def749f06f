//go:build !purego

package myers

// assembly holds the twin of Portable, by the name of its set.
var assembly = map[string]Kernel{"neon": advanceNEON}

//go:noescape
func advanceNEON(text, places []uint32, matches []Word, strips []Strip)

// sumsAssembly is empty, since Go counts bits with NEON itself.
var sumsAssembly map[string]Sums
