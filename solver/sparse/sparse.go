// Package sparse searches tables in which unreachable pairs bind: few centres reach a client,
// so that one swap seldom leads from one valid answer to another. The default search holds
// levels and penalties near the costs that it sees. Here both must go far beyond them.
//
// Everything runs on a working set that lists every reachable pair.
//
// It is an implementation detail of package dualfit and may change.
package sparse

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/workset"
)

// A table is a working set that lists every reachable pair, with a summary of its lists.
type table struct {
	inst              *model.Instance
	set               *workset.Set
	cheapest, dearest []float32 // of each client's reachable costs
	entries           int
}

func newTable(inst *model.Instance, set *workset.Set) table {
	clients := len(set.Radius)
	t := table{inst: inst, set: set, cheapest: make([]float32, clients), dearest: make([]float32, clients), entries: clients}
	for j, entry := range workset.CheapestEntries(inst.Task.Machine, set.Lists, clients) {
		if entry != workset.Unlisted {
			t.cheapest[j] = entry.Cost()
		}
	}
	for _, list := range set.Lists {
		t.entries += len(list.Clients) + 16 // a short list costs more than its length
		for at, j := range list.Clients {
			t.dearest[j] = max(t.dearest[j], list.Costs[at])
		}
	}
	return t
}

// mostCost returns a cost that no answer passes, if it serves every client.
func (t table) mostCost() float64 { return t.set.Goal.Cost(t.set.All(), t.dearest) }

// perWeight returns the cost at which a client adds an amount to the total.
func (t table) perWeight(client int, amount float64) float32 {
	weight := t.set.Goal.Weight[client]
	if weight == 0 {
		return 0
	}
	return float32(min(amount/float64(weight), core.MaxLevel))
}

// turns returns how many times some work, in entries, allows going over the lists.
func (t table) turns(work float64, least, most int) int {
	return int(min(max(work/float64(t.entries), float64(least)), float64(most)))
}

// Reach looks for centres that serve every client, and offers the first that it finds.
// Its work is the same at every effort.
func Reach(inst *model.Instance, set *workset.Set, best *search.Best, random *rand.Rand) error {
	const work = 1e8
	t := newTable(inst, set)
	w := newWalk(t, best, random, make([]float64, len(set.Lists)))
	w.start(set.Pool.Places(best.Centers))
	for range t.turns(work, 50, 5000) {
		if inst.Task.Machine.Team.Stopped() {
			return team.ErrStopped
		}
		w.step()
		if !math.IsInf(best.Cost, 1) {
			break
		}
	}
	return nil
}

// Improve raises the bound and lowers the cost of best, which must serve every client.
// It stops once the gap is proven, or when it has done some work, in entries, to no avail.
func Improve(inst *model.Instance, set *workset.Set, best *search.Best, random *rand.Rand, gap, work float64) error {
	t := newTable(inst, set)
	ascent := newAscent(t, best)
	if err := climb(t, ascent, best, gap, t.turns(work/16, 50, int(work/4e5))); err != nil {
		return err
	}
	w := newWalk(t, best, random, ascent.Usage)
	if err := w.run(ascent.Level, gap, t.turns(work/2, 20, int(work/4e4))); err != nil {
		return err
	}
	best.Report("swap")
	return nil
}

// newAscent returns an ascent on the table that starts at the best dual.
func newAscent(t table, best *search.Best) *core.Ascent {
	level, scale := slices.Clone(t.cheapest), make([]float32, len(t.cheapest))
	copy(level, best.Dual.Level)
	for j := range level {
		scale[j] = t.perWeight(j, best.Cost/float64(2*len(level))) + float32(0.3*(level[j]-t.cheapest[j]))
	}
	ascent := core.NewAscent(t.inst.Task.Machine, level, scale, t.cheapest, 0)
	ascent.Bind(t.set.Lists, t.set.Goal, make([]float64, len(t.set.Lists)), t.set.Radius)
	return ascent
}

// climb raises the bound in turns of some steps, until it proves the gap or a few turns gain little.
// Where k barely lets the linear program reach everyone, the way to its value is a long, narrow ridge.
func climb(t table, ascent *core.Ascent, best *search.Best, gap float64, steps int) error {
	const mostTurns, patience, leastGain = 32, 4, 0.01 // a gain is a share of the distance to the cost
	for turn, idle := 0, 0; turn < mostTurns && idle < patience && !best.Within(gap); turn++ {
		before := best.Dual.Bound
		ascent.ClimbByShares(best.Cost, steps)
		if ascent.HasCopies {
			ascent.Flatten()
		}
		if _, _, err := search.Price(t.inst, t.set, best, ascent.Level); err != nil {
			return err
		}
		if t.inst.Task.Machine.Team.Stopped() {
			return team.ErrStopped
		}
		idle++
		if best.Dual.Bound-before >= leastGain*(best.Cost-before) {
			idle = 0
		}
	}
	return nil
}
