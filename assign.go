package dualfit

import (
	"context"
	"fmt"

	"github.com/dualfit/dualfit/internal/labels"
)

// Assign labels each client with the position in centers of its nearest centre,
// the first of them in a tie, or with −1 if it reaches none. Of the options, Squared,
// Round, MaxDistance and Threads apply. Capacities, least loads and outliers do not.
//
// To label new points with a result's centres, make a problem whose clients are
// the new points and whose candidates are the old ones. For free centres, the
// candidates are the result's Centroids, and centers are 0 to K−1.
func Assign(ctx context.Context, problem *Problem, options Options, centers []int) ([]int, error) {
	options.Weights = nil // they may be those of the old clients
	costs, err := plainCosts(ctx, problem, options)
	if err != nil {
		return nil, err
	}
	if len(centers) == 0 {
		return nil, badField("centers", "found none, expected at least one")
	}
	for at, center := range centers {
		if center < 0 || center >= costs.Candidates {
			return nil, badRow("centers", at, fmt.Sprintf("found %d, expected a candidate from 0 to %d", center, costs.Candidates-1))
		}
	}
	if err := fromFault(options.Question().CheckMaxDistance()); err != nil {
		return nil, err
	}
	if options.MaxDistance > 0 {
		costs.Value = withinReach(&problem.input, options).Value
	} else if problem.productsPay(options, costs.Clients, len(centers)) {
		return problem.assignByProducts(ctx, options, centers)
	}
	assigned, err := labels.Assign(ctx, costs, checkSettings(options), centers)
	return assigned, fromCheckError(err)
}
