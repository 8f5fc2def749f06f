package auto

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/workset"
)

// hideDuplicates gives no bid to candidates that look like copies of a centre or of an
// earlier candidate, since copies would crowd the working set.
func (r *renewer) hideDuplicates(net []float64) {
	const slots = 1 << 16
	seen := layout.Temporary[int32](r.machine.Team, min(slots, 2*len(net))) // by a hash of the bid: a candidate plus 1
	a, b := r.random.IntN(len(r.cheapest)), r.random.IntN(len(r.cheapest))
	hideIfSeen := func(i int32) {
		slot := &seen[math.Float64bits(net[i])*0x9e3779b97f4a7c15>>32*uint64(len(seen))>>32]
		if like := int(*slot - 1); like >= 0 && like != int(i) && net[like] == net[i] && net[i] > 0 &&
			r.costs.At(a, like) == r.costs.At(a, int(i)) && r.costs.At(b, like) == r.costs.At(b, int(i)) {
			net[i] = math.Inf(-1)
		} else {
			*slot = i + 1
		}
	}
	for _, i := range r.best.Centers {
		hideIfSeen(i)
	}
	for i := range net {
		hideIfSeen(int32(i))
	}
}

// mostBidFor returns about twice count candidates with high net bids. The highest tend to
// be neighbours, in the gaps between clusters. So half are peaks, and the rest the highest
// of each cluster and of its middle, where a better centre for it would be.
func (r *renewer) mostBidFor(net []float64, count int) []int32 {
	if r.survey == nil {
		r.survey = r.takeSurvey()
	}
	return slices.Concat(r.spread(net, count), r.peaks(net, count), r.strangers(net, count))
}

// A survey is what mostBidFor needs to know of the working set and the best answer.
type survey struct {
	clusters []cluster
	// cells holds each client's cheapest entry in the set's lists, of which there are so many.
	cells []workset.Entry
	lists int
}

// prepare takes the survey for the next renewal. It needs no bids, so it can run beside a pass.
func (r *renewer) prepare() {
	if !r.pool.Complete() {
		r.survey = r.takeSurvey()
	}
}

func (r *renewer) takeSurvey() *survey {
	return &survey{
		clusters: clustersOf(r.machine.Team, r.set, r.best.Centers, r.cheapest),
		cells:    workset.CheapestEntries(r.machine, r.set.Lists, len(r.cheapest)),
		lists:    len(r.set.Lists),
	}
}

// spread returns about count candidates, a few from each cluster.
func (r *renewer) spread(net []float64, count int) (spread []int32) {
	each := 1 + count/3/len(r.best.Centers)
	var bids []float64
	highest := func(candidates []int32, count int) []int32 {
		bids = layout.Resize(r.machine.Team, bids, len(candidates))
		pick.Into(bids, net, candidates)
		return pick.At(candidates, r.selector.Highest(bids, count))
	}
	for _, c := range r.survey.clusters {
		inner := c.innermost(&r.selector, 2*each+len(c.candidates)/20)
		spread = append(spread, highest(c.candidates, each)...)
		spread = append(spread, highest(inner, each)...)
		// The middle's highest bids all lean toward one gap, so some candidates are drawn at random.
		for range each {
			spread = append(spread, inner[r.random.IntN(len(inner))])
		}
	}
	return spread
}

// peaks returns, highest first, up to count candidates that each have the highest net bid
// in their cell: the cheapest candidates of the clients who share their nearest member of the set.
func (r *renewer) peaks(net []float64, count int) []int32 {
	best := layout.Filled[int32](r.survey.lists+1, -1)
	for j, cell := range r.survey.cells {
		at, candidate := min(cell.List(), len(best)-1), r.cheapest[j]
		if candidate >= 0 && !r.set.Pool.Has(candidate) && (best[at] < 0 || net[candidate] > net[best[at]]) {
			best[at] = candidate
		}
	}
	best = slices.DeleteFunc(best, func(i int32) bool { return i < 0 })
	return core.Descending(pick.At(best, r.selector.Highest(pick.At(net, best), count)), net)
}

// strangers returns up to count of the candidates that are no client's cheapest, which clusters and
// cells do not see. Each has the highest net bid in a run of them. Points are in order, so a run is then a patch of space.
func (r *renewer) strangers(net []float64, count int) (best []int32) {
	if len(net) <= len(r.cheapest) {
		return nil
	}
	run := team.Parts(len(net), 3*count)
	for from := 0; from < len(net); from += run {
		highest := int32(from)
		for i := highest; i < int32(min(from+run, len(net))); i++ {
			if net[i] > net[highest] {
				highest = i
			}
		}
		best = append(best, highest)
	}
	return core.Descending(pick.At(best, r.selector.Highest(pick.At(net, best), count)), net)
}
