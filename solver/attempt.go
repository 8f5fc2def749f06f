package solver

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/auto"
	"github.com/dualfit/dualfit/solver/draft"
	"github.com/dualfit/dualfit/solver/label"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/proof"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/storage"
	"github.com/dualfit/dualfit/solver/workset"
)

// attempt solves an instance at its one scale: it searches, labels the clients and proves a bound.
func attempt(inst *model.Instance) (model.Answer, error) {
	t := inst.Task
	set, best := workset.New(inst, workset.NewStore(inst)), search.NewBest(inst)
	layout.OverlookSkew(inst.Costs, harmlessSkew(t))
	stop, greedy, err := runSearch(inst, set, best)
	if err != nil {
		return model.Answer{}, err
	}
	answer, err := label.Clients(t, best.Centers, set)
	if err != nil {
		return answer, err
	}
	// With a client unserved there is no bound yet. The caller covers it and tries again.
	if t.Algorithm == model.Auto && stop != model.Interrupted && label.Unserved(t, answer) < 0 {
		answer = bestOfRivals(inst, set, best, answer)
	}
	if err := prove(inst, best, &answer); err != nil {
		return answer, err
	}
	answer.Stop = provenStop(t, &answer, stop)
	missedGap := answer.Stop == model.Stalled || answer.Stop == model.Spent
	answer.ShortOfMemory = missedGap && set.Overflowed && inst.ListBytes < storage.MostListBytes(t)
	for j, alpha := range greedy.Alpha {
		greedy.Alpha[j] = math.Ldexp(alpha, inst.Costs.Exponent())
	}
	answer.Alpha, answer.Opened = greedy.Alpha, greedy.Opened
	return answer, nil
}

// runSearch leaves a valid answer in best, even if it is interrupted. The outcome is empty
// unless the algorithm is the greedy.
func runSearch(inst *model.Instance, set *workset.Set, best *search.Best) (stop model.Stop, greedy core.Outcome, err error) {
	t := inst.Task
	random := t.NewRandom()
	for {
		stop = model.Spent
		switch {
		case t.Algorithm == model.Greedy:
			greedy, err = search.Greedy(inst, set, best, random)
		case t.Effort == model.Draft:
			err = draft.Search(inst, set, best, random)
		default:
			stop, err = auto.Search(inst, set, best, random)
		}
		if err == nil && t.Effort != model.Draft { // a draft checks only the values that it reads
			err = inst.Costs.Check()
		}
		if err == team.ErrStopped {
			stop = model.Interrupted
		} else if err != nil {
			return stop, greedy, err
		}
		if best.Centers == nil {
			best.Centers = t.Start
		}
		best.Centers = t.Complete(best.Centers)
		if inst.Costs.Confirm(best.Centers) {
			return stop, greedy, nil
		}
		// The costs wrongly guessed that the matrix is symmetric. They guess no more, so
		// a second search is the last.
		set.Discard()
		if stop == model.Interrupted || guessWasHarmless(inst, set, best) {
			return stop, greedy, nil
		}
		best.Centers, best.Cost = nil, math.Inf(1)
	}
}

// bestOfRivals compares the answer in float64 with the start, with the search's
// milestone, and with every answer of a tiny problem.
func bestOfRivals(inst *model.Instance, set *workset.Set, best *search.Best, answer model.Answer) model.Answer {
	t := inst.Task
	var rivals [][]int32
	if len(t.Start) > 0 && t.Effort != model.Draft { // a draft's is its sample's answer, and not the caller's
		rivals = append(rivals, t.Complete(t.Start))
	}
	nearTie := 1e-5 // far more than float32 can lose
	if best.WasMisled {
		nearTie += 10 * harmlessSkew(t)
	}
	if kept := best.Milestone; kept != nil && math.Ldexp(kept.Cost, inst.Unit) <= answer.Cost*(1+nearTie) && !slices.Equal(kept.Centers, best.Centers) {
		rivals = append(rivals, t.Complete(kept.Centers))
	}
	if isTiny(t) {
		rivals = append(rivals, t.Complete(tryAll(t)))
	}
	for _, centers := range rivals {
		if !inst.Costs.Confirm(centers) {
			set.Discard()
		}
		if best.WasMisled {
			_ = listCenters(set, centers) // without lists, labelling is only slower
		}
		if rival, err := label.Clients(t, centers, set); err == nil && rival.Cost < answer.Cost {
			answer = rival
		}
	}
	return answer
}

// prove gives the answer the better bound of the search's end and of its milestone.
func prove(inst *model.Instance, best *search.Best, answer *model.Answer) error {
	proven := proof.Prove(inst, best.Dual, answer.Cost)
	mostGain := 1.001 + 2*inst.Shortfall // from pricing again in float64
	kept := best.Milestone
	if kept != nil && kept.Dual.Bound < best.Dual.Bound && math.Ldexp(kept.Dual.Bound, inst.Unit)*mostGain > proven.Bound {
		if other := proof.Prove(inst, kept.Dual, answer.Cost); other.Bound > proven.Bound {
			proven = other
		}
	}
	answer.Dual, answer.Bound = proven.Dual, proven.Bound
	if inst.Task.Branches {
		answer.Bids = slices.Clone(proven.Bids)
	}
	return answer.LowerToCost()
}

// provenStop corrects the search's reason for stopping by what the final bound proves.
func provenStop(t *model.Task, answer *model.Answer, stop model.Stop) model.Stop {
	switch {
	case stop == model.Interrupted:
		return model.Interrupted
	case answer.Within(model.ClosedGap):
		return model.Optimal
	case t.Algorithm == model.Auto && answer.Within(t.Plan().Gap):
		return model.GapMet
	case stop == model.GapMet: // the allowances for float32 took the last of the margin
		return model.Stalled
	}
	return stop
}
