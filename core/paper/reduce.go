package paper

import (
	"math"

	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
)

// A Reduction is the paper's Lemma 4: distances become whole numbers of a unit, rounded
// up and capped. Both steps keep a metric one; rounding the squares would not.
type Reduction struct {
	Unit, Cap float64
	Squared   bool // costs are squared distances
}

// NewReduction returns one that adds at most a share epsilon to the cost of any answer,
// given a positive bound below the optimum and the total weight. It caps distances where
// the lightest client alone would cost more than good. It reports whether the costs fit int32.
func NewReduction(squared bool, epsilon, bound, good, weight, lightest float64) (Reduction, bool) {
	r := Reduction{Unit: epsilon * bound / weight, Squared: squared}
	r.Cap = math.Floor(good*(1+epsilon)/lightest/r.Unit) + 1
	if !squared {
		return r, r.Unit > 0 && r.Cap <= math.MaxInt32
	}
	// By Minkowski's inequality, the root of a cost grows by at most Unit·√weight.
	r.Unit = (math.Sqrt(1+epsilon) - 1) * math.Sqrt(bound/weight)
	r.Cap = math.Floor(math.Sqrt(good*(1+epsilon)/lightest)/r.Unit) + 1
	return r, r.Unit > 0 && r.Cap*r.Cap <= math.MaxInt32
}

// Apply returns the reduced input and its rule. The input's own rule must not round.
func (r Reduction) Apply(in *layout.Input, rule layout.Rule) (*layout.Input, layout.Rule) {
	squaredValues := rule.Roots() || r.Squared && !rule.Squares()
	units := func(value float64) float64 {
		value = rule.Cut(value)
		if squaredValues {
			value = math.Sqrt(value)
		}
		return min(math.Ceil(value/r.Unit), r.Cap)
	}
	reduced := &layout.Input{Clients: in.Clients, Candidates: in.Candidates, ByClient: in.ByClient, Whole: true}
	reduced.Value = func(j, i int) float64 { return units(in.Value(j, i)) }
	if p := points.Of(in); p != nil {
		reducedPoints := *p
		same := func(x float64) float64 { return x }
		finish, unfinish := same, same
		if p.Finish != nil {
			finish, unfinish = p.Finish, p.Unfinish
		}
		reducedPoints.FinishMany = nil
		reducedPoints.Finish = func(norm float64) float64 { return units(finish(norm)) }
		reducedPoints.Unfinish = func(count float64) float64 {
			if count > r.Cap {
				return math.Inf(1)
			}
			if squaredValues {
				return unfinish(count * r.Unit * count * r.Unit)
			}
			return unfinish(count * r.Unit)
		}
		reducedPoints.SquareFactor = 0
		reducedPoints.Whole = true
		reduced = reducedPoints.Input(false)
	}
	return reduced, layout.NewRule(false, layout.RoundNone, r.Squared)
}
