package check

import "slices"

// A rivalry finds the centres that have a chance to be a client's nearest. It serves one goroutine.
type rivalry struct {
	*Distances
	centers []int
	// search goes through boxes of centres. Without it, floors has a row for each client from first on.
	search *boxSearch
	floors floorTable
	first  int
}

// boxCenters returns nil where boxes are of no use.
func (d *Distances) boxCenters(centers []int) *boxTree {
	if !d.boxesRepay(len(centers)) {
		return nil
	}
	return newBoxTree(centers, d.Geometry.Dims, d.Geometry.Candidate)
}

// newRivalry serves the clients from one up to another. The tree is that of boxCenters.
func (d *Distances) newRivalry(centers []int, tree *boxTree, from, to int) *rivalry {
	r := &rivalry{Distances: d, centers: centers, first: from}
	if tree != nil {
		r.search = tree.newSearch(d.Geometry, func(_ int, floor float64) float64 { return -floor })
	} else {
		r.floors.fill(d, sequence(from, to), centers)
	}
	return r
}

// within returns, ascending, at least the centres whose value for a client is no more than a limit.
func (r *rivalry) within(client int, limit float64) []int {
	if r.search == nil {
		return notAbove(limit, r.centers, r.floors.row(client-r.first))
	}
	var near []int
	r.Geometry.Client(client, r.search.from)
	isFar := func(_ int, promise float64) bool { return -promise > limit }
	_ = r.search.run(isFar, func(centers []int) error { // collecting cannot fail
		near = append(near, centers...)
		return nil
	})
	slices.Sort(near)
	r.floors.fill(r.Distances, []int{client}, near)
	return notAbove(limit, near, r.floors.row(0))
}

// notAbove returns the centres whose floors are at most a limit, or all if there are no floors.
func notAbove(limit float64, centers []int, floors []float64) (kept []int) {
	if floors == nil {
		return centers
	}
	for at, floor := range floors {
		if floor <= limit {
			kept = append(kept, centers[at])
		}
	}
	return kept
}
