package layouttest

import (
	"math/rand/v2"
)

// RandomWalks have from least to most steps.
func RandomWalks(seed uint64, count, least, most int) [][]float64 {
	random := rand.New(rand.NewPCG(seed, 2))
	walks := make([][]float64, count)
	for at := range walks {
		height := 0.0
		for range least + random.IntN(most-least+1) {
			height += random.NormFloat64()
			walks[at] = append(walks[at], height)
		}
	}
	return walks
}
