package dualfit

import (
	"context"
	"fmt"
	"runtime/debug"

	"github.com/dualfit/dualfit/internal/labels"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/question"
	"github.com/dualfit/dualfit/layout"
)

// Assign labels each client with the position in centers of its nearest centre,
// the first of them in a tie, or with −1 if it reaches none. Of the options, Squared,
// Round, MaxDistance and Threads apply. Capacities, least loads and outliers do not.
//
// To label new points with a result's centres, make a problem whose clients are
// the new points and whose candidates are the old ones. For free centres, the
// candidates are the result's Centroids, and centers are 0 to K−1.
func Assign(ctx context.Context, problem *Problem, options Options, centers []int) ([]int, error) {
	problem, err := problem.serving(Options{Round: options.Round})
	if err != nil {
		return nil, err
	}
	options.Weights = nil // they may be those of the old clients
	q := options.Question()
	if err := checkCosts(ctx, problem, q); err != nil {
		return nil, err
	}
	in := &problem.input
	if len(centers) == 0 {
		return nil, badField("centers", "found none, expected at least one")
	}
	chosen := make([]int32, len(centers))
	for at, center := range centers {
		if center < 0 || center >= in.Candidates {
			return nil, badRow("centers", at, fmt.Sprintf("found %d, expected a candidate from 0 to %d", center, in.Candidates-1))
		}
		chosen[at] = int32(center)
	}
	if err := fromFault(q.CheckMaxDistance()); err != nil {
		return nil, err
	}
	rule := problem.rule(q, in.Squared || q.Squared) // a root would only make ties
	return onMachine(ctx, options, func(machine layout.Machine) ([]int, error) { return labels.Assign(machine, in, rule, chosen) })
}

// Silhouettes returns Rousseeuw's mean silhouette, from −1 to 1, for each
// labelling of the clients, such as a result's Labels. Higher is better. It reads
// each distance once, however many labellings there are, and stores no matrix.
//
// The problem's candidates must be its clients. Of the options, Squared, Round
// and Threads apply, and Weights weigh every mean. Distances are not squared,
// whatever the objective. A client that is alone in its cluster scores 0, and so
// does a labelling with one cluster.
//
// For more than 2,000 points in 16 or more dimensions, [Euclidean], [Cosine] and [Correlation]
// distances come from products of rounded coordinates. A mean is then right to about five decimal
// places.
func Silhouettes(ctx context.Context, problem *Problem, options Options, labellings ...[]int) ([]float64, error) {
	problem, err := problem.serving(Options{Round: options.Round})
	if err != nil {
		return nil, err
	}
	options.MaxDistance = 0
	q := options.Question()
	if err := checkCosts(ctx, problem, q); err != nil {
		return nil, err
	}
	in := &problem.input
	if in.Clients != in.Candidates {
		return nil, badField("distances", fmt.Sprintf(
			"found %d clients and %d candidates, expected distances among the clients", in.Clients, in.Candidates))
	}
	for _, labelling := range labellings {
		if err := checkLabelling(labelling, in.Clients); err != nil {
			return nil, err
		}
	}
	return onMachine(ctx, options, func(machine layout.Machine) ([]float64, error) {
		return labels.Silhouettes(machine, in, problem.rule(q, false), q.Weights, labellings)
	})
}

func checkLabelling(labelling []int, clients int) error {
	if len(labelling) != clients {
		return badField("labels", fmt.Sprintf("found %d, expected one for each of %d clients", len(labelling), clients))
	}
	for client, label := range labelling {
		if label < 0 || label >= clients {
			return badRow("labels", client, fmt.Sprintf("found %d, expected 0 to %d", label, clients-1))
		}
	}
	return nil
}

// checkCosts checks a call's problem, and the part of its question that turns distances into costs.
func checkCosts(ctx context.Context, p *Problem, q question.Question) error {
	if err := checkCall(ctx, p, q); err != nil {
		return err
	}
	return fromFault(q.CheckCosts(p.input.Clients))
}

// onMachine gives some work its threads and kernels, and returns the public form of its error.
func onMachine[T int | float64](ctx context.Context, o Options, work func(layout.Machine) ([]T, error)) (found []T, err error) {
	set, _, err := chooseKernels(o.Kernels)
	if err != nil {
		set, _, _ = chooseKernels(AutoKernels) // every set gives the same bits
	}
	machine := layout.Machine{Kernels: set, Team: team.New(ctx, o.Threads)}
	defer machine.Team.Close()
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true)) // a mapped file may shrink
	defer func() {
		if cause := recover(); cause != nil {
			found, err = nil, badField("distances", fmt.Sprint("the distance function panicked: ", cause))
		}
	}()
	found, err = work(machine)
	if err == team.ErrStopped {
		return nil, ctx.Err()
	}
	return found, publicError(err)
}
