package kmeans

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A jumpPlan says which centre to move into which cluster next: one that is cheap to do
// without into one that costs much, and seldom the same pair twice.
type jumpPlan struct {
	merging   []float64   // per cluster, what its cheapest merger costs (Ward)
	members   [][]int32   // per cluster, the points that cost anything
	costs     [][]float64 // the running sum of their costs
	handicaps []float64   // per pair; it grows with each try
}

const handicapPerTry = 4

func newJumpPlan(c *clustering) *jumpPlan {
	k := len(c.clusters)
	p := &jumpPlan{make([]float64, k), make([][]int32, k), make([][]float64, k), slices.Repeat([]float64{1}, k*k)}
	p.survey(c)
	return p
}

// survey measures a clustering that has changed.
func (p *jumpPlan) survey(c *clustering) {
	for i := range c.clusters {
		p.merging[i], p.members[i], p.costs[i] = c.mergingCost(int32(i)), p.members[i][:0], p.costs[i][:0]
	}
	for j, i := range c.labels {
		if cost := float64(c.Weights[j] * c.squareTo(0, j, i)); cost > 0 {
			p.members[i], p.costs[i] = append(p.members[i], int32(j)), append(p.costs[i], p.total(int(i))+cost)
		}
	}
}

func (p *jumpPlan) total(i int) float64 {
	if len(p.costs[i]) == 0 {
		return 0
	}
	return p.costs[i][len(p.costs[i])-1]
}

// next returns the centre to move and its site, a point drawn in proportion to its
// cost. The site is none if no jump can gain.
func (p *jumpPlan) next(random *rand.Rand) (center int32, site int) {
	k, best, least := len(p.merging), none, math.Inf(1)
	for pair, handicap := range p.handicaps {
		if spare, host := pair/k, pair%k; spare != host && p.total(host) > 0 {
			if score := p.merging[spare] / p.total(host) * handicap; score < least {
				best, least = pair, score
			}
		}
	}
	if best == none {
		return none, none
	}
	p.handicaps[best] *= handicapPerTry
	host := best % k
	at, _ := slices.BinarySearch(p.costs[host], random.Float64()*p.total(host))
	return int32(best / k), int(p.members[host][at])
}

func (c *clustering) mergingCost(i int32) float64 {
	mass, least := c.clusters[i].mass, math.Inf(1)
	switch mass {
	case 0:
		return 0
	case fixedMass:
		return least
	}
	for other, cluster := range c.clusters {
		if int32(other) != i && cluster.mass > 0 {
			square := c.square(c.center(i), c.center(int32(other)))
			least = min(least, wardCost(square, mass, cluster.mass))
		}
	}
	return least
}
