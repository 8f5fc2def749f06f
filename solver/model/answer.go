package model

// A Stop is the reason why a search ended.
type Stop int

// The reasons.
const (
	Spent Stop = iota // the effort's work is done
	Optimal
	GapMet
	Stalled
	Interrupted // by the time limit or a cancellation; the caller knows which
)

// ClosedGap is the gap that counts as none.
const ClosedGap = 1e-9

// An Answer is in float64 and in the input's own units.
type Answer struct {
	Centers     []int32 // ascending
	Labels      []int
	Cost, Bound float64
	Dual        []float64
	Stop        Stop
	// ShortOfMemory says that the budget cut the near lists of a search that missed its gap.
	ShortOfMemory bool
	// Nodes counts the tree of an exact solve.
	Nodes int64
	// Alpha and Opened come from the greedy alone.
	Alpha  []float64
	Opened []int32
	// Branch is the winner of Theorem 1, and Integers says that Theorem 2 ran on int32 costs.
	Branch   string
	Integers bool
	// Centroids, one after another, replace Centers where centres are free.
	Centroids []float64
}

// Within reports whether the bound proves the cost within a gap.
func (a *Answer) Within(gap float64) bool { return a.Cost <= a.Bound*(1+gap) }
