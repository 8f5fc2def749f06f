package dualfit

import (
	"io"
	"time"
)

// Options say what to minimise and how hard to try. Set K or OpeningCosts; the
// zero value of every other field is its default. Unmarshalled from the command's
// result file, they describe its problem for [Verify], except that FreeCenters must be
// set by hand if the file has centroids and lacks that key.
type Options struct {
	// K is the number of centres, fixed ones included.
	K int `json:"k,omitempty"`
	// OpeningCosts asks for facility location, in which the number of centres
	// is free and each has a price: one number for all, or one per candidate.
	OpeningCosts []float64 `json:"opening_costs,omitempty"`

	// Objective is the sum to minimise.
	Objective Objective `json:"objective,omitempty"`
	// Squared says that a matrix or function gives squared distances.
	Squared bool `json:"squared,omitempty"`
	// Round is applied to each distance, before any squaring.
	Round Rounding `json:"round,omitempty"`
	// Weights multiply the clients' costs, one per client. The default is 1.
	Weights []float64 `json:"weights,omitempty"`
	// Fixed candidates must be centres.
	Fixed []int `json:"fixed,omitempty"`
	// Start names candidates that the search begins with. If they and Fixed
	// make a whole answer, the result costs no more than it. [Greedy] and
	// [Bicriteria] have no use for a start.
	Start []int `json:"start,omitempty"`
	// FreeCenters asks for ordinary k-means, whose centres may lie anywhere. It needs K, and points
	// that are their own candidates: [Euclidean] ones with [Means], or [Cosine] ones, whose centres
	// have length 1. Fixed centres come first in the result, in ascending order.
	FreeCenters bool `json:"free_centers,omitempty"`

	// Capacities limit the demand that a centre serves, and MinLoads are the least that an open
	// one must: one number for all, or one per candidate. Each client goes wholly to one
	// centre, which then need not be its nearest. docs/limits.md has more.
	Capacities []float64 `json:"capacity,omitempty"`
	MinLoads   []float64 `json:"min_load,omitempty"`
	// Demands are what the clients add to a load, one per client. They do not multiply costs.
	// The default is Weights, so that without either a load is a cluster's size.
	Demands []float64 `json:"demand,omitempty"`
	// Outliers is the number of clients that may go unserved and pay nothing.
	Outliers int `json:"outliers,omitempty"`
	// MaxDistance, if above 0, makes a pair unreachable if it is further apart than this,
	// before any rounding or squaring.
	MaxDistance float64 `json:"max_distance,omitempty"`

	// Algorithm chooses the method.
	Algorithm Algorithm `json:"algorithm,omitempty"`
	// Epsilon is the ε of [Bicriteria], [Stable] and [Paper]. The default is 0.1.
	// It must lie below 1/6, except for [Stable].
	Epsilon float64 `json:"epsilon,omitempty"`
	// Effort sets how much work a solve may do. It is counted in steps, not in
	// seconds, so results repeat.
	Effort Effort `json:"effort,omitempty"`
	// Gap stops the search at this proven gap, such as 0.01, in place of the
	// effort's own. With 1e-9 the search goes on until the gap closes or stalls.
	Gap float64 `json:"target_gap,omitempty"`
	// Tolerance ends the draft of free centres, with which every effort begins, once a round of
	// moves saves about this share of the cost. The default is 0.0003.
	Tolerance float64 `json:"tolerance,omitempty"`
	// TimeLimit stops the search with the best answer so far.
	TimeLimit time.Duration `json:"time_limit_ns,omitempty"`
	// Progress is called as cost and bound improve, on Solve's goroutine.
	Progress func(Progress) `json:"-"`
	// PassProgress hears what share of a long pass over the distances is done, from 0 to 1,
	// on the goroutine of the call. A solve may make several passes, or none that it reports.
	PassProgress func(done float64) `json:"-"`
	// Forecast hears, before long work and on Solve's goroutine, roughly how long that will take. It
	// comes from counted work on a recent processor, and is often off by a factor of two.
	Forecast func(time.Duration) `json:"-"`
	// Proof receives the tree of the effort [Exact] as it grows, for [VerifyTree]. If a write
	// fails, Solve returns that error.
	Proof io.Writer `json:"-"`
	// Seed chooses the random draws.
	Seed uint64 `json:"seed,omitempty"`

	// Kernels overrides the choice of instruction set. It never changes a result.
	Kernels Kernels `json:"use_kernels,omitempty"`
	// Threads limits the cores in use. It never changes a result.
	Threads int `json:"threads,omitempty"`
	// Memory is the budget in bytes for what a solve allocates. The default
	// comes from what is free, container limits and GOMEMLIMIT included. Solves that run at
	// once share it, and one waits if the others leave too little. Costs that do not fit are
	// computed, or asked for, again in every pass.
	Memory int64 `json:"memory,omitempty"`
}

// An Objective is the sum that a solve minimises.
type Objective int

// The objectives.
const (
	Means  Objective = iota // the sum of squared distances
	Median                  // the sum of distances
)

// A Rounding makes distances whole numbers.
type Rounding int

// The roundings.
const (
	RoundNone    Rounding = iota
	RoundDown             // ⌊d⌋
	RoundNearest          // ⌊d + ½⌋
	RoundUp               // ⌈d⌉
)

// An Algorithm is a method of solving.
type Algorithm int

// The algorithms. Those after [Greedy] take their bound from a run of [Auto].
const (
	// Auto improves the greedy's answer and its bound by dual ascent.
	Auto Algorithm = iota
	// Greedy is the paper's Algorithm 1 over the whole matrix (JMMSV for
	// [Median]). With opening costs nothing follows it. With K it searches for
	// the price that opens K centres, and ends with swap search.
	Greedy
	// LocalSearch swaps one centre at a time until no swap with any candidate saves anything.
	LocalSearch
	// Bicriteria is the paper's Theorem 2. It may open a few centres more than K.
	Bicriteria
	// Stable is the paper's Theorem 3: local search, and then exchanges of several centres at once.
	Stable
	// Paper is the paper's Theorem 1: the best of [Bicriteria] and [Stable], with exactly K centres.
	Paper
)

// An Effort is an amount of work.
type Effort int

// The efforts.
const (
	Standard Effort = iota // until the gap is 1% or stops closing
	Fast                   // one pass over the matrix, and a loose bound
	Thorough               // until the gap closes or stays flat through restarts
	Exact                  // branch and bound, until the answer is proven optimal or Options.Gap is proven
	Draft                  // a good answer in time that grows with clients times K, and on a large problem no bound
)

// Kernels names a set of vector routines.
type Kernels int

// The kernel sets. Asking for one that the processor or the build lacks is an error.
const (
	AutoKernels Kernels = iota // the fastest available
	Portable
	AVX2
	AVX512
	NEON
)
