package core

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
)

// A Seeder draws candidates where clients are served worst (D² sampling). Its centres
// are a poor answer, but they tell how far each client needs to look.
type Seeder struct {
	Costs  layout.Costs
	Goal   Goal
	Random *rand.Rand
	// Team, if it is set, lends its temporary memory.
	Team *team.Team
	// Cheapest is each client's cheapest candidate, or -1, and LeastCost its cost there.
	Cheapest  []int32
	LeastCost []float32

	shares []float64 // scratch space for Draw
}

// Seed returns the fixed and the given centres, and more until there are at least
// enough or, with opening costs, until they no longer pay. It opens them in ranks.
func (s *Seeder) Seed(given []int32, enough int, ranks layout.Ranks) ([]int32, error) {
	_, candidates := s.Costs.Dims()
	seeds := TemporaryPool(s.Team, candidates)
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
		s.Draw(seeds, target, ranks.First)
		if len(seeds.Members) == opened { // nobody can be served better
			if opened >= enough {
				return seeds.Members, nil
			}
			seeds.Fill(enough, s.Random)
		}
	}
}

// Draw fills a pool toward size with the cheapest candidates of clients. It draws clients in
// proportion to what they would save there, and unserved ones first.
func (s *Seeder) Draw(pool *Pool, size int, nearest []float32) {
	s.shares = layout.Resize(s.Team, s.shares, len(nearest))
	shares, total := s.shares, 0.0
	for j, cost := range nearest {
		if w := s.Goal.Weight[j]; w > 0 && s.Cheapest[j] >= 0 && !pool.Has(s.Cheapest[j]) {
			const unserved = 0x1p400 // outweighs any float32, at any weight
			total += float64(float64(w) * lesser(positive(float64(cost-s.LeastCost[j])), unserved))
		}
		shares[j] = total
	}
	drawn := map[float32]int32{}
	for tries := 4 * (size - len(pool.Members)); total > 0 && tries > 0 && len(pool.Members) < size; tries-- {
		j := DrawByShare(s.Random, shares)
		// Copies of one point cost the same now. As seeds they would give it a radius of 0.
		if like, ok := drawn[nearest[j]]; !ok || s.Costs.At(j, int(like)) > s.LeastCost[j] {
			pool.Add(s.Cheapest[j])
			drawn[nearest[j]] = s.Cheapest[j]
		}
	}
}

// DrawByShare returns a place in proportion to its step in running totals.
func DrawByShare(random *rand.Rand, totals []float64) int {
	at, _ := slices.BinarySearch(totals, (1-random.Float64())*totals[len(totals)-1])
	return at
}
