package solver

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
)

// A Stop is the reason why a search ended.
type Stop int

// The reasons, in the order of the public ones. The caller knows what interrupted.
const (
	Spent Stop = iota
	Optimal
	GapMet
	Stalled
	Interrupted
)

// An Answer is in float64 and in the input's own units.
type Answer struct {
	Centers     []int32 // ascending
	Labels      []int
	Cost, Bound float64
	Dual        []float64
	Stop        Stop
	// ShortOfMemory says that the budget cut the near lists of a search that missed its gap.
	ShortOfMemory bool
	// Alpha and Opened come from the greedy alone.
	Alpha  []float64
	Opened []int32
	// Branch is the winner of Theorem 1, and Integers says that Theorem 2 ran on int32 costs.
	Branch   string
	Integers bool
	// Centroids, one after another, replace Centers where centres are free.
	Centroids []float64
}

// complete returns a valid answer: the fixed centres, the given ones, and any others it takes.
func (t *Task) complete(centers []int32) []int32 {
	pool := core.NewPool(t.Input.Candidates)
	pool.Add(t.Fixed...)
	pool.Add(centers...)
	pool.Fill(max(t.K, 1), rand.New(rand.NewPCG(t.Seed, 2)))
	if t.K > 0 {
		return pool.Members[:t.K]
	}
	return pool.Members
}

// answerFor labels the clients and sums the cost, from the input in float64. The
// working set, if it holds the centres, narrows each client's choice to those that
// tie in float32. The answer has no bound yet.
func (t *Task) answerFor(centers []int32, set *workingSet) (Answer, error) {
	n := t.Input.Clients
	a := Answer{Centers: slices.Sorted(slices.Values(centers)), Labels: make([]int, n), Dual: make([]float64, n)}
	nearest := layout.Filled(n, math.Inf(1))
	consider := func(j, label int) {
		// Of equally near centres a client prefers itself, so that no cluster is empty.
		i := a.Centers[label]
		if cost := t.cost(j, i); cost < nearest[j] || cost == nearest[j] && int(i) == j || !(cost >= 0) {
			nearest[j], a.Labels[j] = cost, label
		}
	}
	lists := set.listsOf(a.Centers)
	if lists == nil {
		lists = t.nearestLists(a.Centers)
	}
	listed := cheapestEntries(lists, n)
	const size = 256
	t.Machine.Team.Run(team.Parts(n, size), func(_, task int) {
		from, to := team.Part(n, size, task)
		for j := from; j < to; j++ {
			if listed[j] != unlisted {
				a.Labels[j] = listed[j].list()
				consider(j, a.Labels[j])
				continue
			}
			for label := range a.Centers {
				consider(j, label)
			}
		}
	})
	for label, list := range lists {
		for at, j := range list.Clients {
			if entry := newEntry(list.Costs[at], label); entry != listed[j] && entry.ties(listed[j]) {
				consider(int(j), label)
			}
		}
	}
	var cost sum
	for j, c := range nearest {
		if !(c >= 0) { // an interrupted solve has not checked every value
			return a, &layout.BadValue{Client: j, Candidate: int(a.Centers[a.Labels[j]]), Value: t.Input.Value(j, int(a.Centers[a.Labels[j]]))}
		}
		if w := t.weight(j); w > 0 {
			cost.add(float64(w * c))
		}
	}
	if t.K == 0 {
		for _, i := range a.Centers {
			cost.add(t.Opening[i])
		}
	}
	a.Cost = cost.value()
	return a, nil
}

// nearestLists returns lists that hold each client's nearest centres, where the kernels
// find those faster than a plain loop would, or else nil. Nothing stops it.
func (t *Task) nearestLists(centers []int32) []kernels.List {
	const fewPairs, tiesPerClient = 1 << 22, 4
	n := t.Input.Clients
	if points.Of(t.Input) == nil || len(centers) < fewPairs/n {
		return nil
	}
	machine := layout.Machine{Kernels: t.Machine.Kernels, Team: team.New(context.Background(), t.Machine.Team.Size())}
	defer machine.Team.Close()
	costs, radius := t.Cache.Points.Balls(machine, points.Of(t.Input)).View(machine, t.Rule, t.sampledExponent()), make([]float32, n)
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

// unserved returns a client that counts and that no centre reaches, or -1.
func (t *Task) unserved(a Answer) int {
	if !math.IsInf(a.Cost, 1) {
		return -1
	}
	for j := range a.Labels {
		if t.weight(j) > 0 && !slices.ContainsFunc(a.Centers, func(i int32) bool { return t.reaches(j, int(i)) }) {
			return j
		}
	}
	return -1
}

func (t *Task) reaches(client, candidate int) bool {
	return !math.IsInf(t.Input.Value(client, candidate), 1)
}
