package pass

import (
	"slices"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/near"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/sum"
)

// A Gather sends each point to the cell of its nearest site.
type Gather struct {
	Sites [][]float64
	// Move asks what the sites need to become better centres: each point counts by its
	// Pull and not as 1, and each cell keeps the few points closest to its site.
	Move bool
}

// closestCount leaves the summary's solve a choice: the closest point is not always the best centre.
const closestCount = 4

// A Cell describes the points of one site.
type Cell struct {
	Weight  sum.Sum
	Offsets []sum.Sum // from the site, weighted; none if no point came
	Closest Sample    // by squared distance
}

// Add counts a point in the cell of a site.
func (c *Cell) Add(point, site []float64, weight float64) {
	if c.Offsets == nil {
		c.Offsets = make([]sum.Sum, len(site))
	}
	for d, x := range site {
		c.Offsets[d].Add(weight * (point[d] - x))
	}
	c.Weight.Add(weight)
}

// Middle returns the weighted mean of the cell's points, or the site if they weigh nothing.
func (c *Cell) Middle(site []float64) []float64 {
	middle := slices.Clone(site)
	if weight := c.Weight.Value(); weight > 0 {
		for d := range middle {
			middle[d] += c.Offsets[d].Value() / weight
		}
	}
	return middle
}

func (c *Cell) merge(other Cell) {
	c.Weight.Merge(other.Weight)
	c.Offsets = mergeEach(c.Offsets, other.Offsets, (*sum.Sum).Merge)
	c.Closest.merge(other.Closest)
}

// Pull is the weight with which a point that pays cost draws its centre: Lloyd's for
// means and Weiszfeld's for median.
func Pull(objective dualfit.Objective, cost float64) float64 {
	switch {
	case objective != dualfit.Median:
		return 1
	case cost == 0:
		return 0
	}
	return 1 / cost
}

func (g *Gather) start(objective dualfit.Objective, tally *Tally) func(Point) {
	sites := near.New(g.Sites)
	tally.Cells = make([]Cell, len(g.Sites))
	tally.Costs = make([]sum.Sum, 1)
	return func(point Point) {
		nearest := sites.Nearest(point.At)
		cell := &tally.Cells[nearest.Site]
		cost := Cost(objective, nearest.Square)
		weight := 1.0
		if g.Move {
			weight = Pull(objective, cost)
			if first := cell.Closest.First; len(first) < closestCount || nearest.Square <= first[closestCount-1].Rank {
				cell.Closest.merge(Sample{closestCount, []Ranked{{point.clone(), nearest.Square}}})
			}
		}
		cell.Add(point.At, g.Sites[nearest.Site], weight)
		tally.Costs[0].Add(cost)
	}
}
