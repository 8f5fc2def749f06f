package noanswer

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
)

// Cover follows a search whose centres left a client unserved. It returns centres that reach every
// client, whatever the task's limits, or an *Error. That is the same problem with cost 0 for a pair
// within reach and 1 for the others, and there a positive bound proves that no such centres exist.
func Cover(t *model.Task, failed []int32, unserved int, solve Solver) ([]int32, error) {
	plain := *t
	plain.Limits = model.Limits{}
	fitting, _, err := firstFitting(&plain)
	switch {
	case err != nil:
		return nil, uncovered(t, unserved, nil)
	case slices.Contains(fitting, -1):
		return nil, cmp.Or(Alone(&plain), error(uncovered(t, unserved, nil)))
	case t.K == 0:
		reaching := core.NewPool(t.Input.Candidates)
		reaching.Add(slices.Concat(failed, fitting)...)
		return reaching.Members, nil
	}
	zeroOne := covering(&plain, 1)
	zeroOne.Start, zeroOne.Effort = failed, model.Thorough
	zeroOne.Gap = 1e9 // any positive bound will do
	answer, err := solve(zeroOne)
	if err != nil || answer.Cost == 0 {
		return answer.Centers, err
	}
	j := 0
	for !plain.Counts(j) || zeroOne.Cost(j, answer.Centers[answer.Labels[j]]) == 0 {
		j++
	}
	if answer.Bound > 0 {
		for client := range answer.Dual { // without a weight a level is arbitrary, and a demand would make it count
			answer.Dual[client] *= zeroOne.Weight(client)
		}
		return nil, uncovered(t, j, &Certificate{Kind: Levels, Levels: answer.Dual})
	}
	return nil, uncovered(t, j, nil)
}

// CoverExactly follows a Cover that proved nothing. It finds the fewest centres that reach every
// client: they cost 1 to open, and serve for nothing. It returns a start for the task, or an *Error.
func CoverExactly(t *model.Task, unserved int, solve Solver) ([]int32, error) {
	plain := *t
	plain.Limits = model.Limits{}
	fewest := covering(&plain, math.Inf(1))
	fewest.K, fewest.Opening = 0, layout.Filled(t.Input.Candidates, 1.0)
	fewest.Effort, fewest.Branches, fewest.Gap = model.Standard, true, 0
	var tree keptTree
	fewest.Proof = &tree
	answer, err := solve(fewest)
	switch {
	case err != nil:
		return nil, err
	case len(answer.Centers) <= t.K:
		return t.Complete(answer.Centers)[len(t.Fixed):], nil
	case answer.Bound > float64(t.K) && !tree.tooLarge:
		return nil, uncovered(t, unserved, &Certificate{Kind: Tree, Tree: tree.records})
	}
	return nil, uncovered(t, unserved, nil)
}

// A keptTree holds a tree, until that grows too large for a result file. It then lets the search
// go on, which may still find centres.
type keptTree struct {
	records  []byte
	tooLarge bool
}

func (k *keptTree) Write(records []byte) (int, error) {
	const mostBytes = 256 << 20
	k.records = append(k.records, records...)
	if k.tooLarge || len(k.records) > mostBytes {
		*k = keptTree{tooLarge: true}
	}
	return len(records), nil
}

// uncovered returns the error for a client that the best centres found do not reach.
func uncovered(t *model.Task, client int, certificate *Certificate) *Error {
	e := &Error{Client: client, Certificate: certificate}
	switch {
	case certificate != nil:
		e.Reason = fmt.Sprintf("with k = %d some client is always unreachable; client %d cannot be served with the rest", t.K, client)
	case t.Machine.Team.Stopped():
		e.Reason = fmt.Sprintf("the time limit or a cancellation came before any centres found reached client %d", client)
	default:
		e.Reason = fmt.Sprintf("client %d is unreachable from the best centres found, though an answer may exist", client)
	}
	return e
}

// Renumbered returns the error of a task whose clients were merged and moved, in the caller's
// numbers. Place is where each of those went.
func (e *Error) Renumbered(t *model.Task, place []int32) *Error {
	client := 0
	for int(place[client]) != e.Client || t.Weight(client) == 0 {
		client++
	}
	if e.Certificate == nil {
		return uncovered(t, client, nil)
	}
	levels := make([]float64, len(place)) // a place weighed 1, so only one of its copies gets the level
	taken := make([]bool, len(place))
	for j, at := range place {
		if !taken[at] && t.Weight(j) > 0 {
			levels[j], taken[at] = e.Certificate.Levels[at], true
		}
	}
	return uncovered(t, client, &Certificate{Kind: Levels, Levels: levels})
}
