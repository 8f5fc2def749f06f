package solver

import (
	"math"
	"time"

	"github.com/dualfit/dualfit/internal/machine/team"
)

// An Algorithm is a method of solving.
type Algorithm int

// The algorithms, in the order of the public ones.
const (
	Auto Algorithm = iota
	Greedy
	LocalSearch
	Bicriteria
	Stable
	Paper
)

// run solves the task by its algorithm. Those of the paper's theorems find centres alone,
// so the default solve runs first, for their bound. Its centres stand in only if they cost
// nothing, or if the algorithm ends with no answer of finite cost, or is stopped with a worse one.
func (t Task) run() (Answer, time.Duration, error) {
	if t.Algorithm <= Greedy {
		return t.solve()
	}
	prover := t
	prover.Algorithm, prover.Progress = Auto, nil
	proven, build, err := prover.solve()
	if t.Algorithm == Paper {
		proven.Branch = "auto"
	}
	if err != nil || proven.Cost == 0 || proven.Stop == Interrupted {
		return proven, build, err
	}
	answer, err := t.followTheorem(proven)
	if err != nil && err != team.ErrStopped {
		return answer, build, err
	}
	if answer.Centers == nil || math.IsInf(answer.Cost, 1) || err != nil && proven.Cost < answer.Cost {
		answer = proven
	}
	answer.Dual, answer.Bound, answer.Stop, answer.ShortOfMemory = proven.Dual, proven.Bound, Spent, proven.ShortOfMemory
	if len(answer.Centers) <= t.K || t.K == 0 {
		answer.Bound = min(answer.Bound, answer.Cost)
	}
	if err != nil {
		answer.Stop = Interrupted
	} else if answer.Cost <= answer.Bound*(1+closed) {
		answer.Stop = Optimal
	}
	if t.Progress != nil {
		t.Progress("end", answer.Cost, answer.Bound)
	}
	return answer, build, nil
}

// followTheorem returns an answer with no bound. If it is stopped, that may have no centres.
func (t *Task) followTheorem(proven Answer) (Answer, error) {
	if t.Algorithm == Bicriteria {
		b, err := t.newBicriteria(proven)
		if err != nil {
			return Answer{}, err
		}
		return b.answer()
	}
	s, err := t.searchBeside(proven)
	if err != nil {
		return Answer{}, err
	}
	switch t.Algorithm {
	case LocalSearch:
		err = s.localSearch()
	case Stable:
		err = s.stable(t.plan().trials)
	default:
		return s.paper(proven)
	}
	return s.bestAnswer(err)
}

// searchBeside returns a new search, at the scale of an answer and with its bound to report.
func (t *Task) searchBeside(proven Answer) (*search, error) {
	costs, spare, err := t.layOut(comfort(t.fittingExponent(proven)))
	if err != nil {
		return nil, err
	}
	s := newSearch(t, costs, spare)
	s.proof.bound = math.Ldexp(proven.Bound, -s.unit)
	return s, nil
}

// bestAnswer returns the best centres so far, if any, and passes on the error that ended the search.
func (s *search) bestAnswer(ended error) (Answer, error) {
	if s.best == nil {
		return Answer{}, ended
	}
	answer, err := s.answerFor(s.complete(s.best), nil)
	if err != nil {
		return answer, err
	}
	return answer, ended
}
