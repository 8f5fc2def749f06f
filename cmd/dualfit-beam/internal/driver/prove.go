package driver

import (
	"context"
	"fmt"
	"math"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/pass"
)

// prove makes pricing passes. The first measures the plan's choices and duals, and every pass
// also tries the ascent's latest dual. In the end the plan holds only the cheapest choice and
// the best dual.
func (r *run) prove(ctx context.Context, s *summary, price *pass.Price) (dualfit.Stop, error) {
	ascent := newAscent(s, price.Pool, r.K)
	cost := math.Inf(1)
	bound := math.Inf(-1)
	previous := math.Inf(-1)
	trial := *price
	for round, steps := 1, firstSteps; ; round, steps = round+1, laterSteps {
		ascent.climb(ctx, steps)
		trial.Duals = append(trial.Duals, ascent.dual())
		tally, err := r.pass(ctx, pass.Plan{Price: &trial})
		if err != nil {
			return 0, err
		}
		for at, choice := range trial.Choices {
			if value := tally.Costs[at].Value(); value < cost {
				cost = value
				price.Choices = [][]int{choice}
			}
		}
		var latest float64
		for at, dual := range trial.Duals {
			latest = tally.Proofs[at].Bound(r.K)
			if latest > bound {
				bound = latest
				price.Duals = []pass.Dual{dual}
			}
		}
		r.report(fmt.Sprintf("cost %.7g, bound over the pool %.7g", cost, max(bound, 0)))
		switch {
		case cost <= max(bound, 0)*(1+r.Gap):
			return dualfit.StopGap, nil
		case round == r.Rounds:
			return dualfit.StopEffort, nil
		case latest < previous: // the bound fell, so the steps went further than the summary can be trusted
			ascent.stepSize /= 2
		}
		previous = latest
		ascent.correct(tally.Proofs[len(trial.Duals)-1].BidSums())
		trial = pass.Price{Pool: price.Pool}
	}
}
