package solver

import (
	"math"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/core/paper"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
)

// A bicriteria search is Theorem 2, on Lemma 4's integer costs where they fit.
type bicriteria struct {
	*search
	original *Task
	phases   core.Phases
	price    float64 // the last one that served
	// span is the most that the last time of a run can be over its first.
	span float64
	// lists hold every cost below radius. They spare most runs their passes over the matrix.
	lists  layout.Lists
	radius []float32
	full   bool // longer lists do not fit
}

func (t *Task) newBicriteria(proven Answer) (*bicriteria, error) {
	b := &bicriteria{original: t, phases: core.Phases{Greedy: t.Greedy, Epsilon: t.Epsilon}, span: 0x1p250}
	weight, lightest := 0.0, math.Inf(1)
	for j := range t.Input.Clients {
		if w := t.weight(j); w > 0 {
			weight, lightest = weight+w, min(lightest, w)
		}
	}
	reduced := *t
	reduced.Progress = nil
	r, fits := paper.NewReduction(t.squared(), t.Epsilon, proven.Bound, (t.Greedy.Factor+t.Epsilon)*proven.Cost, weight, lightest)
	if fits && !t.Rule.Rounds() {
		reduced.Input, reduced.Rule = r.Apply(t.Input, t.Rule)
		reduced.inPlace, reduced.Cache = layout.Borrowable(t.Input, t.Rule), new(Cache)
		if !reduced.inPlace && t.tilesFit() { // the original's may be there too
			reduced.Memory -= int64(layout.TileBytes(t.Input))
		}
		proven.Cost, b.span = proven.Cost/t.costOf(r.Unit), t.costOf(r.Cap)*(weight/lightest)
	}
	var err error
	if b.search, err = reduced.searchBeside(proven); err != nil {
		return nil, err
	}
	b.bestCost = math.Ldexp(proven.Cost, -b.unit)
	b.price, b.radius = b.firstPrice(), make([]float32, t.Input.Clients)
	return b, nil
}

// squared reports whether costs are squared distances.
func (t *Task) squared() bool { return t.Greedy == core.ForSquares() }

func (t *Task) costOf(distance float64) float64 {
	if t.squared() {
		return distance * distance
	}
	return distance
}

// mostExtra is the theorem's Δ.
func (b *bicriteria) mostExtra() int64 { return 3 * (b.phases.PhaseOf(b.span) + 1) }

// centers returns the fixed centres, paid ones up to k, and the originals of the free copies.
func (b *bicriteria) centers(k int) ([]int32, error) {
	pool := b.newPool()
	if k == len(b.Fixed) {
		return pool.Members, nil
	}
	schedule, err := core.Walk{Paid: k - len(b.Fixed), Complete: b.run}.Run(b.price)
	if err != nil || schedule.Paid() > k-len(b.Fixed) { // unreachable pairs need more
		return nil, err
	}
	for _, o := range schedule.Openings {
		if o.Offset < layout.Infinity {
			pool.Add(o.Candidate)
		}
	}
	b.price = schedule.Price
	return pool.Members, nil
}

func (b *bicriteria) answer() (Answer, error) {
	centers, err := b.centers(b.K)
	if centers == nil {
		return Answer{}, err
	}
	if len(centers) < b.K {
		centers = b.complete(centers)
	}
	answer, err := b.original.answerFor(centers, nil)
	answer.Integers = b.costs.Whole()
	return answer, err
}

// run is core.Phases.Complete. A run on the lists stands if no α passed its client's
// radius, for then it equals the run on the whole matrix.
func (b *bicriteria) run(s core.Schedule, from, through int64) (core.Schedule, error) {
	runOn := func(columns layout.Columns) (core.Schedule, []float64) {
		done, stops := b.phases.Complete(b.Machine.Team, columns, b.Input.Candidates, b.goal, s, from, through)
		end := b.phases.Time(through + 1)
		for j := range stops {
			stops[j] = min(stops[j], end)
		}
		return done, stops
	}
	if b.lists != nil {
		if done, stops := runOn(b.lists); b.Machine.Team.Stopped() {
			return s, team.ErrStopped
		} else if b.covers(stops) {
			return done, nil
		}
	}
	done, stops := runOn(b.costs)
	if b.Machine.Team.Stopped() {
		return s, team.ErrStopped
	}
	return done, b.lengthen(stops)
}

func (b *bicriteria) covers(stops []float64) bool {
	for j, stop := range stops {
		if stop >= float64(b.radius[j]) && b.goal.Weight[j] > 0 {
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
	const room = 2
	for j, stop := range stops {
		if b.goal.Weight[j] > 0 {
			b.radius[j] = max(b.radius[j], float32(room*stop), math.SmallestNonzeroFloat32)
		}
	}
	b.set.store.Clear()
	lists, err := b.costs.Near(layout.Sequence(b.Input.Candidates), b.radius, b.set.store)
	if b.lists, b.full = lists, err == layout.ErrFull; b.full {
		b.lists, err = nil, nil
	}
	return err
}
