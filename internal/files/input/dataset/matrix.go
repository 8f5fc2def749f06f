package dataset

import (
	"fmt"
	"math"
)

// CellRange returns what the cells of a matrix or of pairs may hold: distances, or similarities under --similarity.
func (s Spec) CellRange() Range {
	if s.Similarity == nil {
		return Distances
	}
	return Range{math.Inf(-1), s.mostSimilarity(), fmt.Sprintf("a similarity of at most %v, as --similarity says", *s.Similarity)}
}

// mostSimilarity allows for rounding, as [dualfit.FromSimilarities] does.
func (s Spec) mostSimilarity() float64 {
	return *s.Similarity + float64(NoiseShare*math.Abs(*s.Similarity))
}

// SelfCell returns the cell that puts a thing at 0 from itself.
func (s Spec) SelfCell() float64 {
	if s.Similarity == nil {
		return 0
	}
	return *s.Similarity
}

// Distance returns the distance that a cell of a matrix or of pairs stands for.
func (s Spec) Distance(cell float64) float64 {
	if s.Similarity == nil {
		return cell
	}
	if cell <= s.mostSimilarity() {
		return max(0, *s.Similarity-cell)
	}
	return *s.Similarity - cell
}

// ToDistances turns cells into distances, in place.
func (s Spec) ToDistances(cells []float64) []float64 {
	if s.Similarity != nil {
		for at, cell := range cells {
			cells[at] = s.Distance(cell)
		}
	}
	return cells
}

// CondensedSide returns the n for which there are n(n−1)/2 cells, or 0.
func CondensedSide(cells int) int {
	if n := int(math.Round((1 + math.Sqrt(1+8*float64(cells))) / 2)); cells > 0 && int64(n)*int64(n-1)/2 == int64(cells) {
		return n
	}
	return 0
}
