package model

import (
	"slices"

	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/layout/points"
)

// mayHideFractions reports whether a cost that comes out whole may be so only by float64's
// rounding. A bound that was rounded up on the strength of such costs could be false.
func (t *Task) mayHideFractions() bool {
	p := points.Of(t.Input)
	if p == nil || p.Scalar || t.Rule.Rounds() {
		return false
	}
	return p.AbsoluteError > 0 || hasFractions(p.Clients) || hasFractions(p.Candidates)
}

func hasFractions(v *metric.Vectors) bool {
	return slices.ContainsFunc(v.Doubles, HasFraction) || slices.ContainsFunc(v.Singles, func(x float32) bool { return HasFraction(float64(x)) })
}
