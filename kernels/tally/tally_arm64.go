//go:build !purego

package tally

var assembly = map[string]*Routines{"neon": {listNEON, countNEON, jaccardNEON, differenceNEON}}

//go:noescape
func countNEON(slices []Slice, items []int32, counts *[Lanes]int32)

//go:noescape
func jaccardNEON(counts, sizes []int32, size int32, values []float64)

//go:noescape
func differenceNEON(counts, sizes []int32, size int32, scale float64, values []float64)

//go:noescape
func listNEON(words []uint64, first int32, items []int32) (count int)
