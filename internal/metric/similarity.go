package metric

import "math"

// MostSimilarity is the largest similarity that passes for top. A cosine computed in float32 can lie a little above 1.
func MostSimilarity(top float64) float64 { return top + float64(2e-6*math.Abs(top)) }

// FromSimilarity returns the distance top − similarity, and 0 where only rounding makes that negative.
func FromSimilarity(top, similarity float64) float64 {
	if similarity > top && similarity <= MostSimilarity(top) {
		return 0
	}
	return top - similarity
}
