package dualfit

import (
	"context"
	"errors"
	"slices"

	"github.com/dualfit/dualfit/internal/check"
	"github.com/dualfit/dualfit/internal/check/measure"
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/internal/question"
	"github.com/dualfit/dualfit/layout/points"
)

// Verify, Assign and Silhouettes read a problem one pair at a time, in float64, through
// package check. This file maps the public types to that package's, and its errors back.

var checkRoundings = map[question.Rounding]check.Rounding{
	question.RoundNone:    check.RoundNone,
	question.RoundDown:    check.RoundDown,
	question.RoundNearest: check.RoundNearest,
	question.RoundUp:      check.RoundUp,
}

// plainCosts validates a call's problem and options, and returns the costs that they describe.
func plainCosts(ctx context.Context, p *Problem, o Options) (*check.Costs, error) {
	q := o.Question()
	if err := checkCall(ctx, p, q); err != nil {
		return nil, err
	}
	costs := checkerCosts(p.plainDistances(q), q)
	return &costs, fromFault(q.CheckCosts(costs.Clients))
}

func checkerCosts(distances check.Distances, q question.Question) check.Costs {
	return check.Costs{Distances: distances, Round: checkRoundings[q.Round], PaySquares: q.Objective == question.Means, Weights: q.Weights}
}

// checkerProblem puts a checked question in the checker's terms, with what the options' algorithm may claim.
func (p *Problem) checkerProblem(o Options) *check.Problem {
	q, distances := o.Question(), p.checkerDistances(o)
	if q.MaxDistance > 0 {
		distances = distances.Within(q.MaxDistance, points.Of(&p.input) != nil)
	}
	asked := &check.Problem{
		Costs:        checkerCosts(distances, q),
		Limits:       check.Limits{Capacities: q.Capacities, MinLoads: q.MinLoads, Demands: q.Demands, Outliers: q.Outliers},
		K:            q.K,
		OpeningCosts: q.OpeningCosts,
		Fixed:        q.Fixed,
		AllowExtra:   o.Algorithm == Bicriteria,
		Factor:       provenFactor(o),
	}
	if q.FreeCenters {
		asked.ToCentroids = p.distancesToCentroids
	}
	return asked
}

func (p *Problem) plainDistances(q question.Question) check.Distances {
	in := &p.input
	return check.Distances{Clients: in.Clients, Candidates: in.Candidates, Value: in.Value, Squared: in.Squared || q.Squared}
}

func checkSettings(o Options) check.Settings { return check.Settings{Threads: o.Threads} }

// fromCheckError returns the public form of an error of package check. Others pass unchanged.
func fromCheckError(err error) error {
	if refusal, ok := errors.AsType[*check.ClaimError](err); ok {
		return &ClaimError{Claim: refusal.Claim, Reason: refusal.Reason}
	}
	if bad, ok := errors.AsType[*check.DistanceError](err); ok {
		return notADistance(bad.Client, bad.Candidate, bad.Value)
	}
	if panicked, ok := errors.AsType[*check.PanicError](err); ok {
		return badField("distances", panicked.Error())
	}
	return err
}

// distancesToCentroids measures from the problem's Euclidean points to free centres.
func (p *Problem) distancesToCentroids(centroids [][]float64) (check.Distances, error) {
	candidates, err := copyRows("candidates", centroids)
	if err != nil {
		return check.Distances{}, err
	}
	toCentroids, err := fromVectors(points.Of(&p.input).Clients.Widened(), candidates, Euclidean)
	if err != nil {
		return check.Distances{}, err
	}
	return toCentroids.checkerDistances(Options{}), nil
}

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
		return p.plainDistances(o.Question())
	}
	return p.measure(o.Round != RoundNone)
}
