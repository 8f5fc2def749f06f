//go:build !purego

package dots

var assembly = map[string]*Routines{"avx2": {addScaledAVX2, gapsAVX2}, "avx512": {addScaledAVX512, gapsAVX512}}

//go:noescape
func addScaledAVX2(sums, column []float64, factor float64)

//go:noescape
func gapsAVX2(values []float64, factor float64, squares []float64, square, share float64) (anyDoubtful bool)

//go:noescape
func addScaledAVX512(sums, column []float64, factor float64)

//go:noescape
func gapsAVX512(values []float64, factor float64, squares []float64, square, share float64) (anyDoubtful bool)
