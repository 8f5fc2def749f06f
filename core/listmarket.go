package core

import (
	"github.com/dualfit/dualfit/kernels"
)

// ClimbByShares is Climb by [Shares], from the ascent's own levels and usage. Its steps take longer,
// but it does not stall.
func (a *Ascent) ClimbByShares(target float64, steps int) {
	weight := a.goal.Weight
	if a.shares == nil {
		clients := len(a.Level)
		a.shares = &Shares{Team: a.machine.Team, Level: make([]float64, clients), High: make([]float64, clients), Span: make([]float64, clients)}
		a.shares.Market = &listMarket{ascent: a, level: make([]float32, clients), bidders: BidderFinder{Machine: a.machine}}
		for j, scale := range a.Scale {
			a.shares.Span[j] = float64(weight[j]) * float64(scale)
		}
	}
	s := a.shares
	for j, w := range weight {
		s.Level[j], s.High[j] = float64(w)*float64(a.Level[j]), float64(w)*float64(a.High[j])
	}
	s.Goal, s.Share = a.goal, a.Usage
	s.Climb(target, steps)
	a.unweigh(s.Level, a.Level)
	for j, slack := range s.Slack {
		a.Level[j] = min(max(a.Level[j], a.Low[j]), a.High[j])
		a.Direction[j] = float32(slack)
	}
	a.refresh()
}

// Swings reports whether the ascent's choices, even on average, are far from serving each client once.
func (a *Ascent) Swings() bool {
	const mostSquaredSlack = 0.08
	var squares, total float64
	for j, slack := range a.Direction {
		weight := float64(a.goal.Weight[j])
		squares += float64(weight * float64(slack*slack))
		total += weight
	}
	return squares > mostSquaredSlack*total
}

// unweigh takes the weights out of levels.
func (a *Ascent) unweigh(weighted []float64, level []float32) {
	for j, l := range weighted {
		if !a.goal.Weighted {
			level[j] = float32(l)
		} else if weight := a.goal.Weight[j]; weight > 0 {
			level[j] = float32(l / float64(weight))
		}
	}
}

// A listMarket is the [Market] of an ascent's near lists.
type listMarket struct {
	ascent  *Ascent
	level   []float32 // of the last Price, without the weights
	lists   []kernels.List
	pricer  listPricer
	bidders BidderFinder
}

func (m *listMarket) Price(level []float64, candidates []int32, sums []float64) {
	a := m.ascent
	a.unweigh(level, m.level)
	m.lists = m.lists[:0]
	for _, i := range candidates {
		m.lists = append(m.lists, a.lists[i])
	}
	m.pricer.bind(a.machine, m.lists, a.goal)
	m.pricer.price(m.level)
	for at, i := range candidates {
		sums[i] = float64(m.pricer.sums[at])
	}
}

func (m *listMarket) Serve(candidates []int32, shares, served []float64) {
	clear(served)
	for _, i := range candidates {
		share := shares[i]
		for _, j := range m.bidders.Find(m.ascent.lists[i:i+1], m.level).Clients {
			served[j] += share
		}
	}
}
