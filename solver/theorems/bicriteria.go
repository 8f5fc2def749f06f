package theorems

import (
	"math"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/core/paper"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/label"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/storage"
	"github.com/dualfit/dualfit/solver/workset"
)

// A bicriteria search is Theorem 2, on Lemma 4's integer costs where they fit.
type bicriteria struct {
	original    *model.Task
	inst        *model.Instance // of the reduced task
	phases      paper.Phases
	openingCost float64 // where the last walk ended, and the next begins
	// span is the most that the last time of a run can be over its first.
	span float64
	// lists hold every cost below radius. They spare most runs their passes over the matrix.
	lists  layout.Lists
	radius []float32
	store  *layout.Store
	full   bool // longer lists do not fit
}

// newBicriteria keeps its lists in store, or in one of its own if that is nil.
func newBicriteria(t *model.Task, proven model.Answer, store *layout.Store) (*bicriteria, error) {
	b := &bicriteria{original: t, store: store, phases: paper.Phases{Greedy: t.Greedy, Epsilon: t.Epsilon}, span: 0x1p250}
	weight, lightest := 0.0, math.Inf(1)
	for j := range t.Input.Clients {
		if w := t.Weight(j); w > 0 {
			weight, lightest = weight+w, min(lightest, w)
		}
	}
	reduced := *t
	reduced.Progress = nil
	r, fits := paper.NewReduction(t.Squared(), t.Epsilon, proven.Bound, (t.Greedy.Factor+t.Epsilon)*proven.Cost, weight, lightest)
	if fits && !t.Rule.Rounds() {
		reduced.Input, reduced.Rule = r.Apply(t.Input, t.Rule)
		reduced.InPlace, reduced.Cache = layout.Borrowable(t.Input, t.Rule), new(model.Cache)
		if !reduced.InPlace && storage.TilesFit(t) { // the original's may be there too
			reduced.Memory -= int64(layout.TileBytes(t.Input))
		}
		proven.Cost /= costOf(t, r.Unit)
		b.span = costOf(t, r.Cap) * (weight / lightest)
	}
	inst, err := storage.LayOut(&reduced, storage.FittingExponent(&reduced, proven.Cost))
	if err != nil {
		return nil, err
	}
	b.inst = inst
	if store == nil {
		b.store = workset.NewStore(inst)
	}
	b.openingCost = search.GuessOpeningCost(t, math.Ldexp(proven.Cost, -inst.Unit))
	b.radius = make([]float32, t.Input.Clients)
	return b, nil
}

func costOf(t *model.Task, distance float64) float64 {
	if t.Squared() {
		return distance * distance
	}
	return distance
}

// mostExtra is the theorem's Δ.
func (b *bicriteria) mostExtra() int64 { return 3 * (b.phases.PhaseOf(b.span) + 1) }

// centers returns the fixed centres, paid ones up to k, and the originals of the free copies.
func (b *bicriteria) centers(k int) ([]int32, error) {
	t := b.inst.Task
	pool := core.NewPool(t.Input.Candidates)
	pool.Add(t.Fixed...)
	if k == len(t.Fixed) {
		return pool.Members, nil
	}
	schedule, err := paper.Walk{Paid: k - len(t.Fixed), Complete: b.run}.Run(b.openingCost)
	if err != nil || schedule.Paid() > k-len(t.Fixed) { // unreachable pairs need more
		return nil, err
	}
	for _, o := range schedule.Openings {
		if o.Offset < layout.Infinity {
			pool.Add(o.Candidate)
		}
	}
	b.openingCost = schedule.OpeningCost
	return pool.Members, nil
}

func (b *bicriteria) answer() (model.Answer, error) {
	centers, err := b.centers(b.original.K)
	if centers == nil {
		return model.Answer{}, err
	}
	if len(centers) < b.original.K {
		centers = b.original.Complete(centers)
	}
	answer, err := label.Clients(b.original, centers, nil)
	answer.Integers = b.inst.Costs.Whole()
	return answer, err
}

// run is paper.Phases.Complete. A run on the lists stands if no α passed its client's
// radius, for then it equals the run on the whole matrix.
func (b *bicriteria) run(s paper.Schedule, from, through int64) (paper.Schedule, error) {
	workers := b.inst.Task.Machine.Team
	runOn := func(columns layout.Columns) (paper.Schedule, []float64) {
		done, stops := b.phases.Complete(workers, columns, b.inst.Task.Input.Candidates, b.inst.Goal, s, from, through)
		end := b.phases.Time(through + 1)
		for j := range stops {
			stops[j] = min(stops[j], end)
		}
		return done, stops
	}
	if b.lists != nil {
		done, stops := runOn(b.lists)
		if workers.Stopped() {
			return s, team.ErrStopped
		}
		if b.covers(stops) {
			return done, nil
		}
	}
	done, stops := runOn(b.inst.Costs)
	if workers.Stopped() {
		return s, team.ErrStopped
	}
	return done, b.lengthen(stops)
}

func (b *bicriteria) covers(stops []float64) bool {
	for j, stop := range stops {
		if stop >= float64(b.radius[j]) && b.inst.Goal.Weight[j] > 0 {
			return false
		}
	}
	return true
}

// lengthen makes lists that cover runs like one with these stops.
func (b *bicriteria) lengthen(stops []float64) error {
	if b.full {
		return nil
	}
	const margin = 2
	for j, stop := range stops {
		if b.inst.Goal.Weight[j] > 0 {
			b.radius[j] = max(b.radius[j], float32(margin*stop), math.SmallestNonzeroFloat32)
		}
	}
	b.store.Clear()
	lists, err := b.inst.Costs.Near(layout.Sequence(b.inst.Task.Input.Candidates), b.radius, b.store)
	if err == layout.ErrFull {
		b.lists = nil
		b.full = true
		return nil
	}
	b.lists = lists
	return err
}
