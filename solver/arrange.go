package solver

import (
	"errors"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/noanswer"
	"github.com/dualfit/dualfit/solver/storage"
)

// An arranged task stands for one on points, with copies merged into weights and
// neighbours side by side.
type arranged struct {
	task     model.Task
	original *model.Task
	places   *points.Arrangement // nil if the task is the original
	// names holds the caller's number of each candidate.
	names []int32
}

// arrange merges a task's points, and orders them unless unsorted is set. Where that would
// gain nothing, the task stays as it is.
func arrange(t *model.Task, unsorted bool) *arranged {
	const heaviest = 1e290 // sums of such weights stay finite
	a := &arranged{task: *t, original: t}
	if !points.CanArrange(t.Input) || t.Cells() <= storage.CachedCells || t.Algorithm == model.Greedy && storage.TilesFit(t) ||
		t.Weights != nil && slices.Max(t.Weights) > heaviest {
		return a
	}
	style := points.Style{Candidates: points.MergeCandidates, Unsorted: unsorted}
	if t.Algorithm == model.Greedy { // its ties go to the lowest number, so candidates must keep theirs
		style.Candidates = points.KeepCandidates
	}
	a.places = t.Cache.Points.Arrange(t.Machine, t.Input, style)
	if !canMerge(t, a.places.Candidates) {
		style.Candidates = points.OrderCandidates
		a.places = t.Cache.Points.Arrange(t.Machine, t.Input, style)
	}
	a.task.Input = a.places.Input
	a.placeClients(a.places.Clients)
	a.placeCandidates(a.places.Candidates)
	return a
}

// canMerge reports whether the task has no use for two copies of one candidate.
func canMerge(t *model.Task, candidates points.Placement) bool {
	fixed := core.NewPool(len(candidates.First))
	fixed.Add(pick.At(candidates.Place, t.Fixed)...)
	for i, opening := range t.Opening {
		if opening != t.Opening[candidates.First[candidates.Place[i]]] {
			return false
		}
	}
	return t.K <= len(candidates.First) && len(fixed.Members) == len(t.Fixed)
}

func (a *arranged) placeClients(clients points.Placement) {
	if a.task.Weights == nil && !clients.Merged() {
		return
	}
	a.task.FractionalWeights = slices.ContainsFunc(a.task.Weights, model.HasFraction)
	sums := make([]model.Sum, len(clients.First))
	for j, place := range clients.Place {
		sums[place].Add(a.original.Weight(j))
	}
	a.task.Weights = make([]float64, len(sums))
	for place := range sums {
		a.task.Weights[place] = sums[place].Value()
	}
}

func (a *arranged) placeCandidates(candidates points.Placement) {
	t := a.original
	a.names = slices.Clone(candidates.First)
	for _, i := range slices.Concat(t.Start, t.Fixed) {
		a.names[candidates.Place[i]] = i
	}
	for i, place := range candidates.Place {
		if a.names[place] != int32(i) {
			a.task.Copies = append(a.task.Copies, place)
		}
	}
	given := core.NewPool(len(a.names))
	given.Add(pick.At(candidates.Place, slices.Concat(t.Fixed, t.Start))...)
	a.task.Fixed, a.task.Start = slices.Clip(given.Members[:len(t.Fixed)]), given.Members[len(t.Fixed):]
	a.task.Opening = pick.At(t.Opening, a.names)
}

// restore returns an answer, or the reason why there is none, in the caller's numbers.
func (a *arranged) restore(found model.Answer, err error) (model.Answer, error) {
	if failure, ok := errors.AsType[*noanswer.Error](err); ok && a.places != nil {
		return found, failure.Renumbered(a.original, a.places.Clients.Place)
	}
	if err != nil || a.places == nil {
		return found, err
	}
	t, places, answer := a.original, a.places.Clients.Place, found
	named := pick.At(a.names, found.Centers)
	answer.Centers = slices.Sorted(slices.Values(named))
	labels := make([]int, len(named))
	for at, i := range named {
		labels[at], _ = slices.BinarySearch(answer.Centers, i)
	}
	answer.Labels = make([]int, len(places))
	for j, place := range places {
		answer.Labels[j] = labels[found.Labels[place]]
	}
	// As in label.Clients, a client prefers itself.
	for label, i := range answer.Centers {
		if j := int(i); j < len(places) && t.Cost(j, i) == t.Cost(j, answer.Centers[answer.Labels[j]]) {
			answer.Labels[j] = label
		}
	}
	answer.Dual = pick.At(found.Dual, places)
	answer.Bids = pick.At(found.Bids, a.places.Candidates.Place)
	if found.Alpha != nil {
		answer.Alpha, answer.Opened = pick.At(found.Alpha, places), pick.At(a.names, found.Opened)
	}
	return answer, nil
}
