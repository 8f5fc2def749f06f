package solver

import (
	"math"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A workingSet is the few candidates that matter now, each with a near list: the
// clients that it serves for less than their radius.
type workingSet struct {
	costs layout.Costs
	whole core.Goal
	store *layout.Store
	// overflowed says that some lists did not fit the store.
	overflowed bool

	// reach is how far each client should look. A build makes it the radius.
	reach []float32
	// growth is the factor on a reach that takes in about one more centre.
	growth float32

	pool    *core.Pool // nil while there are no lists
	lists   []kernels.List
	goal    core.Goal // for the pool
	radius  []float32
	penalty []float32 // a guess at the cost of a client whom no centre lists
}

func newWorkingSet(costs layout.Costs, goal core.Goal, workers, entries int) workingSet {
	// Three entries per client always hold one answer's lists.
	entries = max(entries, 8*len(goal.Weight))
	return workingSet{costs: costs, whole: goal, store: layout.NewStore(workers, entries)}
}

// fit sets each client's reach to its third-nearest centre. A rank means the same in
// any dimension, where a multiple of a distance does not.
func (w *workingSet) fit(ranks layout.Ranks) {
	w.reach = make([]float32, len(ranks.First))
	var ratios, count, highest float64
	for j, third := range ranks.Third {
		first, second := ranks.First[j], ranks.Second[j]
		switch {
		case third <= ceiling:
			if w.reach[j] = third; second > 0 {
				ratios, count = ratios+float64(min(third/second, 3)), count+1
			}
		case second <= ceiling:
			w.reach[j] = 4 * second
		case first <= ceiling:
			w.reach[j] = 16 * first
		}
		highest = max(highest, float64(w.reach[j]))
	}
	w.growth = float32(min(max((ratios+2)/(count+1), 1.03), 2))
	for j, third := range ranks.Third {
		if third > ceiling && w.whole.Weight[j] > 0 {
			w.reach[j] = max(w.reach[j], float32(4*highest))
		}
		w.reach[j] = min(w.reach[j], ceiling)
	}
}

// widen makes a client look at least as far as cost, and then a little further.
func (w *workingSet) widen(client int, cost float32) {
	w.reach[client] = max(w.reach[client], min(cost*w.growth, ceiling))
}

// build makes lists for the pool. While they pass the memory allowed it halves the
// pool down to least members, the first needed of which are centres; then it leaves
// out costs that tie with the radius; then it shortens the radius.
func (w *workingSet) build(pool *core.Pool, needed, least int) error {
	w.pool = nil
	w.radius, w.penalty = make([]float32, len(w.reach)), make([]float32, len(w.reach))
	for j, reach := range w.reach {
		w.radius[j] = math.Float32frombits(math.Float32bits(reach) + 1)
		// Too low a penalty would tempt the search to leave clients unserved.
		w.penalty[j] = max(w.radius[j], reach*w.growth)
	}
	for shrink := float32(1); ; {
		w.store.Clear()
		lists, err := w.costs.Near(pool.Members, w.radius, w.store)
		if err == nil {
			w.pool, w.lists, w.goal = pool, lists, w.whole.On(pool.Members)
			return nil
		}
		if err != layout.ErrFull {
			return err
		}
		w.overflowed = true
		if size := len(pool.Members); size > least && (size > 2*needed+32 || shrink < 1) {
			pool.Cut(max(least, (needed+size)/2))
			continue
		}
		for j, reach := range w.reach {
			w.radius[j] = reach * shrink
		}
		shrink /= w.growth
	}
}

// listsOf returns the candidates' lists, or nil unless it has them all.
func (w *workingSet) listsOf(candidates []int32) []kernels.List {
	if w == nil || w.pool == nil {
		return nil
	}
	if places := w.pool.Places(candidates); len(places) == len(candidates) {
		return pick.At(w.lists, places)
	}
	return nil
}

// price is Costs.Price without a pass. It reports false unless the lists hold every bid.
func (w *workingSet) price(workers *team.Team, level []float32, sums []float64) bool {
	if w.pool == nil || !w.pool.Complete() {
		return false
	}
	for j, l := range level {
		if l > w.radius[j] {
			return false
		}
	}
	const size = 256
	workers.Run(team.Parts(len(w.lists), size), func(_, task int) {
		from, to := team.Part(len(w.lists), size, task)
		for at := from; at < to; at++ {
			sums[w.pool.Members[at]] = core.BidSum(w.lists[at], level, w.goal.Weight)
		}
	})
	return true
}
