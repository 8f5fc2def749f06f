package fasterpam

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/bench/harness"
)

// FasterPAM, after Schubert and Rousseeuw, "Fast and eager k-medoids clustering" (2021).
type pam struct {
	harness.Matrix
	medoids     []int
	points      []neighbours
	removalLoss []float64 // what removing each medoid would cost
}

// neighbours are a point's two nearest medoids.
type neighbours struct {
	first, second     float32
	firstAt, secondAt int32
}

func (p *neighbours) consider(medoid int, cost float32) {
	if cost < p.first {
		*p = neighbours{cost, p.first, int32(medoid), p.firstAt}
	} else if cost < p.second {
		p.second = cost
		p.secondAt = int32(medoid)
	}
}

// fasterPAM swaps from a random start until a whole turn of candidates saves nothing.
func fasterPAM(m harness.Matrix, k int, seed uint64) (medoids []int, cost float64) {
	order := rand.New(rand.NewPCG(seed, 0)).Perm(m.N)
	p := pam{m, slices.Clone(order[:k]), make([]neighbours, m.N), make([]float64, k)}
	for j := range p.points {
		p.findNeighbours(j)
	}
	cost = p.recount()
	changes := make([]float64, k)
	for at, idle := 0, 0; idle < m.N; at, idle = (at+1)%m.N, idle+1 {
		if out, change := p.bestSwap(order[at], changes); change < -1e-12*cost {
			p.swap(out, order[at])
			cost = p.recount()
			idle = 0
		}
	}
	return p.medoids, cost
}

func (p *pam) line(candidate int) []float32 { return p.Cells[candidate*p.N:][:p.N] }

func (p *pam) findNeighbours(j int) {
	p.points[j] = neighbours{first: math.MaxFloat32, second: math.MaxFloat32}
	for at, medoid := range p.medoids {
		p.points[j].consider(at, p.line(medoid)[j])
	}
}

func (p *pam) recount() (cost float64) {
	clear(p.removalLoss)
	for _, point := range p.points {
		p.removalLoss[point.firstAt] += float64(point.second) - float64(point.first)
		cost += float64(point.first)
	}
	return cost
}

// bestSwap returns the medoid that a candidate best replaces, and the change in cost.
func (p *pam) bestSwap(candidate int, changes []float64) (out int, change float64) {
	line := p.line(candidate)
	if len(p.medoids) == 1 { // nobody has a second
		for j, cost := range line {
			change += float64(cost) - float64(p.points[j].first)
		}
		return 0, change
	}
	copy(changes, p.removalLoss)
	points := p.points[:len(line)]
	for j, cost := range line {
		if point := &points[j]; cost < point.second {
			change += float64(min(cost, point.first)) - float64(point.first)
			changes[point.firstAt] += float64(max(cost, point.first)) - float64(point.second)
		}
	}
	for at, c := range changes {
		if c < changes[out] {
			out = at
		}
	}
	return out, change + changes[out]
}

func (p *pam) swap(out, candidate int) {
	p.medoids[out] = candidate
	for j, cost := range p.line(candidate) {
		if point := &p.points[j]; int(point.firstAt) == out || int(point.secondAt) == out {
			p.findNeighbours(j)
		} else {
			point.consider(out, cost)
		}
	}
}
