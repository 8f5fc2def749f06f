//go:build !purego

package mixed

// assembly holds the twin of Portable, by the name of its set.
var assembly = map[string]Kernel{"neon": measureNEON}

//go:noescape
func measureNEON(row, ranges []float64, columns []Column, means *Column)
