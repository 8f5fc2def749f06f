// Package workset holds the working set: the few candidates that matter now, with their
// near lists. Searches run on it, and so seldom read the whole matrix.
//
// It is an implementation detail of package dualfit and may change.
package workset

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
)

// A Set is some candidates, each with a near list: the clients that it serves for less
// than their radius. Lists, Goal and Solution number the candidates by their place in Pool.
type Set struct {
	Pool   *core.Pool // nil while there are no lists
	Lists  []kernels.List
	Goal   core.Goal
	Radius []float32
	// Penalty is a guess at the cost of a client whom no centre lists.
	Penalty []float32
	// Solution is scratch space for swap search on the lists. A stage sets it before use.
	Solution core.Solution

	// NextRadius is the radius that the next Build will use, memory permitting.
	NextRadius []float32
	// Growth is the factor on a radius that takes in about one more centre.
	Growth float32
	// Overflowed says that some lists did not fit the store.
	Overflowed bool

	workers *team.Team
	costs   layout.Costs
	whole   core.Goal // for all candidates
	store   *layout.Store
}

// NewStore returns as much space for lists as an instance allows.
func NewStore(inst *model.Instance) *layout.Store {
	// Three entries per client always hold one answer's lists.
	entries := max(int(inst.ListBytes/layout.EntryBytes), 8*len(inst.Goal.Weight))
	return layout.NewStore(inst.Task.Machine.Team.Size(), entries).InScratch(inst.Task.Machine.Team)
}

// New returns a set with no lists yet. Sets may share a store if they take turns.
func New(inst *model.Instance, store *layout.Store) *Set {
	workers := inst.Task.Machine.Team
	return &Set{Solution: core.Solution{Team: workers}, workers: workers, costs: inst.Costs, whole: inst.Goal, store: store}
}

// NewPool returns a pool for Build: the fixed centres, which must come first, and then the groups.
func (w *Set) NewPool(groups ...[]int32) *core.Pool {
	_, candidates := w.costs.Dims()
	pool := core.TemporaryPool(w.workers, candidates)
	pool.Add(w.whole.Fixed...)
	for _, group := range groups {
		pool.Add(group...)
	}
	return pool
}

// UsualSize returns how many candidates a set takes for some number of centres.
func (w *Set) UsualSize(centers int) int {
	_, candidates := w.costs.Dims()
	return min(7*centers+150, candidates)
}

// Load sets Solution to those of the centres that are members.
func (w *Set) Load(centers []int32) {
	if places := w.Pool.Places(centers); !w.Solution.Is(places) {
		w.Solution.Set(places)
	}
}

// All returns the place of every member.
func (w *Set) All() []int32 { return layout.Sequence(len(w.Lists)) }

// Discard drops lists that have turned out wrong.
func (w *Set) Discard() { w.Pool = nil }

// Fit sets each client's next radius to its third-nearest centre. A rank means the same in
// any dimension, where a multiple of a distance does not.
func (w *Set) Fit(ranks layout.Ranks) {
	w.NextRadius = layout.Temporary[float32](w.workers, len(ranks.First))
	var ratios, count, highest float64
	for j, third := range ranks.Third {
		first, second := ranks.First[j], ranks.Second[j]
		switch {
		case third <= core.MaxLevel:
			w.NextRadius[j] = third
			if second > 0 {
				ratios += float64(min(third/second, 3))
				count++
			}
		case second <= core.MaxLevel:
			w.NextRadius[j] = 4 * second
		case first <= core.MaxLevel:
			w.NextRadius[j] = 16 * first
		}
		highest = max(highest, float64(w.NextRadius[j]))
	}
	w.Growth = float32(min(max((ratios+2)/(count+1), 1.03), 2))
	for j, third := range ranks.Third {
		if third > core.MaxLevel && w.whole.Weight[j] > 0 {
			w.NextRadius[j] = max(w.NextRadius[j], float32(4*highest))
		}
		w.NextRadius[j] = min(w.NextRadius[j], core.MaxLevel)
	}
}

