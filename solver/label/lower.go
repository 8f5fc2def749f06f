package label

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/workset"
)

// byLowerLimits is byProducts from the set's lists, whose costs are lower limits. It measures the centre
// that seems cheapest, and then only those whose limit is below that true cost. It returns nil where
// the lists say too little, or the centres are so few that products are as quick.
func byLowerLimits(t *model.Task, centers []int32, set *workset.Set) (labels []int, costs []float64) {
	const leastCenters, size = 64, 256
	lists, n := set.ListsOf(centers), t.Input.Clients
	if lists == nil || len(centers) < leastCenters {
		return nil, nil
	}
	labels, values := make([]int, n), layout.Filled(n, math.Inf(1))
	consider := func(j int32, label int, value float64) {
		winsTie := centers[label] == j || label < labels[j] && centers[labels[j]] != j
		if value < values[j] || value == values[j] && winsTie {
			labels[j], values[j] = label, value
		}
	}
	listed := workset.CheapestEntries(t.Machine, lists, n)
	// A centre that is listed above a client's ceiling is not its nearest.
	ceilings := layout.Filled(n, layout.Infinity)
	t.Machine.Team.Run(team.Parts(n, size), func(_, task int) {
		from, to := team.Part(n, size, task)
		for j := from; j < to; j++ {
			if listed[j] != workset.Unlisted {
				labels[j] = listed[j].List()
				values[j] = t.Input.Value(j, int(centers[labels[j]]))
				ceilings[j] = set.Ceiling(t.Rule.Cost(values[j]))
			}
		}
	})
	// These clients may have a nearer centre that does not list them. Their pairs take several times as long as products.
	unsure := slices.DeleteFunc(layout.Sequence(n), func(j int32) bool { return ceilings[j] < set.Radius[j] })
	if len(unsure) > n/16 {
		return nil, nil
	}
	t.Machine.Team.Run(team.Parts(len(unsure), size), func(_, task int) {
		from, to := team.Part(len(unsure), size, task)
		t.Input.EachValue(t.Machine.Kernels, unsure[from:to], centers, consider)
	})
	for label, list := range lists {
		for at, j := range list.Clients {
			if list.Costs[at] <= ceilings[j] && label != listed[j].List() {
				consider(j, label, t.Input.Value(int(j), int(centers[label])))
			}
		}
	}
	for j, value := range values {
		values[j] = t.Rule.Cost(value)
	}
	return labels, values
}
