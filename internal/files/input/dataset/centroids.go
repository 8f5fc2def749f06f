package dataset

import "slices"

// CentroidsInUnits returns free centres in the input's own units, which differ from the solver's after standardizing.
// Fixed ones, which come first, are then the very rows of the input.
func (d *Dataset) CentroidsInUnits(centroids [][]float64, fixed []int) (rows [][]float64) {
	if d.Scale == nil || centroids == nil {
		return centroids
	}
	if d.Spec.Metric == Euclidean {
		rows = d.Clients.Pick(slices.Compact(slices.Sorted(slices.Values(fixed))))
	}
	for _, centroid := range centroids[len(rows):] {
		row := make([]float64, len(centroid))
		for at, x := range centroid {
			row[at] = float64(x*d.Scale.Deviation[at]) + d.Scale.Mean[at]
		}
		rows = append(rows, row)
	}
	return rows
}

// ToCentroids returns a dataset whose candidates are free centres, as the solver gave them. It shares the clients with d.
func (d *Dataset) ToCentroids(centroids [][]float64) (_ *Dataset, err error) {
	other := *d
	other.Spec.Candidates = "centroids"
	other.Candidates, other.CandidateNames, other.DroppedCandidates = PointsOf(d.CentroidsInUnits(centroids, nil)), nil, Dropped{}
	other.Problem, err = d.Problem.ToCentroids(centroids)
	return &other, err
}

// CentroidsAsSolved undoes CentroidsInUnits. Misshapen centroids are left for dualfit.Verify to refuse.
func (d *Dataset) CentroidsAsSolved(centroids [][]float64) [][]float64 {
	if points := PointsOf(centroids); points != nil && d.Clients != nil && points.Dims == d.Clients.Dims {
		return d.Scale.Apply(points).Rows()
	}
	return centroids
}
