package dualfit

import (
	"encoding/json"
	"time"

	"github.com/dualfit/dualfit/internal/jsonform"
)

// A Result is an answer and the proof of its quality. As JSON it has the keys of the
// command's result file, so such a file can be unmarshalled into it.
type Result struct {
	// Centers are distinct candidates, ascending.
	Centers []int `json:"centers,omitempty"`
	// Centroids replace Centers with Options.FreeCenters: a row of coordinates for each.
	Centroids [][]float64 `json:"centroids,omitempty"`
	// Labels[j] is the position in Centers, or Centroids, of client j's nearest centre. Under
	// capacities or least loads it is that of the centre that serves it. An outlier has −1.
	Labels []int `json:"labels"`
	// Loads holds the demand that each centre serves. It is nil unless the options set demands or a limit.
	Loads []float64 `json:"loads,omitempty"`
	// Cost is computed in float64 from the input, opening costs included.
	Cost float64 `json:"cost"`
	// LowerBound is proven: no answer costs less. With free centres it is at most half the
	// bound for centres among the points, so Gap is far wider than the real one.
	LowerBound float64 `json:"lower_bound"`
	// Gap is Cost/LowerBound − 1. It is 0 where the cost does not exceed the
	// bound, and +Inf where only the bound is 0.
	Gap float64 `json:"gap"`
	// Dual is the proof of LowerBound, one number (λ) per client. See [Verify].
	Dual []float64 `json:"dual"`
	// Nodes counts the tree of the effort [Exact], and is 0 otherwise. LowerBound is then the
	// least bound of any leaf, and Dual is that of the root. See [VerifyTree].
	Nodes int64 `json:"nodes,omitempty"`
	// Certificate proves that no answer exists. Only the Result of an [UnservedError] has one.
	Certificate *Certificate `json:"certificate,omitempty"`
	// FactorProven says whether this run proved the paper's factor: that Cost is
	// at most 3+2√2 times LowerBound, or twice it for [Median]. For
	// [Stable] the factor on squared distances is 5.
	FactorProven bool `json:"factor_proven"`
	// Stop says why the search ended.
	Stop Stop `json:"stop"`
	// ShortOfMemory says that the search stopped above the gap that it aimed for, and that
	// the memory budget held it back. A larger one may give a lower cost or a higher bound.
	ShortOfMemory bool `json:"short_of_memory,omitempty"`

	// Alpha is the greedy's final α per client, and Opened its centres in the
	// order in which they opened. Only [Greedy] sets them.
	Alpha  []float64 `json:"alpha,omitempty"`
	Opened []int     `json:"opened,omitempty"`
	// Extra is the number of centres past K, which only [Bicriteria] opens. LowerBound
	// is for K centres, so it may then exceed Cost.
	Extra int `json:"extra,omitempty"`
	// Branch names the method that gave [Paper]'s answer: "stable", "bicriteria", "single"
	// or "auto". "single" is the best single centre, with more added up to K. "auto" means
	// that the answer is that of the run that gave the bound.
	Branch string `json:"branch,omitempty"`
	// IntegerCosts says that [Bicriteria], alone or in [Paper], ran on int32 costs. It uses
	// the costs as they are where those of the paper's Lemma 4 would not fit.
	IntegerCosts bool `json:"integer_costs,omitempty"`

	// Kernels is the set that ran.
	Kernels Kernels `json:"kernels"`
	// BuildTime covers checks, distances and layout; SolveTime covers the rest.
	BuildTime, SolveTime time.Duration `json:"-"`
}

// A Certificate proves that no choice of centres serves the clients within the limits.
type Certificate struct {
	// Kind names the argument: "counts", "levels", "tree" or "search".
	Kind string `json:"kind"`
	// Levels holds one number per client, if the argument needs them.
	Levels []float64 `json:"levels,omitempty"`
	// Tree holds the cases that the argument goes through, if it has any.
	Tree []byte `json:"tree,omitempty"`
}

// A Stop is the reason why a search ended.
type Stop int

// The reasons to stop.
const (
	StopEffort     Stop = iota // the work allowed is done
	StopOptimal                // the bound meets the cost
	StopGap                    // the gap asked for is proven
	StopStalled                // the gap stopped closing
	StopTimeLimit              // Options.TimeLimit or the context's deadline passed
	StopCancelled              // the context was cancelled
	StopInfeasible             // no answer exists; see [UnservedError]
)

// Progress is the state of a running solve.
type Progress struct {
	// Stage names the step that just ended, such as "greedy", "swap" or "price".
	Stage string
	// Cost, LowerBound and Gap are the best so far, to float32's precision.
	Cost, LowerBound, Gap float64
	// Elapsed is the time since Solve was called.
	Elapsed time.Duration
	// Nodes counts the tree so far, in the stage "branch" of the effort [Exact].
	Nodes int64
}

// resultFields is Result without its methods, so that marshalling it does not recurse.
type resultFields Result

// resultJSON is a Result's JSON. Its own fields replace those that may be +Inf, and the times.
// Package resultfile maps the same keys to the command's file, and a test there keeps the two equal.
type resultJSON struct {
	*resultFields
	Gap     jsonform.Unbounded   `json:"gap"`
	Alpha   []jsonform.Unbounded `json:"alpha,omitempty"`
	Seconds jsonform.Seconds     `json:"seconds"`
}

// MarshalJSON writes +Inf as null, and the times as "seconds".
func (r Result) MarshalJSON() ([]byte, error) {
	return json.Marshal(resultJSON{
		resultFields: (*resultFields)(&r),
		Gap:          jsonform.Unbounded(r.Gap),
		Alpha:        jsonform.Convert[jsonform.Unbounded](r.Alpha),
		Seconds:      jsonform.Seconds{Build: r.BuildTime.Seconds(), Solve: r.SolveTime.Seconds()},
	})
}

// UnmarshalJSON reads what MarshalJSON or the command wrote. It checks no claim: [Verify] does.
func (r *Result) UnmarshalJSON(text []byte) error {
	read := resultJSON{resultFields: (*resultFields)(r)}
	err := json.Unmarshal(text, &read)
	r.Gap = float64(read.Gap)
	r.Alpha = jsonform.Convert[float64](read.Alpha)
	r.BuildTime = jsonform.Duration(read.Seconds.Build)
	r.SolveTime = jsonform.Duration(read.Seconds.Solve)
	return err
}
