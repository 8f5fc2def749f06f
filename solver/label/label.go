// Package label turns centres into an answer: each client's label and the true cost.
//
// It is an implementation detail of package dualfit and may change.
package label

import (
	"context"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/storage"
	"github.com/dualfit/dualfit/solver/workset"
)

// Clients labels the clients and sums the cost, from the input in float64. The
// working set, which may be nil, narrows each client's choice to those that
// tie in float32. The answer has no bound yet.
func Clients(t *model.Task, centers []int32, set *workset.Set) (model.Answer, error) {
	a := model.Answer{Centers: slices.Sorted(slices.Values(centers)), Dual: make([]float64, t.Input.Clients)}
	var nearest []float64
	a.Labels, nearest = Nearest(t, a.Centers, set)
	var cost model.Sum
	for j, c := range nearest {
		if !(c >= 0) { // an interrupted solve has not checked every value
			return a, &layout.BadValue{Client: j, Candidate: int(a.Centers[a.Labels[j]]), Value: t.Input.Value(j, int(a.Centers[a.Labels[j]]))}
		}
		if w := t.Weight(j); w > 0 {
			cost.Add(float64(w * c))
		}
	}
	if t.K == 0 {
		for _, i := range a.Centers {
			cost.Add(t.Opening[i])
		}
	}
	a.Cost = cost.Value()
	return a, nil
}

// Nearest returns each client's label and cost.
func Nearest(t *model.Task, centers []int32, set *workset.Set) (labels []int, costs []float64) {
	if packed := products.Of(t.Input); packed != nil {
		if labels, costs = byLowerLimits(t, centers, set); labels != nil {
			return labels, costs
		}
		return byProducts(t, packed, centers)
	}
	return byLists(t, centers, set)
}

// unstoppable returns the task's machine with a team that nothing stops, which the caller closes.
// An interrupted solve must still label its clients.
func unstoppable(t *model.Task) layout.Machine {
	return layout.Machine{Kernels: t.Machine.Kernels, Team: team.New(context.Background(), t.Machine.Team.Size())}
}

// byProducts returns each client's label and cost, without lists.
func byProducts(t *model.Task, packed *products.Packed, centers []int32) (labels []int, nearest []float64) {
	machine := unstoppable(t)
	defer machine.Team.Close()
	labels, nearest, _ = packed.Nearest(machine, centers, true) // only a stopped team fails it
	for j, value := range nearest {
		nearest[j] = t.Rule.Cost(value)
	}
	return labels, nearest
}

// byLists returns each client's label and cost. It measures the centres that tie in the lists.
func byLists(t *model.Task, centers []int32, set *workset.Set) (labels []int, nearest []float64) {
	n := t.Input.Clients
	labels = make([]int, n)
	nearest = layout.Fill(layout.Temporary[float64](t.Machine.Team, n), math.Inf(1))
	consider := func(j, label int, cost float64) {
		// Of equally near centres a client prefers itself, so that no cluster is empty.
		if cost < nearest[j] || cost == nearest[j] && int(centers[label]) == j || !(cost >= 0) {
			nearest[j], labels[j] = cost, label
		}
	}
	lists := set.ListsOf(centers)
	if lists == nil {
		lists = nearestLists(t, centers)
	}
	listed := workset.CheapestEntries(t.Machine, lists, n)
	const size = 256
	t.Machine.Team.Run(team.Parts(n, size), func(_, task int) {
		from, to := team.Part(n, size, task)
		var unlisted []int32
		for j := from; j < to; j++ {
			if listed[j] == workset.Unlisted {
				unlisted = append(unlisted, int32(j))
				continue
			}
			labels[j] = listed[j].List()
			consider(j, labels[j], t.Cost(j, centers[labels[j]]))
		}
		var least [size]float64 // a greater value costs no less, so most need no cost
		layout.Fill(least[:], math.Inf(1))
		t.Input.EachValue(t.Machine.Kernels, unlisted, centers, func(j int32, label int, value float64) {
			if at := int(j) - from; !(value > least[at]) || centers[label] == j {
				least[at] = min(least[at], value)
				consider(int(j), label, t.Rule.Cost(value))
			}
		})
	})
	for label, list := range lists {
		for at, j := range list.Clients {
			if entry := workset.NewEntry(list.Costs[at], label); entry != listed[j] && entry.Ties(listed[j]) {
				consider(int(j), label, t.Cost(int(j), centers[label]))
			}
		}
	}
	return labels, nearest
}

// nearestLists returns lists that hold each client's nearest centres, where the kernels
// find those faster than a plain loop would, or else nil. Nothing stops it.
func nearestLists(t *model.Task, centers []int32) []kernels.List {
	const fewPairs, tiesPerClient = 1 << 22, 4
	n := t.Input.Clients
	if points.Of(t.Input) == nil || len(centers) < fewPairs/n {
		return nil
	}
	machine := unstoppable(t)
	defer machine.Team.Close()
	costs := t.Cache.Points.Balls(machine, points.Of(t.Input)).View(machine, t.Rule, storage.SampledExponent(t))
	radius := make([]float32, n)
	if costs.Serve(layout.Sequence(n), centers, radius) != nil {
		return nil
	}
	for j, cost := range radius {
		radius[j] = math.Nextafter32(cost, layout.Infinity)
	}
	lists, err := costs.Near(centers, radius, layout.NewStore(machine.Team.Size(), tiesPerClient*n))
	if err != nil {
		return nil
	}
	return lists
}

// Unserved returns a client that counts and that no centre reaches, or -1.
func Unserved(t *model.Task, a model.Answer) int {
	if !math.IsInf(a.Cost, 1) {
		return -1
	}
	for j := range a.Labels {
		if t.Weight(j) > 0 && !slices.ContainsFunc(a.Centers, func(i int32) bool { return t.Reaches(j, int(i)) }) {
			return j
		}
	}
	return -1
}
