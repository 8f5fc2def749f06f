package dualfit

import (
	"fmt"
	"math"
)

// FromSimilarities is [FromMatrix] for similarities. The distance is top − similarity, so top
// is 1 for cosines and 100 for percent identity. A similarity of −Inf means unreachable.
// One that exceeds top by more than rounding gives a negative distance, which [Solve] refuses.
func FromSimilarities[T Number](cells []T, clients, candidates int, order Order, top float64) (*Problem, error) {
	if math.IsNaN(top) || math.IsInf(top, 0) {
		return nil, badField("similarity", fmt.Sprintf("found %v, expected a finite number", top))
	}
	if _, err := FromMatrix(cells, clients, candidates, order); err != nil { // it checks the shape, and reads only the diagonal
		return nil, err
	}
	most := top + float64(noiseShare*math.Abs(top)) // a cosine computed in float32 can lie a little above 1
	distance := func(at int) float64 {
		similarity := float64(cells[at])
		if similarity <= most {
			return max(0, top-similarity)
		}
		return top - similarity
	}
	if order == RowMajor {
		return fromRowValues(clients, candidates, func(j, i int) float64 { return distance(j*candidates + i) })
	}
	noise := &noiseFilter{rows: clients, columns: candidates}
	noise.given = func(j, i int) float64 { return distance(i*clients + j) }
	return fromValues(clients, candidates, noise.at)
}
