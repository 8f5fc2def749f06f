package core

import (
	"math"
	"math/rand/v2"

	"github.com/dualfit/dualfit/layout"
)

// A Seeder draws candidates where clients are served worst (D² sampling). Its centres
// are a poor answer, but they tell how far each client needs to look.
type Seeder struct {
	Costs  layout.Costs
	Goal   Goal
	Random *rand.Rand
	// Homes and Floor are each client's cheapest candidate and its cost.
	Homes []int32
	Floor []float32
}

// Seed returns the fixed and the given centres, and more until there are at least
// enough or, with opening costs, until they no longer pay. It opens them in ranks.
func (s *Seeder) Seed(given []int32, enough int, ranks layout.Ranks) ([]int32, error) {
	_, candidates := s.Costs.Dims()
	seeds := NewPool(candidates)
	seeds.Add(s.Goal.Fixed...)
	seeds.Add(given...)
	enough, cost := min(enough, candidates), math.Inf(1)
	for opened := 0; ; {
		if err := s.Costs.Open(seeds.Members[opened:], ranks); err != nil {
			return seeds.Members, err
		}
		opened = len(seeds.Members)
		// Batches grow, so that a matrix stored by client is crossed only a few times.
		target := min(opened+1+opened/2, candidates)
		if opened < enough {
			target = min(target, enough)
		}
		if before := cost; s.Goal.K == 0 {
			cost = s.Goal.Cost(seeds.Members, ranks.First)
			if opened == candidates || opened >= enough && cost >= before && !math.IsInf(cost, 1) {
				return seeds.Members, nil
			}
		} else if opened >= enough {
			return seeds.Members, nil
		}
		if s.Draw(seeds, target, ranks.First); len(seeds.Members) == opened { // nobody can be served better
			if opened >= enough {
				return seeds.Members, nil
			}
			seeds.Fill(enough, s.Random)
		}
	}
}

// Draw fills a pool toward size with the homes of clients, drawn in proportion to what
// they would save there, and unserved ones first.
func (s *Seeder) Draw(pool *Pool, size int, nearest []float32) {
	shares, total := make([]float64, len(nearest)), 0.0
	for j, cost := range nearest {
		if w := s.Goal.Weight[j]; w > 0 && s.Homes[j] >= 0 && !pool.Has(s.Homes[j]) {
			const unserved = 0x1p400 // outweighs any float32, at any weight
			total += float64(float64(w) * lesser(positive(float64(cost-s.Floor[j])), unserved))
		}
		shares[j] = total
	}
	drawn := map[float32]int32{}
	for tries := 4 * (size - len(pool.Members)); total > 0 && tries > 0 && len(pool.Members) < size; tries-- {
		j := drawByShare(s.Random, shares)
		// Copies of one point cost the same now. As seeds they would give it a radius of 0.
		if like, ok := drawn[nearest[j]]; !ok || s.Costs.At(j, int(like)) > s.Floor[j] {
			pool.Add(s.Homes[j])
			drawn[nearest[j]] = s.Homes[j]
		}
	}
}
