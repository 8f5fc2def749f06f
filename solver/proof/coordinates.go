package proof

import (
	"math"

	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/solver/model"
)

// allowForCoordinates lowers a dual, so that its bids at the exact distances are at most what they
// were at the computed ones. They differ where the coordinates were derived, as on a sphere, and
// where a distance is a long sum.
func allowForCoordinates(t *model.Task, dual []float64) {
	var absolute, relative float64
	if p := points.Of(t.Input); p != nil {
		absolute = p.AbsoluteError
		relative = sumError(p.Dims)
	} else if sums, ok := t.Input.Source.(summed); ok {
		relative = sumError(sums.Terms())
	}
	for j, level := range dual {
		slack := absolute
		if t.Squared() {
			slack = float64(2 * absolute * math.Sqrt(level))
		}
		dual[j] = max(0, float64(level*(1-relative))-slack)
	}
}

// summed is a layout.Source whose values are each a sum of at most so many terms.
type summed interface{ Terms() int }

// sumError is the share by which a cost can be off that is summed over some dimensions, one by one.
// Scaling a point to length 1 can double the error of a sum, and so can squaring the distance.
func sumError(dims int) float64 {
	const fewDims = 64 // the bound's own allowance covers these
	if dims <= fewDims {
		return 0
	}
	return float64(dims+8) * 0x1p-51
}
