package dualfit

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/dualfit/dualfit/layout/points"
)

// checkCosts checks a call's problem, and the options that turn its distances into costs.
func checkCosts(ctx context.Context, p *Problem, o Options) error {
	switch {
	case ctx == nil:
		return badField("context", "found nil, expected one such as context.Background()")
	case p == nil || p.input.Value == nil:
		return badField("problem", "found none, expected one made by FromPoints, FromMatrix or their like")
	case o.Squared && p.measure != nil:
		return badField("squared", "found points, expected a matrix or a function that gives squared distances")
	case len(o.Weights) > 0 && len(o.Weights) != p.input.Clients:
		return badField("weights", fmt.Sprintf("found %d, expected one for each of %d clients", len(o.Weights), p.input.Clients))
	}
	return errors.Join(objectiveWords.check(o.Objective), roundingWords.check(o.Round), checkAmounts("weights", o.Weights))
}

// checkLimits checks the options that say how long a solve may run, and on what.
func checkLimits(o Options) error {
	switch {
	case !(o.Gap >= 0):
		return badField("gap", fmt.Sprintf("found %v, expected 0 or more", o.Gap))
	case o.TimeLimit < 0:
		return badField("time-limit", fmt.Sprintf("found %v, expected 0 or more", o.TimeLimit))
	case o.Threads < 0:
		return badField("threads", fmt.Sprintf("found %d, expected 0 or more", o.Threads))
	case o.Memory < 0:
		return badField("memory", fmt.Sprintf("found %d, expected 0 or more", o.Memory))
	}
	return errors.Join(effortWords.check(o.Effort), kernelsWords.check(o.Kernels))
}

func checkAlgorithm(o Options) error {
	switch {
	case o.Algorithm == Stable && !(o.Epsilon >= 0 && o.Epsilon <= math.MaxFloat64):
		return badField("epsilon", fmt.Sprintf("found %v, expected a finite number above 0", o.Epsilon))
	case o.Algorithm != Stable && !(o.Epsilon >= 0 && o.Epsilon < 1.0/6):
		return badField("epsilon", fmt.Sprintf("found %v, expected a number above 0 and below 1/6", o.Epsilon))
	case o.Algorithm > LocalSearch && o.Algorithm <= Paper && len(o.OpeningCosts) > 0:
		return badField("algorithm", fmt.Sprintf("found %v with opening costs, expected k: its theorem is about k centres", o.Algorithm))
	}
	return algorithmWords.check(o.Algorithm)
}

// checkFreeCenters refuses free centres for anything but plain k-means.
func checkFreeCenters(p *Problem, o Options) error {
	found := ""
	switch {
	case !o.FreeCenters:
		return nil
	case points.Of(&p.input) == nil:
		found = "distances without coordinates"
	case !p.euclidean:
		found = "another metric or separate candidates"
	case o.Round != RoundNone:
		found = "rounded distances"
	case o.Objective != Means:
		found = "the objective median"
	case len(o.OpeningCosts) > 0:
		found = "opening costs"
	case len(o.Fixed) > 0:
		found = "fixed centres"
	case o.Algorithm == Bicriteria:
		found = "the algorithm bicriteria"
	default:
		return nil
	}
	return badField("centers", "found free centres with "+found+", expected plain k-means on Euclidean points")
}
