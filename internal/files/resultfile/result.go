// Package resultfile defines the JSON that the command writes, and reads a saved
// result back. docs/result-file.md describes it; files of format 1 must stay readable.
package resultfile

import (
	"cmp"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/jsonform"
)

// Format is the version of the files' layout. New keys do not change it.
const Format = 1

// A Result is an answer, its proof, and the problem that it speaks of.
type Result struct {
	Format       int               `json:"format"`
	Objective    dualfit.Objective `json:"objective"`
	Clients      int               `json:"clients"`
	Candidates   int               `json:"candidates"`
	K            int               `json:"k,omitempty"`
	OpeningCosts []float64         `json:"opening_costs,omitempty"`
	Fixed        []int             `json:"fixed"`
	Squared      bool              `json:"squared"`
	Round        dualfit.Rounding  `json:"round"`
	Input        Input             `json:"input"`

	Cost          float64            `json:"cost"`
	LowerBound    float64            `json:"lower_bound"`
	Gap           jsonform.Unbounded `json:"gap"`
	FactorProven  bool               `json:"factor_proven"`
	Stop          dualfit.Stop       `json:"stop"`
	ShortOfMemory bool               `json:"short_of_memory,omitempty"`

	Algorithm    dualfit.Algorithm `json:"algorithm"`
	Epsilon      float64           `json:"epsilon,omitempty"`
	Extra        *int              `json:"extra,omitempty"`
	Branch       string            `json:"branch,omitempty"`
	IntegerCosts *bool             `json:"integer_costs,omitempty"`
	Effort       dualfit.Effort    `json:"effort"`
	Seed         uint64            `json:"seed"`
	Kernels      dualfit.Kernels   `json:"kernels"`
	Seconds      jsonform.Seconds  `json:"seconds"`

	Centers           []int                `json:"centers,omitempty"`
	Centroids         [][]float64          `json:"centroids,omitempty"`
	CenterNames       []string             `json:"center_names,omitempty"`
	CenterCoordinates [][]float64          `json:"center_coordinates,omitempty"`
	Opened            []int                `json:"opened,omitempty"`
	Labels            []int                `json:"labels"`
	Dual              []float64            `json:"dual"`
	Alpha             []jsonform.Unbounded `json:"alpha,omitempty"`
	Weights           []float64            `json:"weights,omitempty"`
}

// New records a solve. The caller adds what it knows of the input.
func New(problem *dualfit.Problem, options dualfit.Options, result *dualfit.Result) *Result {
	r := &Result{
		Format: Format, Objective: options.Objective, K: options.K, OpeningCosts: options.OpeningCosts,
		Fixed: append([]int{}, options.Fixed...), Squared: options.Squared, Round: options.Round, Weights: options.Weights,
		Cost: result.Cost, LowerBound: result.LowerBound, Gap: jsonform.Unbounded(result.Gap), FactorProven: result.FactorProven, Stop: result.Stop,
		Algorithm: options.Algorithm, Epsilon: options.Epsilon, Branch: result.Branch, Effort: options.Effort, Seed: options.Seed, Kernels: result.Kernels,
		Seconds: jsonform.Seconds{Build: result.BuildTime.Seconds(), Solve: result.SolveTime.Seconds()},
		Centers: result.Centers, Centroids: result.Centroids, Opened: result.Opened, Labels: result.Labels, Dual: result.Dual,
		Alpha: jsonform.Convert[jsonform.Unbounded](result.Alpha), ShortOfMemory: result.ShortOfMemory,
	}
	r.Clients, r.Candidates = problem.Dims()
	if options.Algorithm == dualfit.Bicriteria {
		r.Extra = &result.Extra
	}
	if options.Algorithm == dualfit.Bicriteria || options.Algorithm == dualfit.Paper {
		r.IntegerCosts = &result.IntegerCosts
	}
	return r
}

// Options returns the options that define the problem.
func (r *Result) Options() dualfit.Options {
	return dualfit.Options{
		K: r.K, OpeningCosts: r.OpeningCosts, Objective: r.Objective,
		Squared: r.Squared, Round: r.Round, Weights: r.Weights, Fixed: r.Fixed,
		Algorithm: r.Algorithm, FreeCenters: r.Centroids != nil,
	}
}

// Claims returns what dualfit.Verify checks.
func (r *Result) Claims() *dualfit.Result {
	return &dualfit.Result{
		Extra: *cmp.Or(r.Extra, new(int)), IntegerCosts: *cmp.Or(r.IntegerCosts, new(bool)), Branch: r.Branch,
		Centers: r.Centers, Centroids: r.Centroids, Labels: r.Labels, Cost: r.Cost, LowerBound: r.LowerBound,
		Gap: float64(r.Gap), Dual: r.Dual, FactorProven: r.FactorProven, Stop: r.Stop, ShortOfMemory: r.ShortOfMemory,
	}
}