// FitClosely is Fit for a good answer. Its centres are spread more evenly than seeds are, so a
// radius need go only part of the way from the second-nearest centre to the third.
func (w *Set) FitClosely(ranks layout.Ranks) {
	const mix = 0.3
	w.Fit(ranks)
	for j, third := range ranks.Third {
		if third <= core.MaxLevel {
			w.NextRadius[j] = ranks.Second[j] + float32(mix*(third-ranks.Second[j]))
		}
	}
}

// Widen makes a client look at least as far as cost, and then a little further.
func (w *Set) Widen(client int, cost float32) {
	w.NextRadius[client] = max(w.NextRadius[client], min(cost*w.Growth, core.MaxLevel))
}

// Build makes lists for the pool, at the next radii. While they pass the memory allowed it halves the
// pool down to least members, the first needed of which are centres; then it leaves
// out costs that tie with the radius; then it shortens the radius.
func (w *Set) Build(pool *core.Pool, needed, least int) error {
	w.Pool = nil
	w.Radius = layout.Temporary[float32](w.workers, len(w.NextRadius))
	w.Penalty = layout.Temporary[float32](w.workers, len(w.NextRadius))
	for j, next := range w.NextRadius {
		w.Radius[j] = math.Float32frombits(math.Float32bits(next) + 1)
		// Too low a penalty would tempt the search to leave clients unserved.
		w.Penalty[j] = max(w.Radius[j], next*w.Growth)
	}
	for shrink := float32(1); ; {
		w.store.Clear()
		lists, err := w.costs.Near(pool.Members, w.Radius, w.store)
		if err == nil {
			w.Pool, w.Lists, w.Goal = pool, lists, w.whole.On(pool.Members)
			w.Solution.Bind(w.Lists, w.Goal, w.Penalty)
			return nil
		}
		if err != layout.ErrFull {
			return err
		}
		w.Overflowed = true
		if size := len(pool.Members); size > least && (size > 2*needed+32 || shrink < 1) {
			pool.Cut(max(least, (needed+size)/2))
			continue
		}
		for j, next := range w.NextRadius {
			w.Radius[j] = next * shrink
		}
		shrink /= w.Growth
	}
}

// Extend adds lists for the candidates that are not members yet, at the present radii. It
// empties Solution. If they do not fit, it changes nothing and returns layout.ErrFull.
func (w *Set) Extend(candidates []int32) error {
	fresh := slices.DeleteFunc(slices.Clone(candidates), w.Pool.Has)
	// Only Build may complete the pool: lists of some candidates can rest on a guess, and no bound may.
	if len(fresh) == 0 || len(w.Pool.Members)+len(fresh) == w.Pool.Candidates() {
		return nil
	}
	lists, err := w.costs.Near(fresh, w.Radius, w.store)
	if err != nil {
		return err
	}
	w.Pool.Add(fresh...)
	w.Lists = append(w.Lists, lists...)
	w.Goal = w.whole.On(w.Pool.Members)
	w.Solution.Bind(w.Lists, w.Goal, w.Penalty)
	return nil
}

// ListsOf returns the candidates' lists, or nil unless it has them all.
func (w *Set) ListsOf(candidates []int32) []kernels.List {
	if w == nil || w.Pool == nil {
		return nil
	}
	if places := w.Pool.Places(candidates); len(places) == len(candidates) {
		return pick.At(w.Lists, places)
	}
	return nil
}

// Ceiling returns the most that a list can hold for a pair whose true cost is at most this.
func (w *Set) Ceiling(cost float64) float32 {
	return float32(math.Ldexp(cost, -w.costs.Exponent())*(1+2*layout.CostError)) + 0x1p-126
}

// HoldsBids reports whether the lists hold every candidate's every bid at some levels.
func (w *Set) HoldsBids(level []float32) bool {
	if w.Pool == nil || !w.Pool.Complete() {
		return false
	}
	for j, l := range level {
		if l > w.Radius[j] {
			return false
		}
	}
	return true
}

// Price is Costs.Price without a pass, for levels whose bids the set holds.
func (w *Set) Price(level []float32, sums []float64) {
	const size = 256
	w.workers.Run(team.Parts(len(w.Lists), size), func(_, task int) {
		from, to := team.Part(len(w.Lists), size, task)
		for at := from; at < to; at++ {
			sums[w.Pool.Members[at]] = core.BidSum(w.Lists[at], level, w.Goal.Weight)
		}
	})
}
