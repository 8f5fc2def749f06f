package dualfit

import (
	"fmt"
	"math"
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

// fromCoordinates owns its slices. Nil candidates are the clients themselves.
func fromCoordinates(clients, candidates []float64, dims int, metric Metric) (*Problem, error) {
	if err := metricWords.check(metric); err != nil {
		return nil, err
	}
	clients, dimsOut, err := prepare("points", clients, dims, metric)
	if err != nil {
		return nil, err
	}
	euclidean := metric == Euclidean && candidates == nil
	if candidates == nil {
		candidates = clients
	} else if candidates, _, err = prepare("candidates", candidates, dims, metric); err != nil {
		return nil, err
	}
	input := metric.input(clients, candidates, dimsOut)
	p, err := fromValues(input.Clients, input.Candidates, input.Value)
	if err != nil {
		return nil, err
	}
	p.input, p.euclidean = *input, euclidean
	return p, nil
}

// prepare checks coordinates and moves them to the space in which the metric is measured.
func prepare(field string, flat []float64, dims int, metric Metric) ([]float64, int, error) {
	// Below this no sum of differences overflows, so no distance is infinite by accident.
	const largest = 1e290
	for at, x := range flat {
		if !(math.Abs(x) <= largest) {
			return nil, 0, &InputError{field, at / dims, at % dims, fmt.Sprintf("found %v, expected a finite number within ±%g", x, largest)}
		}
	}
	switch metric {
	case Cosine:
		return flat, dims, normalize(field, flat, dims)
	case Haversine:
		flat, err := onSphere(field, flat, dims)
		return flat, 3, err
	}
	return flat, dims, nil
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
