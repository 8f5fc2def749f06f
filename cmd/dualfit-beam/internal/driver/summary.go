package driver

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/near"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/pass"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/shard"
	"github.com/dualfit/dualfit/internal/pick"
)

// A summary stands in for all the points. Each of its sites has a cell, the points nearest
// to it, which it replaces with their mean and their number.
type summary struct {
	objective dualfit.Objective
	sites     []pass.Point
	means     [][]float64
	weights   []float64
}

func (s *summary) cells() [][]float64 { return pass.Coordinates(s.sites) }

// summarize draws half the sites evenly and half away from those, and then weighs them.
func (r *run) summarize(ctx context.Context) (*summary, error) {
	s := &summary{objective: r.Objective}
	for half, count := range []int{r.Summary - r.Summary/2, r.Summary / 2} {
		draw := &pass.Draw{Count: count, Seed: 2*r.Seed + uint64(half), AwayFrom: s.cells()}
		tally, err := r.pass(ctx, pass.Plan{Draw: draw})
		if err != nil {
			return nil, err
		}
		s.sites = append(s.sites, tally.Sample.Points()...)
		if len(s.sites) < r.K {
			return nil, shard.Fault(fmt.Sprintf("found %d distinct points, expected at least k = %d", len(s.sites), r.K))
		}
		if half == 0 {
			r.report(fmt.Sprintf("%d points in %d shards, columns %.200s", r.points(), len(r.shards), strings.Join(r.Format.Titles, ", ")))
		}
		if len(tally.Sample.First) < count {
			break // there are no more
		}
	}
	tally, err := r.pass(ctx, pass.Plan{Gather: &pass.Gather{Sites: s.cells()}})
	if err != nil {
		return nil, err
	}
	for at, site := range s.sites {
		s.means = append(s.means, tally.Cells[at].Middle(site.At))
		s.weights = append(s.weights, tally.Cells[at].Weight.Value())
	}
	r.report(fmt.Sprintf("a summary of %d weighted points", len(s.sites)))
	return s, nil
}

// drawPool draws sites in growing batches, each by what their cells pay at those drawn before.
func (s *summary) drawPool(count int, seed uint64) []pass.Point {
	random := rand.New(rand.NewPCG(seed, 0))
	pool := slices.Clone(s.sites[:1])
	ranks := make([]float64, len(s.sites))
	var rest []int
	for at := 1; at < len(s.sites); at++ {
		rest = append(rest, at)
	}
	for len(pool) < count && len(rest) > 0 {
		drawn := near.New(pass.Coordinates(pool))
		for _, at := range rest {
			ranks[at] = random.ExpFloat64() / (s.weights[at] * pass.Cost(s.objective, drawn.Nearest(s.sites[at].At).Square))
		}
		slices.SortFunc(rest, func(a, b int) int { return cmp.Or(cmp.Compare(ranks[a], ranks[b]), a-b) })
		batch := min(1+len(pool)/2, count-len(pool), len(rest))
		pool = append(pool, pick.At(s.sites, rest[:batch])...)
		rest = rest[batch:]
	}
	return pool
}

func (r *run) solveSummary(ctx context.Context, s *summary, pool []pass.Point, start []int) (*dualfit.Result, error) {
	problem, err := dualfit.FromPointsAndCandidates(s.means, pass.Coordinates(pool), dualfit.Euclidean)
	if err != nil {
		return nil, err
	}
	result, err := dualfit.Solve(ctx, problem, dualfit.Options{
		K: r.K, Objective: r.Objective, Weights: s.weights, Start: start, Seed: r.Seed, Memory: r.Memory, Gap: r.Gap,
	})
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	r.report(fmt.Sprintf("solved the summary over %d candidates", len(pool)))
	return result, nil
}

// extend turns the summary's dual into two for all the points. In the first a point takes the
// level of its cell. In the second it takes its cell's bid for its centre, which suits
// clusters that lie well apart.
func (s *summary) extend(solved *dualfit.Result, pool [][]float64) []pass.Dual {
	homes := pick.At(solved.Centers, solved.Labels)
	bids := slices.Clone(solved.Dual)
	for at, home := range homes {
		bids[at] -= pass.Cost(s.objective, near.Square(s.means[at], pool[home]))
	}
	return []pass.Dual{{Levels: solved.Dual}, {Levels: bids, Homes: homes}}
}
