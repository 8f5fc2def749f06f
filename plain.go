package dualfit

import (
	"context"
	"errors"

	"github.com/dualfit/dualfit/internal/check"
)

// Verify, Assign and Silhouettes read a problem one pair at a time, in float64, through
// package check. This file maps the public types to that package's, and its errors back.

var checkRoundings = map[Rounding]check.Rounding{
	RoundNone:    check.RoundNone,
	RoundDown:    check.RoundDown,
	RoundNearest: check.RoundNearest,
	RoundUp:      check.RoundUp,
}

// plainCosts validates a call's problem and options, and returns the costs that they describe.
func plainCosts(ctx context.Context, p *Problem, o Options) (*check.Costs, error) {
	if err := checkCosts(ctx, p, o); err != nil {
		return nil, err
	}
	distances := p.plainDistances()
	distances.Squared = distances.Squared || o.Squared
	return &check.Costs{
		Distances:  distances,
		Round:      checkRoundings[o.Round],
		PaySquares: o.Objective == Means,
		Weights:    o.Weights,
	}, nil
}

func (p *Problem) plainDistances() check.Distances {
	in := &p.input
	return check.Distances{Clients: in.Clients, Candidates: in.Candidates, Value: in.Value, Squared: in.Squared}
}

func checkSettings(o Options) check.Settings { return check.Settings{Threads: o.Threads} }

// fromCheckError returns the public form of an error of package check. Others pass unchanged.
func fromCheckError(err error) error {
	if refusal, ok := errors.AsType[*check.ClaimError](err); ok {
		return &ClaimError{Claim: refusal.Claim, Reason: refusal.Reason}
	}
	if bad, ok := errors.AsType[*check.DistanceError](err); ok {
		return notADistance(bad.Client, bad.Candidate, bad.Value)
	}
	if panicked, ok := errors.AsType[*check.PanicError](err); ok {
		return badField("distances", panicked.Error())
	}
	return err
}
