package paper

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
)

// Phases is the greedy of Theorem 2, in which time takes only the values θ = (1+ε²)^phase.
//
// Costs are shrunk by a factor 1−δ, with δ = ε/γ, so that no jump in time lets clients
// who are further than εθ overpay a candidate. Nearer ones may raise α to the next θ to
// pay for it. Once it opens they bid from their new cost, so the raised α is not kept.
// Times and opening costs here are divided by 1−δ, which leaves the costs as they are.
type Phases struct {
	core.Greedy
	Epsilon float64
}

// An Opening is a paid centre, or a free copy that serves at a cost plus Offset.
type Opening struct {
	Phase     int64
	Candidate int32
	Free      bool
	Offset    float32
}

// A Schedule is the openings at one opening cost (f), phase by phase. Fixed centres precede them.
type Schedule struct {
	OpeningCost float64
	Openings    []Opening
}

// The phases before and after all others.
const (
	FirstPhase = math.MinInt64 / 2
	LastPhase  = math.MaxInt64 / 2
)

// Paid returns the number of paid openings.
func (s Schedule) Paid() (count int) {
	for _, o := range s.Openings {
		if !o.Free {
			count++
		}
	}
	return count
}

// growth is kept where float64 tells one phase from the next.
func (p Phases) growth() float64 { return 1 + max(float64(p.Epsilon*p.Epsilon), 0x1p-30) }

// Time returns a phase's θ. Repeated squaring rounds alike on every processor.
func (p Phases) Time(phase int64) float64 {
	time := 1.0
	for factor, rest := p.growth(), max(phase, -phase); rest > 0; factor, rest = factor*factor, rest/2 {
		if rest%2 == 1 {
			time *= factor
		}
	}
	if phase < 0 {
		return 1 / time
	}
	return time
}

// PhaseOf returns the first phase whose θ is at least a time, which is held within float64's range.
func (p Phases) PhaseOf(time float64) int64 {
	time = min(max(time, 0x1p-1000), 0x1p1000)
	phase := int64(math.Log(time) / math.Log(p.growth()))
	for p.Time(phase) >= time {
		phase--
	}
	for p.Time(phase) < time {
		phase++
	}
	return phase
}

// Near returns the highest cost at which a client may raise its α at a time.
func (p Phases) Near(time float64) float64 { return p.Epsilon * (1 - p.Epsilon/p.Gamma) * time }

// Complete replays a schedule, and then opens paid-for candidates in the phases from one
// through another, the lowest first. It also returns when each client's α stopped, or
// +Inf: no cost above that had any effect.
func (p Phases) Complete(workers *team.Team, columns layout.Columns, candidates int, goal core.Goal, s Schedule, from, through int64) (Schedule, []float64) {
	goal.Opening = layout.Filled(candidates, s.OpeningCost)
	r := phasedRun{GreedyRun: p.NewRun(columns, goal, nil, workers), phases: p, goal: goal}
	for _, i := range goal.Fixed {
		r.Open(i)
	}
	for _, o := range s.Openings {
		r.replay(o)
	}
	s.Openings = slices.Clone(s.Openings)
	r.Now = p.Time(from)
	waiting := r.FirstEvents(r.payingPhase)
	for len(waiting) > 0 && waiting[0].Key <= p.Time(through) && !workers.Stopped() {
		next := &waiting[0]
		if next.Stamp != len(r.Opened) {
			waiting.Postpone(r.payingPhase(0, next.Candidate, next.Key), len(r.Opened))
			continue
		}
		phase := p.PhaseOf(next.Key)
		if !r.activeAfter(p.Time(phase - 1)) {
			break
		}
		s.Openings = append(s.Openings, Opening{Phase: phase, Candidate: next.Candidate})
		r.replay(s.Openings[len(s.Openings)-1])
		waiting.Drop()
	}
	return s, r.Stop
}

type phasedRun struct {
	*core.GreedyRun
	phases Phases
	goal   core.Goal
	active int // no client before this one is active
}

func (r *phasedRun) replay(o Opening) {
	r.Now = r.phases.Time(o.Phase)
	if o.Free {
		r.ServeFrom(o.Candidate, o.Offset)
	} else {
		r.Open(o.Candidate)
	}
}

// activeAfter reports whether an α that counts grows past a time. If none does, the run is over.
func (r *phasedRun) activeAfter(time float64) bool {
	for r.active < len(r.Stop) && (r.Stop[r.active] <= time || r.goal.Weight[r.active] == 0) {
		r.active++
	}
	return r.active < len(r.Stop)
}

// payingPhase returns the θ of the first phase, from now on, in which a candidate is paid for, or +Inf.
func (r *phasedRun) payingPhase(worker int, candidate int32, guess float64) float64 {
	time := r.OpeningTime(worker, candidate, guess)
	if time <= r.Now || math.IsInf(time, 1) {
		return time
	}
	phase := r.phases.PhaseOf(time)
	before, then := r.phases.Time(phase-1), r.phases.Time(phase)
	near, sum := r.Gamma*r.phases.Near(before), 0.0
	for _, b := range r.Bidders(worker, candidate, then) {
		level := before
		if b.Start <= near {
			level = then
		}
		sum += float64(b.Weight * max(0, min(level, b.End)-b.Start))
	}
	if sum >= r.Factor*r.goal.Opening[candidate] {
		return before
	}
	return then
}
