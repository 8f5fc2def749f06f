package auto

import (
	"math/rand/v2"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/workset"
)

// A renewer chooses the next working set.
type renewer struct {
	machine   layout.Machine
	selector  core.Selector
	costs     layout.Costs
	tolerance float64 // see Plan.RadiusTolerance
	cheapest  []int32 // each client's cheapest candidate, or -1
	// pool is the one that the ascent is on. It is not the set's after another search has used the set.
	pool   *core.Pool
	set    *workset.Set
	survey *survey // or nil, if none was taken since the last renewal
	best   *search.Best
	random *rand.Rand
}

// renew makes the next working set from a pricing pass: the best answer, what the
// ascent used, and the candidates with the highest net bids. A set that holds every
// candidate is kept until its radii lose more than the tolerance, or anything at all if the
// search is stuck.
func (r *renewer) renew(ascent *core.Ascent, net []float64, stuck bool) error {
	old := r.pool
	lost := widenBinding(r.set, ascent)
	if old == r.set.Pool && old.Complete() && (lost == 0 || !stuck && lost < r.tolerance*r.best.Cost) {
		return nil
	}
	pool := r.set.NewPool(r.best.Centers)
	centers := len(pool.Members)
	if err := r.refit(ascent.Level); err != nil {
		return err
	}
	// Used and new candidates join in turns, because Build cuts the pool's end if the lists do not fit.
	usage := ascent.Usage
	used := pick.At(old.Members, core.Descending(ascent.Hottest(2*centers), usage))
	var fresh []int32
	if count := 4*centers + 240; old.Complete() { // all will join, so this only sets their order
		fresh = r.selector.Highest(net, count)
	} else {
		r.hideDuplicates(net)
		fresh = r.mostBidFor(net, count)
	}
	r.survey = nil
	for at := range max(len(used), len(fresh)) {
		pool.Add(used[min(at, len(used)):min(at+1, len(used))]...)
		pool.Add(fresh[min(at, len(fresh)):min(at+1, len(fresh))]...)
	}
	if old.Complete() {
		pool.Fill(pool.Candidates(), r.random)
	}
	if err := rebuild(r.set, r.best, pool, centers); err != nil {
		return err
	}
	carried := layout.Temporary[float64](r.machine.Team, len(pool.Members))
	for at, i := range old.Members[:len(usage)] {
		if usage[at] > 0 && pool.Has(i) {
			carried[pool.Place(i)] = usage[at]
		}
	}
	r.pool = pool
	ascent.Bind(r.set.Lists, r.set.Goal, carried, r.set.Radius)
	return nil
}

// refit fits the next radii to the best answer, keeping room above each level.
func (r *renewer) refit(levels []float32) error {
	ranks := layout.TemporaryRanks(r.machine.Team, len(levels))
	if err := layout.OpenRoughly(r.costs, r.best.Centers, ranks); err != nil {
		return err
	}
	set, widened := r.set, r.set.NextRadius
	set.FitClosely(ranks)
	for j, level := range levels {
		if widened[j] > set.Radius[j] {
			set.NextRadius[j] = max(set.NextRadius[j], widened[j])
		}
		set.Widen(j, level)
	}
	return nil
}

// widenBinding widens the next radius of clients whose level is rising and near their
// radius. It returns an estimate of what the present radii cost the bound and the search.
func widenBinding(set *workset.Set, a *core.Ascent) (cost float64) {
	for j, level := range a.Level {
		slack := float32(1)
		if level >= set.Radius[j]*(2+1/set.Growth)/3 && a.Direction[j] > 0 {
			if set.NextRadius[j] < set.Radius[j] {
				slack = a.Direction[j]
			}
			set.Widen(j, set.Radius[j]+a.Scale[j])
		}
		cost += float64(float64(set.Goal.Weight[j]*slack) * float64(max(0, set.NextRadius[j]-set.Radius[j])))
	}
	return cost
}
