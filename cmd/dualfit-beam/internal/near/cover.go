package near

import "math"

// A Demand asks for the nearest sites whose masses add up to Need, but for at most Most.
// Masses are integers, so that their sum does not depend on the order of the search.
type Demand struct {
	Masses []int64
	Need   int64
	Most   int
}

// Cover returns the sites that meet a demand, nearest first, in the space of scratch.
func (t *Tree) Cover(scratch []Neighbor, point []float64, demand Demand) []Neighbor {
	c := cover{Demand: demand, found: scratch[:0], limit: math.Inf(1)}
	t.cover(t.root, point, &c)
	return c.found
}

type cover struct {
	Demand
	found []Neighbor
	mass  int64   // of found
	limit float64 // no site beyond it is needed
}

func (t *Tree) cover(n *node, point []float64, c *cover) {
	if n.sites == nil {
		own, other, square := n.halves(point)
		t.cover(own, point, c)
		if square <= c.limit {
			t.cover(other, point, c)
		}
		return
	}
	for at, square := range t.measure(n, point, c.limit) {
		if square <= c.limit {
			c.insert(Neighbor{n.sites[at], square})
		}
	}
}

// insert puts a site in its place and drops the furthest that are no longer needed.
func (c *cover) insert(site Neighbor) {
	found := append(c.found, site)
	last := len(found) - 1
	at := last
	for ; at > 0 && site.before(found[at-1]); at-- {
		found[at] = found[at-1]
	}
	found[at] = site
	c.mass += c.Masses[site.Site]
	for ; last >= c.Most || c.mass-c.Masses[found[last].Site] >= c.Need; last-- {
		c.mass -= c.Masses[found[last].Site]
	}
	c.found = found[:last+1]
	if c.mass >= c.Need || len(c.found) == c.Most {
		c.limit = found[last].Square
	}
}
