package dataset

import (
	"math"
	"slices"
)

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
	points := PointsOf(centroids)
	if points == nil || d.Clients == nil || points.Dims != d.Clients.Dims {
		return centroids
	}
	rows := d.Scale.Apply(points).Rows()
	if d.Scale != nil && d.Spec.Metric == Cosine {
		for _, row := range rows {
			d.Scale.restoreLength(row)
		}
	}
	return rows
}

// restoreLength gives a centroid the length 1 again, if it is off by no more than was lost in adding the means.
func (s *Scale) restoreLength(centroid []float64) {
	length, lost := 0.0, 0.0
	for at, x := range centroid {
		length = math.Hypot(length, x)
		lost += 0x1p-52 * math.Abs(s.Mean[at]) / s.Deviation[at]
	}
	if length > 0 && math.Abs(length-1) <= lost {
		for at := range centroid {
			centroid[at] /= length
		}
	}
}
