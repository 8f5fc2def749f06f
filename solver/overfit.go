package solver

// priceLevels prices the ascent's levels, and returns the net bids.
//
// Where near-ties abound, levels learn to pile bids on candidates outside the working
// set. Then they go only half the way from the best proof. The bound pays k times for the
// highest pile, so if that is not enough the piles are cut, which costs each one once.
func (r *refiner) priceLevels(round int) ([]float64, error) {
	const settlingRounds, overfit, muchOverfit = 3, 0.1, 0.3
	a := r.ascent
	if r.overfits {
		a.Approach(r.proof.level, 0.5)
		a.Wary = true
	}
	net, bound, err := r.price(a.Level)
	if err != nil || round < settlingRounds-1 || r.set.pool.Complete() {
		return net, err
	}
	unpriced := (a.Value - bound) / (r.bestCost - bound)
	if r.overfits = unpriced > overfit; round < settlingRounds || unpriced < muchOverfit || r.within(r.plan.gap) {
		return net, nil
	}
	common := a.Common()
	if err := r.renew(net, false); err != nil {
		return nil, err
	}
	a.Cut(common)
	net, _, err = r.price(a.Level)
	return net, err
}
