package auto

import (
	"cmp"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/workset"
)

// price brings the net bids up to date. Meanwhile it finishes the last round and prepares the next renewal.
func (r *rounds) price() error {
	if r.isPriced {
		return nil
	}
	if r.passIsFutile() {
		return r.finishProposal()
	}
	var proposalErr error
	net, err := r.pricer.price(r.ascent, r.count, func() {
		if proposalErr = r.finishProposal(); proposalErr == nil {
			r.renewer.prepare()
		}
	})
	r.net = net
	r.isPriced = true
	return cmp.Or(err, proposalErr)
}

// passIsFutile reports whether the working set promises so little beyond the bound that a pass
// is not worth its time. The levels have then hardly moved, and the last net bids still serve.
func (r *rounds) passIsFutile() bool {
	const leastShare = 0.04 // of the distance from the bound to the cost
	plan, best := r.improver.plan, r.improver.best
	promised := r.ascent.Value - best.Dual.Bound
	mayProveGap := best.Cost <= r.ascent.Value*(1+plan.Gap)
	return r.maySkimp() && r.count > 1 && !r.improver.set.Pool.Complete() && !mayProveGap &&
		promised < leastShare*(best.Cost-best.Dual.Bound)
}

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

// price returns every candidate's net bid at the ascent's levels. It does a job during the pass.
func (p *pricer) price(ascent *core.Ascent, round int, job func()) ([]float64, error) {
	const earlyRounds, overfit, muchOverfit = 3, 0.1, 0.3
	if p.overfits {
		ascent.Approach(p.best.Dual.Level, 0.5)
		ascent.Damped = true
	}
	net, bound, err := search.PriceBeside(p.inst, p.set, p.best, ascent.Level, job)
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
