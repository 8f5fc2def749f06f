package limits_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

func TestLimitsAgainstBruteForce(t *testing.T) {
	t.Parallel()
	cases := sample.Size(25, 25, 120)
	for limits := 1; limits < trial.AllLimits; limits++ {
		t.Run(fmt.Sprintf("limits %04b", limits), func(t *testing.T) {
			answers := 0
			for seed := range cases {
				c := trial.DrawLimited(rand.New(rand.NewPCG(uint64(seed), uint64(limits))), limits)
				answered, fault := check(&c)
				if fault != nil {
					t.Fatalf("seed %d: %v\ndistances %v\noptions %+v", seed, fault, c.Rows, c.Options)
				}
				if answered {
					answers++
				}
			}
			if answers < cases/4 {
				t.Errorf("only %d of %d cases have an answer", answers, cases)
			}
		})
	}
}

func check(c *trial.Case) (answered bool, fault error) {
	optimum := c.Optimum()
	result, err := dualfit.Solve(context.Background(), c.Problem, c.Options)
	switch {
	case math.IsInf(optimum, 1) && errors.Is(err, dualfit.ErrInfeasible):
		return false, nil
	case err != nil || math.IsInf(optimum, 1):
		return false, fmt.Errorf("the optimum is %v, and Solve gave %+v, %v", optimum, result, err)
	}
	switch cost := c.Cost(result.Centers, result.Labels); {
	case !(math.Abs(cost-result.Cost) <= 1e-9*result.Cost):
		return true, fmt.Errorf("%+v really costs %v", result, cost)
	case result.LowerBound > optimum*(1+1e-14):
		return true, fmt.Errorf("the bound %v is above the optimum %v", result.LowerBound, optimum)
	case result.Cost > optimum*(1+1e-9) && c.Options.Effort != dualfit.Fast:
		return true, fmt.Errorf("the cost %v is above the optimum %v", result.Cost, optimum)
	}
	if err := dualfit.Verify(context.Background(), c.Problem, c.Options, result); err != nil {
		return true, fmt.Errorf("Verify refused %+v: %w", result, err)
	}
	// The checker must not let this dual, or any other, prove more than the optimum.
	forged := *result
	forged.Stop, forged.FactorProven, forged.Dual = dualfit.StopEffort, false, slices.Clone(result.Dual)
	forged.LowerBound = optimum*(1+1e-10) + 1e-12
	forged.Cost = max(forged.Cost, forged.LowerBound)
	forged.Gap = forged.Cost/forged.LowerBound - 1
	for at := range forged.Dual {
		if dualfit.Verify(context.Background(), c.Problem, c.Options, &forged) == nil {
			return true, fmt.Errorf("Verify accepted the bound %v from %v, though the optimum is %v", forged.LowerBound, forged.Dual, optimum)
		}
		forged.Dual[at] += float64(at%3-1) * (1 + optimum/4)
	}
	return true, nil
}
