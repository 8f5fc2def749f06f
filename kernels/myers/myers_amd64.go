//go:build !purego

package myers

// assembly holds the twins of Portable, each by the name of its set.
var assembly = map[string]Kernel{"avx2": advanceAVX2, "avx512": advanceAVX512}

//go:noescape
func advanceAVX2(text, places []uint32, matches []Word, strips []Strip)

//go:noescape
func advanceAVX512(text, places []uint32, matches []Word, strips []Strip)
