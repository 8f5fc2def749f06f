package draft

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
	"github.com/dualfit/dualfit/solver/model"
)

// bestFor returns a group's nominees, in time that grows with its size and the offer's, and not with their product.
func bestFor(t *model.Task, g group, o offer, random *rand.Rand) ([]int32, error) {
	switch {
	case len(o.candidates) <= g.nominees:
		return o.candidates, nil
	case products.Of(t.Input) != nil:
		return nearestToMean(t, g, o.candidates), nil
	}
	return bestByTrials(t, g, o, random)
}

// highest returns the count candidates with the highest scores, the best first.
func highest(candidates []int32, scores []float64, count int) []int32 {
	return pick.At(candidates, core.Descending(core.Highest(scores, count), scores))
}

// nearestToMean serves wide Euclidean points. The candidates nearest to a group's mean have the least sum of squares.
func nearestToMean(t *model.Task, g group, candidates []int32) []int32 {
	p, set := points.Of(t.Input), t.Machine.Kernels
	mean, scratch := make([]float64, p.Dims), make([]float64, p.Dims)
	total := 0.0
	for at, j := range g.Clients {
		weight := t.Weight(int(j))
		if t.Rule.Squares() { // costs are fourth powers, so far clients pull harder
			weight = float64(weight * math.Sqrt(float64(g.Costs[at])))
		}
		if weight > 0 {
			total += weight
			set.AddDifference(mean, rowAhead(set, p.Clients, g.Clients, at, scratch), mean, weight/total)
		}
	}
	scores := make([]float64, len(candidates))
	for at := range candidates {
		scores[at] = -set.Squares64(rowAhead(set, p.Candidates, candidates, at, scratch), mean)
	}
	return highest(candidates, scores, g.nominees)
}

// rowAhead returns the coordinates of one of some scattered points, and asks for those of a later one.
func rowAhead(set *kernels.Set, vectors *metric.Vectors, some []int32, at int, scratch []float64) []float64 {
	const ahead = 4
	if at+ahead < len(some) && vectors.Singles != nil {
		coordinates, _ := vectors.Single(int(some[at+ahead]))
		set.Prefetch(coordinates)
	}
	return products.RowOf(set, vectors, int(some[at]), scratch)
}

// bestByTrials serves any distance. Each trial measures the candidates against some more of the
// group's clients, and keeps the best quarter. The next can then afford four times as many clients.
func bestByTrials(t *model.Task, g group, o offer, random *rand.Rand) ([]int32, error) {
	const firstJudges, cut = 16, 4
	judges := slices.DeleteFunc(slices.Clone(g.Clients), func(j int32) bool { return t.Weight(int(j)) == 0 })
	random.Shuffle(len(judges), func(a, b int) { judges[a], judges[b] = judges[b], judges[a] })
	left, scores := o.candidates, make([]float64, len(o.candidates))
	for at, hint := range o.hints {
		scores[at] = -float64(hint)
	}
	for from, to := 0, firstJudges; from < len(judges); from, to = to, to*cut {
		kept := core.Highest(scores, max(len(left)/cut, cut*g.nominees))
		left, scores = pick.At(left, kept), pick.At(scores, kept)
		if from == 0 { // hints are in other units
			clear(scores)
		}
		if err := charge(t, judges[from:min(to, len(judges))], left, scores); err != nil {
			return nil, err
		}
	}
	return highest(left, scores, g.nominees), nil
}

// charge takes from each candidate's score what the clients would pay there.
func charge(t *model.Task, clients, candidates []int32, scores []float64) error {
	const side = 64
	costs := make([]float64, min(side, len(clients))*min(side, len(candidates)))
	for some := range slices.Chunk(clients, side) {
		for part := range team.Parts(len(candidates), side) {
			if t.Machine.Team.Stopped() { // a pair may be slow
				return team.ErrStopped
			}
			first, last := team.Part(len(candidates), side, part)
			if err := t.Costs(some, candidates[first:last], costs); err != nil {
				return err
			}
			for line := range last - first {
				for at, j := range some {
					scores[first+line] -= float64(t.Weight(int(j)) * costs[line*len(some)+at])
				}
			}
		}
	}
	return nil
}
