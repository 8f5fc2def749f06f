package dualfit

import (
	"slices"

	"github.com/dualfit/dualfit/internal/check"
	"github.com/dualfit/dualfit/internal/check/measure"
	"github.com/dualfit/dualfit/internal/metric"
)

// A measurer returns the checker's own distances for a problem, from the data as the caller gave it.
type measurer func(forRounding bool) check.Distances

// checkerMetrics holds the checker's code for each metric.
var checkerMetrics = map[Metric]func(measure.Space) check.Distances{
	Euclidean:   measure.Euclidean,
	Manhattan:   measure.Manhattan,
	Chebyshev:   measure.Chebyshev,
	Cosine:      measure.Cosine,
	Haversine:   measure.Haversine,
	Hamming:     measure.Hamming,
	Jaccard:     measure.Jaccard,
	Correlation: measure.Correlation,
}

// measurer must be called before prepare has changed the points. Nil candidates are the clients.
func (m Metric) measurer(clients, candidates *metric.Vectors) measurer {
	space := measure.Space{Clients: m.asGiven(clients)}
	space.Candidates = space.Clients
	if candidates != nil {
		space.Candidates = m.asGiven(candidates)
	}
	return func(forRounding bool) check.Distances {
		return checkerMetrics[m](measure.Space{Clients: space.Clients, Candidates: space.Candidates, ForRounding: forRounding})
	}
}

// asGiven shares the coordinates with the solver, unless prepare overwrites them.
func (m Metric) asGiven(v *metric.Vectors) *measure.Points {
	given := &measure.Points{Dims: v.Dims, Doubles: v.Doubles, Singles: v.Singles}
	if m == Cosine {
		given.Doubles = slices.Clone(v.Doubles)
	}
	return given
}

// checkerDistances returns what Verify reads. Only a matrix or a function of the caller's
// gives the checker the same numbers as the solver.
func (p *Problem) checkerDistances(o Options) check.Distances {
	if p.measure == nil {
		distances := p.plainDistances()
		distances.Squared = distances.Squared || o.Squared
		return distances
	}
	return p.measure(o.Round != RoundNone)
}
