// Package coretest makes small instances for the tests of core and its packages.
package coretest

import (
	"math"
	"math/rand/v2"

	"github.com/dualfit/dualfit/layout"
)

// An Instance is a facility location problem whose costs float32 holds exactly.
type Instance struct {
	Costs   [][]float32 // by client
	Weight  []float32
	Opening []float64
}

// Cost returns the cost of client j at candidate i.
func (in Instance) Cost(j, i int) float64 { return float64(in.Costs[j][i]) }

// NewInstance has unit weights, one opening cost, and the costs that a greedy is meant for.
func NewInstance(clients, candidates int, squared bool, opening float64, distance func(j, i int) float64) Instance {
	in := Instance{make([][]float32, clients), layout.Filled[float32](clients, 1), layout.Filled(candidates, opening)}
	for j := range clients {
		for i := range candidates {
			d := distance(j, i)
			if squared {
				d *= d
			}
			in.Costs[j] = append(in.Costs[j], float32(d))
		}
	}
	return in
}

// PlaneMetric gives the distances between random points in a square.
func PlaneMetric(random *rand.Rand, count int) func(a, b int) float64 {
	points := make([][2]float64, count)
	for at := range points {
		points[at] = [2]float64{10 * random.Float64(), 10 * random.Float64()}
	}
	return func(a, b int) float64 { return math.Hypot(points[a][0]-points[b][0], points[a][1]-points[b][1]) }
}

// GraphMetric gives shortest paths over whole lengths, so it has many exact ties.
func GraphMetric(random *rand.Rand, count int) func(a, b int) float64 {
	d := make([][]float64, count)
	for a := range d {
		d[a] = make([]float64, count)
		for b := range a {
			d[a][b] = float64(1 + random.IntN(20))
			d[b][a] = d[a][b]
		}
	}
	for via := range d {
		for a := range d {
			for b := range d {
				d[a][b] = min(d[a][b], d[a][via]+d[via][b])
			}
		}
	}
	return func(a, b int) float64 { return d[a][b] }
}
