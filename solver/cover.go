package solver

import (
	"fmt"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
)

// An UnservedError names a client that the best centres found do not reach.
type UnservedError struct {
	Client int
	// Proven says that no choice of centres reaches every client.
	Proven bool
	// Alone says that no candidate at all reaches this one.
	Alone bool
	// Stopped says that the search for other centres was interrupted.
	Stopped bool
	K       int
}

func (e *UnservedError) Error() string {
	switch {
	case e.Alone:
		return fmt.Sprintf("client %d cannot be served: it is unreachable from every candidate", e.Client)
	case e.Proven:
		return fmt.Sprintf("with k = %d some client is always unreachable; client %d cannot be served with the rest", e.K, e.Client)
	case e.Stopped:
		return fmt.Sprintf("the time limit or a cancellation came before any centres found reached client %d", e.Client)
	}
	return fmt.Sprintf("client %d is unreachable from the best centres found, though an answer may exist", e.Client)
}

// cover finds centres that reach every client. That is the same problem with cost 0
// for a reachable pair and 1 for the others, and there a positive bound proves that
// no such centres exist.
func cover(t *model.Task, failed model.Answer) ([]int32, error) {
	reaching := core.NewPool(t.Input.Candidates)
	reaching.Add(failed.Centers...)
	for j := range t.Input.Clients {
		i := 0
		for ; t.Weight(j) > 0 && !t.Reaches(j, i); i++ {
			if i == t.Input.Candidates-1 {
				return nil, &UnservedError{Client: j, Proven: true, Alone: true}
			}
		}
		reaching.Add(int32(i))
	}
	if t.K == 0 {
		return reaching.Members, nil
	}
	zeroOne := *t
	zeroOne.Input = &layout.Input{Clients: t.Input.Clients, Candidates: t.Input.Candidates, Value: func(j, i int) float64 {
		if t.Weight(j) == 0 || t.Reaches(j, i) {
			return 0
		}
		return 1
	}}
	zeroOne.Cache = new(model.Cache)
	zeroOne.Rule = layout.NewRule(false, layout.RoundNone, false)
	zeroOne.Weights = nil
	zeroOne.Start = failed.Centers
	zeroOne.Progress = nil
	zeroOne.Algorithm, zeroOne.Effort = model.Auto, model.Thorough
	zeroOne.Gap = 1e9 // any positive bound will do
	answer, _, err := searchAndProve(zeroOne)
	if err != nil || answer.Cost == 0 {
		return answer.Centers, err
	}
	j := 0
	for zeroOne.Cost(j, answer.Centers[answer.Labels[j]]) == 0 {
		j++
	}
	return nil, &UnservedError{Client: j, K: t.K, Stopped: answer.Stop == model.Interrupted, Proven: answer.Bound > 0 || isTiny(&zeroOne) && answer.Stop != model.Interrupted}
}
