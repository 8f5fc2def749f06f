package core_test

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
)

// A literal is Algorithm 1 as the paper's box states it, with its three sets of
// clients. It is slow, and shares nothing with the fast one.
type literal struct {
	core.Greedy
	instance
	now     float64
	opened  []int32
	alpha   []float64
	nearest []float64 // d²(j, S)

	active, indirect, direct []int
}

// tie is the share by which numbers that are equal in exact arithmetic may differ.
const tie = 1e-11

func runLiterally(g core.Greedy, in instance) core.Outcome {
	n := len(in.Weight)
	l := &literal{Greedy: g, instance: in, alpha: make([]float64, n), nearest: slices.Repeat([]float64{math.Inf(1)}, n)}
	for l.update(); len(l.active) > 0; l.update() {
		connects, opens, next := math.Inf(1), math.Inf(1), -1
		for _, j := range l.active {
			connects = min(connects, l.nearest[j])
		}
		for i := range in.Opening {
			if time := l.paidAt(i); time < opens*(1-tie) && !slices.Contains(l.opened, int32(i)) {
				opens, next = time, i
			}
		}
		l.now = min(opens, connects)
		for _, j := range l.active {
			l.alpha[j] = l.now
		}
		if opens <= connects*(1+tie) { // event (1) comes before event (2)
			l.opened = append(l.opened, int32(next))
			for j := range l.nearest {
				l.nearest[j] = min(l.nearest[j], in.Cost(j, next))
			}
		}
	}
	return core.Outcome{Opened: l.opened, Alpha: l.alpha}
}

func (l *literal) update() {
	l.active, l.indirect, l.direct = nil, nil, nil
	for j, alpha := range l.alpha {
		switch {
		case alpha < l.nearest[j]*(1-tie):
			l.active = append(l.active, j)
		case alpha < l.Gamma*l.nearest[j]:
			l.indirect = append(l.indirect, j)
		default:
			l.direct = append(l.direct, j)
		}
	}
}

// bids is the left side of event (1), if the active clients' α were time.
func (l *literal) bids(i int, time float64) (sum float64) {
	add := func(j int, offer float64) { sum += float64(l.Weight[j]) * max(0, offer-l.Gamma*l.Cost(j, i)) }
	for _, j := range l.active {
		add(j, time)
	}
	for _, j := range l.indirect {
		add(j, l.alpha[j])
	}
	for _, j := range l.direct {
		add(j, l.Gamma*l.nearest[j])
	}
	return sum
}

// paidAt returns when event (1) happens to a candidate, if nothing else happens first.
func (l *literal) paidAt(i int) float64 {
	price := l.Factor * l.Opening[i]
	if l.bids(i, l.now) >= price*(1-tie) {
		return l.now
	}
	// The bids are convex, so each of their linear pieces reaches the price no earlier than they do.
	earliest := math.Inf(1)
	for _, j := range l.active {
		corner, rate := max(l.now, l.Gamma*l.Cost(j, i)), 0.0
		for _, other := range l.active {
			if l.Gamma*l.Cost(other, i) <= corner {
				rate += float64(l.Weight[other])
			}
		}
		earliest = min(earliest, corner+(price-l.bids(i, corner))/rate)
	}
	return earliest
}
