package main

import (
	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
)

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
	err := data.SetCandidates(input.PointsOf(j.data.CentroidsInUnits(result.Centroids)), nil)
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
