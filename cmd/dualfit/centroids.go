package main

import (
	"strconv"
	"strings"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
)

// centroids returns a result's free centres in the input's own units, or nil.
func (j *job) centroids(result *dualfit.Result) (rows [][]float64) {
	scale := j.data.Scale
	if scale == nil {
		return result.Centroids
	}
	for _, centroid := range result.Centroids {
		row := make([]float64, len(centroid))
		for d, x := range centroid {
			row[d] = float64(x*scale.Deviation[d]) + scale.Mean[d]
		}
		rows = append(rows, row)
	}
	return rows
}

// standardized returns saved centroids as the solver saw them. Misshapen ones are left for Verify to refuse.
func (j *job) standardized(centroids [][]float64) [][]float64 {
	if points := input.PointsOf(centroids); points != nil && j.data.Clients != nil && points.Dims == j.data.Clients.Dims {
		return j.data.Scale.Apply(points).Rows()
	}
	return centroids
}

// asCandidates returns a job whose candidates are the result's free centres, and the result
// with those as its centres, so that both can be shown like any other.
func (j *job) asCandidates(result *dualfit.Result) (*job, *dualfit.Result, error) {
	if result.Centroids == nil {
		return j, result, nil
	}
	other := *j
	data := *j.data
	shown := *result
	data.Spec.Candidates = "centroids"
	err := data.SetCandidates(input.PointsOf(j.centroids(result)), nil)
	other.data = &data
	other.problem = data.Problem
	shown.Centers = indicesBelow(len(result.Centroids))
	return &other, &shown, err
}

// indicesBelow returns 0, 1, … count−1.
func indicesBelow(count int) (all []int) {
	for at := range count {
		all = append(all, at)
	}
	return all
}

// centroidNames gives each centroid's coordinates as its name in a report.
func centroidNames(centroids [][]float64) (names []string) {
	for _, centroid := range centroids {
		var parts []string
		for _, x := range centroid {
			parts = append(parts, strconv.FormatFloat(x, 'g', 6, 64))
		}
		names = append(names, "("+strings.Join(parts, ", ")+")")
	}
	return names
}
