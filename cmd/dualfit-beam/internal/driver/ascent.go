package driver

import (
	"context"
	"math"
	"slices"

	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/near"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/pass"
)

// An ascent raises the bound through one number per candidate: its share of k centres, from
// which pass.ShareLevel gives every point a level. The bound is highest where the candidates
// that hold a share have equal bid sums, so a step moves share to those with higher sums.
//
// Steps are taken on the summary. Each pass measures how far the summary's bid sums are from
// the true ones, and the next steps allow for that.
type ascent struct {
	*summary
	k      float64
	pool   *near.Tree
	lists  [][]near.Neighbor // each mean's nearest candidates, lengthened on demand
	ones   []int64
	shares []float64
	errors []float64 // true bid sums less the summary's
	pace   float64
}

const (
	firstSteps, laterSteps = 100, 40
	firstPace, momentum    = 0.25, 0.9
	// leastShare lets a candidate come back.
	leastShare     = 1e-4
	firstNeighbors = 32
)

func newAscent(s *summary, pool [][]float64, k int) *ascent {
	return &ascent{
		summary: s, k: float64(k), pool: near.New(pool), pace: firstPace,
		lists:  make([][]near.Neighbor, len(s.means)),
		ones:   slices.Repeat([]int64{1}, len(pool)),
		shares: slices.Repeat([]float64{float64(k) / float64(len(pool))}, len(pool)),
		errors: make([]float64, len(pool)),
	}
}

func (a *ascent) dual() pass.Dual {
	shares := make([]int64, len(a.shares))
	for i, share := range a.shares {
		shares[i] = int64(share * pass.Whole)
	}
	return pass.Dual{Shares: shares}
}

// level returns that of one mean, whose list then holds every candidate that costs less.
func (a *ascent) level(at int, shares []int64) float64 {
	for {
		list := a.lists[at]
		level, enough := pass.ShareLevel(a.objective, list, shares)
		if enough || len(list) == min(pass.MostNeighbors, len(shares)) {
			return level
		}
		count := min(max(firstNeighbors, 2*len(list)), pass.MostNeighbors)
		scratch := make([]near.Neighbor, 0, count+1)
		a.lists[at] = a.pool.Cover(scratch, a.means[at], near.Demand{Masses: a.ones, Need: int64(count), Most: count})
	}
}

// bidSums prices the summary.
func (a *ascent) bidSums() []float64 {
	shares, sums := a.dual().Shares, make([]float64, len(a.shares))
	for at, weight := range a.weights {
		level := a.level(at, shares)
		for _, candidate := range a.lists[at] {
			bid := level - pass.Cost(a.objective, candidate.Square)
			if bid <= 0 {
				break
			}
			sums[candidate.Site] += weight * bid
		}
	}
	return sums
}

// correct takes the true bid sums at the present shares.
func (a *ascent) correct(truth []float64) {
	for i, sum := range a.bidSums() {
		a.errors[i] = truth[i] - sum
	}
}

func (a *ascent) climb(ctx context.Context, steps int) {
	speeds := make([]float64, len(a.shares))
	for ; steps > 0 && ctx.Err() == nil; steps-- {
		sums, price := a.bidSums(), 0.0
		for i, share := range a.shares {
			sums[i] += a.errors[i]
			price += share / a.k * sums[i]
		}
		if price <= 0 {
			return
		}
		total := 0.0
		for i, share := range a.shares {
			speeds[i] = momentum*speeds[i] + a.pace*max(-1, min(sums[i]/price-1, 1))
			if a.shares[i] = share * math.Exp(speeds[i]); a.shares[i] < leastShare {
				a.shares[i], speeds[i] = leastShare, 0
			}
			total += a.shares[i]
		}
		for i := range a.shares {
			a.shares[i] *= a.k / total
		}
	}
}
