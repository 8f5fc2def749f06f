package dualfit

import (
	"fmt"
	"slices"
	"unsafe"

	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/layout"
)

// FromPoints makes every point a client and a candidate. The coordinates are copied.
// For [Euclidean] and [Cosine], float32 coordinates stay float32.
func FromPoints[T Number](points [][]T, metric Metric) (*Problem, error) {
	if metric.hasOwnRows() {
		return fromRowsBy(metric, points, nil)
	}
	clients, err := copyRows("points", points)
	if err != nil {
		return nil, err
	}
	return fromVectors(clients, nil, metric)
}

// FromFlatPoints is [FromPoints] for points that lie one after another, with
// dims coordinates each.
func FromFlatPoints[T Number](coordinates []T, dims int, metric Metric) (*Problem, error) {
	if dims < 1 || len(coordinates) == 0 || len(coordinates)%dims != 0 {
		return nil, badField("points", fmt.Sprintf("found %d numbers, expected one or more points of %d each", len(coordinates), dims))
	}
	if metric.hasOwnRows() {
		return fromRowsBy(metric, slices.Collect(slices.Chunk(coordinates, dims)), nil)
	}
	clients := newVectors[T](len(coordinates)/dims, dims)
	copyInto(clients, 0, coordinates)
	return fromVectors(clients, nil, metric)
}

// FromPointsAndCandidates is [FromPoints] with candidates other than the clients.
func FromPointsAndCandidates[T Number](clients, candidates [][]T, metric Metric) (*Problem, error) {
	if metric.hasOwnRows() && candidates != nil {
		return fromRowsBy(metric, clients, candidates)
	}
	clientVectors, err := copyRows("points", clients)
	if err != nil {
		return nil, err
	}
	candidateVectors, err := copyRows("candidates", candidates)
	if err != nil {
		return nil, err
	}
	return fromVectors(clientVectors, candidateVectors, metric)
}

// fromVectors keeps its arguments and may overwrite them. Nil candidates are the clients themselves.
func fromVectors(clients, candidates *metric.Vectors, m Metric) (*Problem, error) {
	separate := candidates != nil
	if separate && candidates.Dims != clients.Dims {
		return nil, badField("candidates", fmt.Sprintf("found %d coordinates each, expected %d as the clients have", candidates.Dims, clients.Dims))
	}
	if err := metricWords.check(m); err != nil {
		return nil, err
	}
	given := m.asGiven(clients)
	problem := &Problem{measure: m.measurer(given, given)}
	if separate {
		problem.measure = m.measurer(given, m.asGiven(candidates))
	} else if m == Euclidean || m == Cosine {
		problem.free = &freeSpace{m, given}
	}
	clients, err := m.prepare("points", clients)
	if err != nil {
		return nil, err
	}
	if separate {
		candidates, err = m.prepare("candidates", candidates)
		if err != nil {
			return nil, err
		}
	} else {
		candidates = clients
	}
	if err := checkDims(clients.Len(), candidates.Len()); err != nil {
		return nil, err
	}
	input, err := m.input(clients, candidates)
	if err != nil {
		return nil, err
	}
	problem.input = *input
	return problem, nil
}

func copyRows[T Number](field string, rows [][]T) (*metric.Vectors, error) {
	dims, err := commonWidth(field, rows)
	if err != nil {
		return nil, err
	}
	vectors := newVectors[T](len(rows), dims)
	for at, row := range rows {
		copyInto(vectors, at*dims, row)
	}
	return vectors, nil
}

// newVectors returns zeros: in float32 if T is a kind of float32, and else in float64.
func newVectors[T Number](count, dims int) *metric.Vectors {
	if one := T(1); unsafe.Sizeof(one) == 4 && one/2 != 0 {
		return &metric.Vectors{Dims: dims, Singles: layout.Aligned[float32](count * dims)}
	}
	return &metric.Vectors{Dims: dims, Doubles: layout.Aligned[float64](count * dims)}
}

// copyInto writes coordinates from an offset on, to vectors that newVectors made for T.
func copyInto[T Number](vectors *metric.Vectors, offset int, coordinates []T) {
	if vectors.Singles != nil {
		copy(vectors.Singles[offset:], unsafe.Slice((*float32)(unsafe.Pointer(&coordinates[0])), len(coordinates)))
		return
	}
	doubles := vectors.Doubles[offset:][:len(coordinates)]
	for at, x := range coordinates {
		doubles[at] = float64(x)
	}
}
