package dualfit

import (
	"fmt"

	"github.com/dualfit/dualfit/internal/check"
	"github.com/dualfit/dualfit/internal/check/measure"
	"github.com/dualfit/dualfit/layout/points"
)

// A freeSpace holds points among which centres may be free: they are their own candidates,
// and the metric is [Euclidean] or [Cosine].
type freeSpace struct {
	metric Metric
	given  *measure.Points // as the checker reads them
}

// ToCentroids returns the problem whose clients are p's, and whose candidates are other points, such
// as a result's Centroids. It shares the clients' coordinates with p, so float32 ones stay float32.
// It needs what Options.FreeCenters does: [Euclidean] or [Cosine] points that are their own candidates.
func (p *Problem) ToCentroids(centroids [][]float64) (*Problem, error) {
	p, err := p.serving(Options{FreeCenters: true})
	if err != nil {
		return nil, err
	}
	if p == nil || p.free == nil {
		return nil, badField("problem", "found other distances, expected euclidean or cosine points that are their own candidates")
	}
	m, clients := p.free.metric, points.Of(&p.input).Clients
	candidates, err := copyRows("candidates", centroids)
	if err != nil {
		return nil, err
	}
	if candidates.Dims != clients.Dims {
		return nil, badField("candidates", fmt.Sprintf("found %d coordinates each, expected %d as the clients have", candidates.Dims, clients.Dims))
	}
	measurer := m.measurer(p.free.given, m.asGiven(candidates))
	if candidates, err = m.prepare("candidates", candidates); err != nil {
		return nil, err
	}
	input, err := m.input(clients, candidates)
	if err != nil {
		return nil, err
	}
	return &Problem{input: *input, measure: measurer}, nil
}

// distancesToCentroids gives the checker its own distances from the clients to free centres.
func (p *Problem) distancesToCentroids(centroids [][]float64) (check.Distances, error) {
	toCentroids, err := p.ToCentroids(centroids)
	if err != nil {
		return check.Distances{}, err
	}
	return toCentroids.checkerDistances(Options{}), nil
}
