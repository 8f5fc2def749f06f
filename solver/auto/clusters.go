package auto

import (
	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/solver/workset"
)

// A cluster holds the cheapest candidate of each of a centre's clients, and how close that client is to the centre.
type cluster struct {
	candidates []int32
	closeness  []float64
}

// clustersOf loads centres into set.Solution, and returns their clusters that are not empty.
func clustersOf(set *workset.Set, centers, cheapest []int32) (all []cluster) {
	set.Load(centers)
	places := make([]int32, len(set.Lists)) // a centre's place in all, plus 1
	for j, candidate := range cheapest {
		center, nearest, _ := set.Solution.Service(j)
		if center < 0 || candidate < 0 {
			continue
		}
		if places[center] == 0 {
			size := len(cheapest) / len(centers)
			all = append(all, cluster{make([]int32, 0, size), make([]float64, 0, size)})
			places[center] = int32(len(all))
		}
		c := &all[places[center]-1]
		c.candidates = append(c.candidates, candidate)
		c.closeness = append(c.closeness, -float64(nearest))
	}
	return all
}

// innermost returns the candidates of the count closest clients.
func (c cluster) innermost(selector *core.Selector, count int) []int32 {
	return pick.At(c.candidates, selector.Highest(c.closeness, count))
}
