package dualfit

import (
	"fmt"
	"slices"
)

// FromPoints makes every point a client and a candidate. The coordinates are copied.
func FromPoints[T Number](points [][]T, metric Metric) (*Problem, error) {
	flat, dims, err := flatten("points", points)
	if err != nil {
		return nil, err
	}
	return fromCoordinates(flat, nil, dims, metric)
}

// FromFlatPoints is [FromPoints] for points that lie one after another, with
// dims coordinates each.
func FromFlatPoints[T Number](coordinates []T, dims int, metric Metric) (*Problem, error) {
	if dims < 1 || len(coordinates) == 0 || len(coordinates)%dims != 0 {
		return nil, badField("points", fmt.Sprintf("found %d numbers, expected one or more points of %d each", len(coordinates), dims))
	}
	return fromCoordinates(appendFloats(nil, coordinates), nil, dims, metric)
}

// FromPointsAndCandidates is [FromPoints] with candidates other than the clients.
func FromPointsAndCandidates[T Number](clients, candidates [][]T, metric Metric) (*Problem, error) {
	flat, dims, err := flatten("points", clients)
	if err != nil {
		return nil, err
	}
	others, otherDims, err := flatten("candidates", candidates)
	if err != nil {
		return nil, err
	}
	if otherDims != dims {
		return nil, badField("candidates", fmt.Sprintf("found %d coordinates each, expected %d as the clients have", otherDims, dims))
	}
	return fromCoordinates(flat, others, dims, metric)
}

// fromCoordinates keeps its slices and may overwrite them. Nil candidates are the clients themselves.
func fromCoordinates(clients, candidates []float64, dims int, metric Metric) (*Problem, error) {
	if err := metricWords.check(metric); err != nil {
		return nil, err
	}
	clients, preparedDims, err := metric.prepare("points", clients, dims)
	if err != nil {
		return nil, err
	}
	separate := candidates != nil
	if separate {
		candidates, _, err = metric.prepare("candidates", candidates, dims)
		if err != nil {
			return nil, err
		}
	} else {
		candidates = clients
	}
	input := metric.input(clients, candidates, preparedDims)
	if err := checkDims(input.Clients, input.Candidates); err != nil {
		return nil, err
	}
	return &Problem{input: *input, euclidean: metric == Euclidean && !separate}, nil
}

func flatten[T Number](field string, rows [][]T) ([]float64, int, error) {
	dims, err := commonWidth(field, rows)
	if err != nil {
		return nil, 0, err
	}
	flat := make([]float64, 0, len(rows)*dims)
	for _, row := range rows {
		flat = appendFloats(flat, row)
	}
	return flat, dims, nil
}

func appendFloats[T Number](to []float64, from []T) []float64 {
	to = slices.Grow(to, len(from))
	for _, x := range from {
		to = append(to, float64(x))
	}
	return to
}
