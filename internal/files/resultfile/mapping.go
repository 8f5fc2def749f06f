package resultfile

import (
	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/jsonform"
)

// The file holds the question, from dualfit.Options, and the answer, from dualfit.Result.
// Each has one function that writes it and one that reads it back. A test fails if a field
// of dualfit.Result is missing from either, or has another key here than there.

// New records a solve. The caller adds what it knows of the input.
func New(problem *dualfit.Problem, options dualfit.Options, result *dualfit.Result) *Result {
	r := &Result{Format: Format}
	r.Clients, r.Candidates = problem.Dims()
	r.setOptions(options)
	r.setAnswer(result, options.Algorithm)
	return r
}

func (r *Result) setOptions(options dualfit.Options) {
	r.Objective = options.Objective
	r.K = options.K
	r.OpeningCosts = options.OpeningCosts
	r.Fixed = append([]int{}, options.Fixed...) // the file has [], never null
	r.Squared = options.Squared
	r.Round = options.Round
	r.Weights = options.Weights
	r.Capacities = options.Capacities
	r.MinLoads = options.MinLoads
	r.Demands = options.Demands
	r.Outliers = options.Outliers
	r.MaxDistance = options.MaxDistance
	r.Algorithm = options.Algorithm
	r.Epsilon = options.Epsilon
	r.Effort = options.Effort
	r.Seed = options.Seed
}

// Options returns the options that define the problem. Those that only steered the search are left out.
func (r *Result) Options() dualfit.Options {
	return dualfit.Options{
		Objective:    r.Objective,
		K:            r.K,
		OpeningCosts: r.OpeningCosts,
		Fixed:        r.Fixed,
		Squared:      r.Squared,
		Round:        r.Round,
		Weights:      r.Weights,
		Capacities:   r.Capacities,
		MinLoads:     r.MinLoads,
		Demands:      r.Demands,
		Outliers:     r.Outliers,
		MaxDistance:  r.MaxDistance,
		Algorithm:    r.Algorithm,
		FreeCenters:  r.Centroids != nil,
	}
}

func (r *Result) setAnswer(result *dualfit.Result, algorithm dualfit.Algorithm) {
	r.Centers = result.Centers
	r.Centroids = result.Centroids
	r.Labels = result.Labels
	r.Loads = result.Loads
	r.Cost = result.Cost
	r.LowerBound = result.LowerBound
	r.Gap = jsonform.Unbounded(result.Gap)
	r.Dual = result.Dual
	r.Nodes = result.Nodes
	r.Certificate = result.Certificate
	r.FactorProven = result.FactorProven
	r.Stop = result.Stop
	r.ShortOfMemory = result.ShortOfMemory
	r.Alpha = jsonform.Convert[jsonform.Unbounded](result.Alpha)
	r.Opened = result.Opened
	r.Branch = result.Branch
	r.Kernels = result.Kernels
	r.Seconds.Build = result.BuildTime.Seconds()
	r.Seconds.Solve = result.SolveTime.Seconds()
	// These two keys stand, even as 0 or false, for just the algorithms that they concern.
	if algorithm == dualfit.Bicriteria {
		r.Extra = &result.Extra
	}
	if algorithm == dualfit.Bicriteria || algorithm == dualfit.Paper {
		r.IntegerCosts = &result.IntegerCosts
	}
}

// Claims returns the answer, for dualfit.Verify to check.
func (r *Result) Claims() *dualfit.Result {
	result := &dualfit.Result{
		Centers:       r.Centers,
		Centroids:     r.Centroids,
		Labels:        r.Labels,
		Loads:         r.Loads,
		Cost:          r.Cost,
		LowerBound:    r.LowerBound,
		Gap:           float64(r.Gap),
		Dual:          r.Dual,
		Nodes:         r.Nodes,
		Certificate:   r.Certificate,
		FactorProven:  r.FactorProven,
		Stop:          r.Stop,
		ShortOfMemory: r.ShortOfMemory,
		Alpha:         jsonform.Convert[float64](r.Alpha),
		Opened:        r.Opened,
		Branch:        r.Branch,
		Kernels:       r.Kernels,
		BuildTime:     jsonform.Duration(r.Seconds.Build),
		SolveTime:     jsonform.Duration(r.Seconds.Solve),
	}
	if r.Extra != nil {
		result.Extra = *r.Extra
	}
	if r.IntegerCosts != nil {
		result.IntegerCosts = *r.IntegerCosts
	}
	return result
}
