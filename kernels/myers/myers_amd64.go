//go:build !purego

package myers

// assembly holds the twins of Portable, each by the name of its set.
var assembly = map[string]Kernel{"avx2": advanceAVX2, "avx512": advanceAVX512}

//go:noescape
func advanceAVX2(text, places []uint32, matches []Word, strips []Strip)

//go:noescape
func advanceAVX512(text, places []uint32, matches []Word, strips []Strip)

// sumsAssembly holds the twin of PortableSums. Go's own code must ask before each POPCNT whether there is one.
var sumsAssembly = map[string]Sums{"avx2": sumsPOPCNT, "avx512": sumsPOPCNT}

//go:noescape
func sumsPOPCNT(strips []Strip, pieces []Piece, length int, values []float64)
