package auto

import (
	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/workset"
)

// A cluster holds the cheapest candidate of each of a centre's clients, and how close that client is to the centre.
type cluster struct {
	candidates []int32
	closeness  []float64
}

// clustersOf loads centres into set.Solution, and returns their clusters that are not empty.
func clustersOf(workers *team.Team, set *workset.Set, centers, cheapest []int32) []cluster {
	set.Load(centers)
	sizes := layout.Temporary[int32](workers, len(set.Lists))
	for j, candidate := range cheapest {
		if center, _, _ := set.Solution.Service(j); center >= 0 && candidate >= 0 {
			sizes[center]++
		}
	}
	// The clusters are cut from two vectors.
	candidates := layout.Temporary[int32](workers, len(cheapest))
	closeness := layout.Temporary[float64](workers, len(cheapest))
	places := layout.Temporary[int32](workers, len(set.Lists)) // of each centre in all
	all := make([]cluster, 0, len(centers))
	for center, size := range sizes {
		if size > 0 {
			places[center] = int32(len(all))
			all = append(all, cluster{candidates[:0], closeness[:0]})
			candidates, closeness = candidates[size:], closeness[size:]
		}
	}
	for j, candidate := range cheapest {
		if center, nearest, _ := set.Solution.Service(j); center >= 0 && candidate >= 0 {
			c := &all[places[center]]
			c.candidates = append(c.candidates, candidate)
			c.closeness = append(c.closeness, -float64(nearest))
		}
	}
	return all
}

// innermost returns the candidates of the count closest clients.
func (c cluster) innermost(selector *core.Selector, count int) []int32 {
	return pick.At(c.candidates, selector.Highest(c.closeness, count))
}
