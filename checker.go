package dualfit

import (
	"errors"
	"slices"

	"github.com/dualfit/dualfit/internal/check"
	"github.com/dualfit/dualfit/internal/check/measure"
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/internal/question"
)

// This file maps the public types to those of package check, and its errors back.

var checkRoundings = map[question.Rounding]check.Rounding{
	question.RoundNone:    check.RoundNone,
	question.RoundDown:    check.RoundDown,
	question.RoundNearest: check.RoundNearest,
	question.RoundUp:      check.RoundUp,
}

// checkerProblem puts a checked question in the checker's terms, with what the options' algorithm may claim.
func (p *Problem) checkerProblem(o Options) *check.Problem {
	q, distances := o.Question(), p.checkerDistances(o)
	if q.MaxDistance > 0 {
		// The other half of the margin covers both sides' rounding, so the solver's bound holds for every pair that counts here.
		distances = distances.Within(q.MaxDistance, p.input.Error.Margin(q.MaxDistance)/2)
	}
	asked := &check.Problem{
		Costs:        check.Costs{Distances: distances, Round: checkRoundings[q.Round], PaySquares: q.Objective == question.Means, Weights: q.Weights},
		Limits:       check.Limits{Capacities: q.Capacities, MinLoads: q.MinLoads, Demands: q.Demands, Outliers: q.Outliers},
		K:            q.K,
		OpeningCosts: q.OpeningCosts,
		Fixed:        q.Fixed,
		AllowExtra:   o.Algorithm == Bicriteria,
		Factor:       provenFactor(o),
	}
	if q.FreeCenters {
		asked.ToCentroids = p.distancesToCentroids
		asked.OnSphere = p.free.metric == Cosine
	}
	return asked
}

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

func (m Metric) measurer(clients, candidates *measure.Points) measurer {
	return func(forRounding bool) check.Distances {
		return checkerMetrics[m](measure.Space{Clients: clients, Candidates: candidates, ForRounding: forRounding})
	}
}

// asGiven must be called before prepare. It shares the coordinates with the solver, unless prepare overwrites them.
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
		in := &p.input
		return check.Distances{Clients: in.Clients, Candidates: in.Candidates, Value: in.Value, Squared: in.Squared || o.Squared}
	}
	return p.measure(o.Round != RoundNone)
}
