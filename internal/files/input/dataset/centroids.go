package dataset

// CentroidsInUnits returns free centres in the input's own units, which differ from the solver's after standardizing.
func (d *Dataset) CentroidsInUnits(centroids [][]float64) (rows [][]float64) {
	if d.Scale == nil {
		return centroids
	}
	for _, centroid := range centroids {
		row := make([]float64, len(centroid))
		for at, x := range centroid {
			row[at] = float64(x*d.Scale.Deviation[at]) + d.Scale.Mean[at]
		}
		rows = append(rows, row)
	}
	return rows
}

// CentroidsAsSolved undoes CentroidsInUnits. Misshapen centroids are left for dualfit.Verify to refuse.
func (d *Dataset) CentroidsAsSolved(centroids [][]float64) [][]float64 {
	if points := PointsOf(centroids); points != nil && d.Clients != nil && points.Dims == d.Clients.Dims {
		return d.Scale.Apply(points).Rows()
	}
	return centroids
}
