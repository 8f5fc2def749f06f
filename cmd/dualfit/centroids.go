package main

import "github.com/dualfit/dualfit"

// asCandidates returns a job whose candidates are the result's free centres, and the result
// with those as its centres, so that both can be shown like any other.
func (j *job) asCandidates(result *dualfit.Result) (*job, *dualfit.Result, error) {
	if result.Centroids == nil {
		return j, result, nil
	}
	data, err := j.data.ToCentroids(result.Centroids)
	if err != nil {
		return nil, nil, err
	}
	other, shown := *j, *result
	other.data, other.problem = data, data.Problem
	shown.Centers = indicesBelow(len(result.Centroids))
	return &other, &shown, nil
}

// indicesBelow returns 0, 1, … count−1.
func indicesBelow(count int) (all []int) {
	for at := range count {
		all = append(all, at)
	}
	return all
}
