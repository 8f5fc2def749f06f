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
	k           float64
	pool        *near.Tree
	lists       [][]near.Neighbor // each mean's nearest candidates, lengthened on demand
	ones        []int64
	shares      []float64
	corrections []float64 // true bid sums less the summary's
	stepSize    float64
}

const (
	firstSteps, laterSteps  = 100, 40
	firstStepSize, momentum = 0.25, 0.9
	// Steps multiply shares, so a share of 0 could never grow again. leastShare prevents that.
	leastShare     = 1e-4
	firstNeighbors = 32
)

func newAscent(s *summary, pool [][]float64, k int) *ascent {
	return &ascent{
		summary: s, k: float64(k), pool: near.New(pool), stepSize: firstStepSize,
		lists:       make([][]near.Neighbor, len(s.means)),
		ones:        slices.Repeat([]int64{1}, len(pool)),
		shares:      slices.Repeat([]float64{float64(k) / float64(len(pool))}, len(pool)),
		corrections: make([]float64, len(pool)),
	}
}

func (a *ascent) dual() pass.Dual {
	shares := make([]int64, len(a.shares))
	for i, share := range a.shares {
		shares[i] = int64(share * pass.Whole)
	}
	return pass.Dual{Shares: shares}
}

// level returns the level of one mean. It lengthens the mean's list until that holds every
// candidate that costs less.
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
	shares := a.dual().Shares
	sums := make([]float64, len(a.shares))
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

// correct records how far the summary's bid sums are from the true ones, at the present shares.
func (a *ascent) correct(truth []float64) {
	for i, sum := range a.bidSums() {
		a.corrections[i] = truth[i] - sum
	}
}

// climb moves share toward the candidates whose bid sums are above the mean.
func (a *ascent) climb(ctx context.Context, steps int) {
	velocities := make([]float64, len(a.shares))
	for ; steps > 0 && ctx.Err() == nil; steps-- {
		sums := a.bidSums()
		meanSum := 0.0
		for i, share := range a.shares {
			sums[i] += a.corrections[i]
			meanSum += share / a.k * sums[i]
		}
		if meanSum <= 0 {
			return
		}
		total := 0.0
		for i, share := range a.shares {
			velocities[i] = momentum*velocities[i] + a.stepSize*max(-1, min(sums[i]/meanSum-1, 1))
			a.shares[i] = share * math.Exp(velocities[i])
			if a.shares[i] < leastShare {
				a.shares[i] = leastShare
				velocities[i] = 0
			}
			total += a.shares[i]
		}
		for i := range a.shares {
			a.shares[i] *= a.k / total
		}
	}
}
