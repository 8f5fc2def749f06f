package resultfile

import (
	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/jsonform"
)

// The answer has one function that writes it and one that reads it back. A test fails if a field
// of dualfit.Result is missing from either, or has another key here than there.

// New records a solve. The caller adds what it knows of the input.
func New(problem *dualfit.Problem, options dualfit.Options, result *dualfit.Result) *Result {
	r := &Result{
		Format: Format, Question: options.Question(),
		Algorithm: options.Algorithm, Epsilon: options.Epsilon, Tolerance: options.Tolerance, Effort: options.Effort, Seed: options.Seed,
	}
	r.Clients, r.Candidates = problem.Dims()
	r.Fixed = append([]int{}, r.Fixed...) // the file has [], never null
	r.setAnswer(result, options.Algorithm)
	return r
}

// Options returns the question, and what the file says of how hard the solve tried.
func (r *Result) Options() dualfit.Options {
	return dualfit.Options{Algorithm: r.Algorithm, Epsilon: r.Epsilon, Tolerance: r.Tolerance, Effort: r.Effort, Seed: r.Seed}.Asking(r.Question)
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
	if result.Certificate != nil {
		r.Certificate = new(*result.Certificate) // AddDropped changes it
	}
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
