package dataset

import "math"

// CondensedSide returns the n for which there are n(n−1)/2 cells, or 0.
func CondensedSide(cells int) int {
	if n := int(math.Round((1 + math.Sqrt(1+8*float64(cells))) / 2)); cells > 0 && int64(n)*int64(n-1)/2 == int64(cells) {
		return n
	}
	return 0
}
