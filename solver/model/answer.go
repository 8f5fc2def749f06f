package model

import (
	"errors"
	"fmt"
)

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
	// Bids is at least each candidate's bid sum at Dual. It may be nil, and is unless branch and bound follows.
	Bids []float64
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

// ErrOverflow reports a cost that float64 cannot hold.
var ErrOverflow = errors.New("the total cost is beyond float64's range")

// ErrContradiction reports a bound above the cost of an answer, by more than rounding.
var ErrContradiction = errors.New("the lower bound is above the cost")

// LowerToCost lowers a bound that passes the answer's cost by rounding alone. Any more is an
// error: the two cannot both be true of one input.
func (a *Answer) LowerToCost() error {
	const rounding, underflow = 1e-10, 0x1p-1030
	if a.Bound > a.Cost*(1+rounding)+underflow {
		return fmt.Errorf("%w (%v against %v)", ErrContradiction, a.Bound, a.Cost)
	}
	a.Bound = min(a.Bound, a.Cost)
	return nil
}
