package main

import (
	"fmt"
	"math"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/show/report"
)

// The problem lacks the rows that --missing drop left out, but the user counts them.

// withDropped gives the dropped rows their places, with no centre.
func (j *job) withDropped(rows *report.Rows) *report.Rows {
	all := *rows
	all.Names = j.data.Dropped.AllNames(rows.Names)
	all.Labels = dataset.With(j.data.Dropped, rows.Labels, -1)
	all.Distances = dataset.With(j.data.Dropped, rows.Distances, math.Inf(1))
	if rows.Outliers != nil {
		all.Outliers = dataset.With(j.data.Dropped, rows.Outliers, false)
	}
	return &all
}

// clientNames returns the names of the problem's clients. Where rows without names were dropped,
// an index would mislead, so each client is named by its place.
func (j *job) clientNames() []string {
	if j.data.ClientNames != nil || j.data.Dropped.Rows == nil {
		return j.data.ClientNames
	}
	clients, _ := j.problem.Dims()
	var names []string
	for _, place := range j.data.Dropped.Places(indicesBelow(clients)) {
		names = append(names, fmt.Sprint("row ", place))
	}
	return names
}

// findCandidates returns the problem's indices for the words of --fixed or --start.
func (j *job) findCandidates(flag string, words []string) ([]int, error) {
	dropped := j.data.DroppedCandidates
	_, candidates := j.problem.Dims()
	places, err := findCandidates(flag, words, dropped.AllNames(j.candidateNames()), candidates+len(dropped.Rows))
	var indices []int
	for _, place := range places {
		if dropped.Index(place) < 0 {
			return nil, refuse(fmt.Sprintf("--%s: candidate %d has a missing cell, and was dropped", flag, place))
		}
		indices = append(indices, dropped.Index(place))
	}
	return indices, err
}
