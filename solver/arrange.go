package solver

import (
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout/points"
)

// leastArrangedCells is the size of a matrix that lies in cache in any order.
const leastArrangedCells = 1 << 18

// An arranged task stands for one on points, with copies merged into weights and
// neighbours side by side.
type arranged struct {
	Task
	original *Task
	places   *points.Arrangement
	// names holds the caller's number of each candidate.
	names []int32
}

// arrange returns nil where it would gain nothing.
func (t *Task) arrange() *arranged {
	const heaviest = 1e290 // sums of such weights stay finite
	if points.Of(t.Input) == nil || t.cells() <= leastArrangedCells || t.Algorithm == Greedy && t.tilesFit() ||
		t.Weights != nil && slices.Max(t.Weights) > heaviest {
		return nil
	}
	liberty := points.MergeCandidates
	if t.Algorithm == Greedy { // its ties go to the lowest number
		liberty = points.KeepCandidates
	}
	places := t.Cache.Points.Arrange(t.Machine, t.Input, liberty)
	if !t.canMerge(places.Candidates) {
		places = t.Cache.Points.Arrange(t.Machine, t.Input, points.OrderCandidates)
	}
	a := &arranged{Task: *t, original: t, places: places}
	a.Input = places.Input
	a.placeClients(places.Clients)
	a.placeCandidates(places.Candidates)
	return a
}

// canMerge reports whether the task has no use for two copies of one candidate.
func (t *Task) canMerge(candidates points.Placement) bool {
	fixed := core.NewPool(len(candidates.First))
	fixed.Add(pick.At(candidates.Place, t.Fixed)...)
	for i, price := range t.Opening {
		if price != t.Opening[candidates.First[candidates.Place[i]]] {
			return false
		}
	}
	return t.K <= len(candidates.First) && len(fixed.Members) == len(t.Fixed)
}

func (a *arranged) placeClients(clients points.Placement) {
	if a.Weights == nil && !clients.Merged() {
		return
	}
	a.fractional = slices.ContainsFunc(a.Weights, hasFraction)
	sums := make([]sum, len(clients.First))
	for j, place := range clients.Place {
		sums[place].add(a.original.weight(j))
	}
	a.Weights = make([]float64, len(sums))
	for place := range sums {
		a.Weights[place] = sums[place].value()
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
			a.copies = append(a.copies, place)
		}
	}
	given := core.NewPool(len(a.names))
	given.Add(pick.At(candidates.Place, slices.Concat(t.Fixed, t.Start))...)
	a.Fixed, a.Start = slices.Clip(given.Members[:len(t.Fixed)]), given.Members[len(t.Fixed):]
	a.Opening = pick.At(t.Opening, a.names)
}

// restore returns an answer in the caller's numbers.
func (a *arranged) restore(found Answer) Answer {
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
	// As in answerFor, a client prefers itself.
	for label, i := range answer.Centers {
		if j := int(i); j < len(places) && t.cost(j, i) == t.cost(j, answer.Centers[answer.Labels[j]]) {
			answer.Labels[j] = label
		}
	}
	if answer.Dual = pick.At(found.Dual, places); found.Alpha != nil {
		answer.Alpha, answer.Opened = pick.At(found.Alpha, places), pick.At(a.names, found.Opened)
	}
	return answer
}
