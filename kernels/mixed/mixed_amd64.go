//go:build !purego

package mixed

// assembly holds the twins of Portable, each by the name of its set.
var assembly = map[string]Kernel{"avx2": measureAVX2, "avx512": measureAVX512}

//go:noescape
func measureAVX2(row, ranges []float64, columns []Column, means *Column)

//go:noescape
func measureAVX512(row, ranges []float64, columns []Column, means *Column)
