package dualfit

import (
	"context"

	"github.com/dualfit/dualfit/internal/labels"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
)

// Assign and Silhouettes read one pair at a time, which is slow for many wide points. This
// file gives them the product kernels.

// productsPay reports whether measuring some pairs of the problem's points is so much work that products pay.
func (p *Problem) productsPay(o Options, clients, candidates int) bool {
	const leastDims, leastCandidates, leastWork = 16, 8, 1 << 24
	coordinates := points.Of(&p.input)
	if coordinates == nil || coordinates.SquareFactor == 0 || o.Round != RoundNone {
		return false
	}
	work := float64(clients) * float64(candidates) * float64(coordinates.Dims)
	return coordinates.Dims >= leastDims && candidates >= leastCandidates && work >= leastWork
}

// withProducts packs points for one call of use, and returns the context's error if that ends first.
func withProducts(ctx context.Context, o Options, p *points.Points, use func(layout.Machine, *products.Packed) error) error {
	set, _, err := chooseKernels(o.Kernels)
	if err != nil {
		set, _, _ = chooseKernels(AutoKernels) // every set gives the same bits
	}
	machine := layout.Machine{Kernels: set, Team: team.New(ctx, o.Threads)}
	defer machine.Team.Close()
	packed, err := products.Pack(machine, p)
	if err == nil {
		err = use(machine, packed)
	}
	if err == team.ErrStopped {
		return ctx.Err()
	}
	return err
}

// assignByProducts gives the labels that a plain loop would.
func (p *Problem) assignByProducts(ctx context.Context, o Options, centers []int) (assigned []int, err error) {
	chosen := make([]int32, len(centers))
	for at, center := range centers {
		chosen[at] = int32(center)
	}
	toCenters := *points.Of(&p.input)
	toCenters.Candidates = toCenters.Candidates.Pick(chosen)
	err = withProducts(ctx, o, &toCenters, func(machine layout.Machine, packed *products.Packed) (err error) {
		assigned, _, err = packed.Nearest(machine, layout.Sequence(len(centers)), false)
		return err
	})
	if err != nil {
		return nil, err
	}
	return assigned, nil
}

// silhouettesByProducts returns nil if products do not suit the points.
func (p *Problem) silhouettesByProducts(ctx context.Context, o Options, scorer *labels.Scorer) (means []float64, err error) {
	err = withProducts(ctx, o, points.Of(&p.input), func(machine layout.Machine, packed *products.Packed) error {
		if !packed.Symmetric() || !packed.Resolves() {
			return nil
		}
		// Where a value is not a squared distance, the distance itself goes with the square.
		if err := packed.EachRow(machine, !p.input.Squared, scorer.Score); err != nil {
			return err
		}
		means = scorer.Means()
		return nil
	})
	return means, err
}
