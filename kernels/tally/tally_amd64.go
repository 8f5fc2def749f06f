//go:build !purego

package tally

var assembly = map[string]*Routines{
	"avx2":   {listAVX2, countAVX2, jaccardAVX2, differenceAVX2},
	"avx512": {listAVX512, countAVX512, jaccardAVX512, differenceAVX512},
}

//go:noescape
func countAVX2(slices []Slice, items []int32, counts *[Lanes]int32)

//go:noescape
func jaccardAVX2(counts, sizes []int32, size int32, values []float64)

//go:noescape
func differenceAVX2(counts, sizes []int32, size int32, scale float64, values []float64)

//go:noescape
func listAVX2(words []uint64, first int32, items []int32) (count int)

//go:noescape
func countAVX512(slices []Slice, items []int32, counts *[Lanes]int32)

//go:noescape
func jaccardAVX512(counts, sizes []int32, size int32, values []float64)

//go:noescape
func differenceAVX512(counts, sizes []int32, size int32, scale float64, values []float64)

//go:noescape
func listAVX512(words []uint64, first int32, items []int32) (count int)
