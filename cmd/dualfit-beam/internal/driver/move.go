package driver

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/near"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/pass"
)

// A pool is too sparse to hold the best centres. So the centres leave it and move freely,
// toward the middles of their clusters, and the input points closest to where they end join it.

const (
	// summaryMoves are made on the summary, where they cost no pass.
	summaryMoves = 100
	// Long steps with momentum cross shallow minima, and reach in few passes what plain steps do in many.
	overshoot, moveMomentum = 2, 0.85
	// The last plainMoves of a series go straight to the middles, so that the sites settle.
	plainMoves = 2
)

type mover struct {
	sites, velocities [][]float64
}

func newMover(sites [][]float64) *mover {
	m := new(mover)
	for _, site := range sites {
		m.sites = append(m.sites, slices.Clone(site))
		m.velocities = append(m.velocities, make([]float64, len(site)))
	}
	return m
}

// step moves each site toward its middle, with left more steps to come.
func (m *mover) step(middles [][]float64, left int) {
	for i, site := range m.sites {
		for d, x := range site {
			m.velocities[i][d] = moveMomentum*m.velocities[i][d] + overshoot*(middles[i][d]-x)
			site[d] += m.velocities[i][d]
			if left < plainMoves {
				site[d] = middles[i][d]
			}
		}
	}
}

// middles returns where the summary pulls each site.
func (s *summary) middles(sites [][]float64) [][]float64 {
	tree := near.New(sites)
	cells := make([]pass.Cell, len(sites))
	for at, mean := range s.means {
		nearest := tree.Nearest(mean)
		pull := pass.Pull(s.objective, pass.Cost(s.objective, nearest.Square))
		cells[nearest.Site].Add(mean, sites[nearest.Site], s.weights[at]*pull)
	}
	return middles(cells, sites)
}

func middles(cells []pass.Cell, sites [][]float64) (all [][]float64) {
	for i, site := range sites {
		all = append(all, cells[i].Middle(site))
	}
	return all
}

// move returns the cells of the best place that the centres reached.
func (r *run) move(ctx context.Context, s *summary, centers [][]float64) (cells []pass.Cell, err error) {
	m := newMover(centers)
	for done := range summaryMoves {
		m.step(s.middles(m.sites), summaryMoves-done-1)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	m = newMover(m.sites)
	best := math.Inf(1)
	for done := range r.Moves {
		tally, err := r.pass(ctx, pass.Plan{Gather: &pass.Gather{Sites: m.sites, Move: true}})
		if err != nil {
			return nil, err
		}
		cost := tally.Costs[0].Value()
		r.report(fmt.Sprintf("free centres cost %.7g", cost))
		if math.Abs(cost-best) <= 1e-6*cost {
			break
		} else if cost < best {
			best = cost
			cells = tally.Cells
		}
		// The last pass only measures.
		m.step(middles(tally.Cells, m.sites), r.Moves-done-2)
	}
	return cells, nil
}

// widenPool adds the cells' closest points to the pool, and chooses the first of each cell. Some of
// the centres from before the move stand in for cells that emptied.
func widenPool(pool []pass.Point, cells []pass.Cell, before []int) (wider []pass.Point, choice []int) {
	key := func(point pass.Point) string { return string(pass.AppendBytes(nil, point.At)) }
	positions := map[string]int{}
	for i, candidate := range pool {
		positions[key(candidate)] = i
	}
	chosen := map[int]bool{}
	for _, cell := range cells {
		for place, point := range cell.Closest.Points() {
			if _, known := positions[key(point)]; !known {
				positions[key(point)] = len(pool)
				pool = append(pool, point)
			}
			if place == 0 {
				chosen[positions[key(point)]] = true
			}
		}
	}
	for at := 0; len(chosen) < len(before); at++ {
		chosen[before[at]] = true
	}
	return pool, slices.Sorted(maps.Keys(chosen))
}
