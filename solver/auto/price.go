package auto

import (
	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/workset"
)

// A pricer prices the ascent's levels, and keeps them from overfitting the working set.
//
// Where near-ties abound, levels learn to pile bids on candidates outside the set. They
// are then moved half the way back to the best dual. The bound pays k times for the highest
// pile, so if that is not enough the piles are cut, which costs each one only once.
type pricer struct {
	inst  *model.Instance
	gap   float64 // at which the search stops
	set   *workset.Set
	best  *search.Best
	renew func(ascent *core.Ascent, net []float64, stuck bool) error

	overfits bool
}

// price returns every candidate's net bid at the ascent's levels.
func (p *pricer) price(ascent *core.Ascent, round int) ([]float64, error) {
	const earlyRounds, overfit, muchOverfit = 3, 0.1, 0.3
	if p.overfits {
		ascent.Approach(p.best.Dual.Level, 0.5)
		ascent.Damped = true
	}
	net, bound, err := search.Price(p.inst, p.set, p.best, ascent.Level)
	if err != nil || round < earlyRounds-1 || p.set.Pool.Complete() {
		return net, err
	}
	// This is the share of the gap that candidates outside the set caused.
	unpriced := (ascent.Value - bound) / (p.best.Cost - bound)
	p.overfits = unpriced > overfit
	if round < earlyRounds || unpriced < muchOverfit || p.best.Within(p.gap) {
		return net, nil
	}
	cutoff := ascent.Cutoff()
	if err := p.renew(ascent, net, false); err != nil { // only listed piles can be cut
		return nil, err
	}
	ascent.CapNetBids(cutoff)
	net, _, err = search.Price(p.inst, p.set, p.best, ascent.Level)
	return net, err
}
