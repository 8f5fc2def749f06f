package limits

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/limits/knapsack"
	"github.com/dualfit/dualfit/solver/limits/loads"
)

// ascend raises the bound in rounds of pricing and climbing. Now and then it settles the centres
// that the ascent uses most.
func (s *search) ascend(settled *assignment) error {
	if s.isProven() || s.plan.ascentRounds == 0 {
		return nil
	}
	ascent := knapsack.New(s.forKnapsacks(), s.dual, s.spans(settled))
	// Levels that are nearly right already would only lose by much blur.
	const wideGap, leastDistrust = 0.1, 0.05
	distrust := 1.0
	if s.bound > 0 && s.best.score.Breach == 0 {
		distrust = min(max((s.cost()/s.bound-1)/wideGap, leastDistrust), 1)
	}
	done, roundings := 0.0, 0
	climbWork := 0 // of the plan's steps, in the last round
	for {
		ascent.Work = 0
		err := ascent.Price(s.best.centers())
		priceWork := ascent.Work
		if ascent.Bound > s.bound {
			s.dual, s.bound = ascent.Dual, ascent.Bound
		}
		if err == knapsack.ErrRange || err == layout.ErrFull {
			return nil
		} else if err != nil {
			return err
		}
		s.report("price")
		// The first third of the ascent is too blurred to round.
		if !s.isProven() && float64(roundings) < (1.5*done-0.5)*float64(s.plan.roundings) {
			roundings++
			if _, err := s.settle(s.task.Complete(ascent.Centers())); err != nil {
				return err
			}
		}
		if done >= 1 || s.isProven() {
			return nil
		}
		// The blur falls as the rounds or the work are used up, whichever goes faster.
		share := max(1/float64(s.plan.ascentRounds), float64(climbWork+priceWork)/float64(s.plan.ascentWork))
		next := min(done+share+1e-9, 1)
		// Where pricing is the dearer part, it allows few rounds. Each then climbs for about as long.
		const mostStretch = 3
		stretch := 1
		if climbWork > 0 {
			stretch = min(max(priceWork/climbWork, 1), mostStretch)
		}
		size := float64(len(s.Demand)) / float64(len(s.best.clusters))
		ascent.Climb(distrust*knapsack.Blur(done, size), distrust*knapsack.Blur(next, size), stretch*s.plan.ascentSteps)
		climbWork = (ascent.Work - priceWork) / stretch
		done = next
	}
}

// forKnapsacks states the limits as they were given, since the checker knows no others. It widens
// them by the tolerance, so that the bound holds for every answer that the checker accepts.
func (s *search) forKnapsacks() knapsack.Problem {
	k := knapsack.Problem{Instance: s.inst, Demand: s.limits.Demand, Outliers: s.limits.Outliers, Anchors: s.anchors}
	if !s.limits.OnLoads() {
		k.Demand = s.Demand
	}
	ample, slack := 2*loads.SumOfLargest(k.Demand, len(k.Demand)), loads.Slack(s.limits, loads.ProofSlack)
	for i := range int32(len(s.anchors)) {
		least, most := loads.Range(s.limits, i, slack)
		k.Least = append(k.Least, least)
		k.Most = append(k.Most, min(most, ample))
	}
	return k
}

// spans returns about how far each client's weighted level may have to move.
func (p *problem) spans(a *assignment) []float64 {
	t, spans := p.task, make([]float64, len(p.Demand))
	t.Machine.Team.Run(len(a.clusters), func(_, at int) {
		c := a.clusters[at]
		margin, meanWeight := p.typicalMargin(c, a.clusters), 0.0
		for _, j := range c.members {
			meanWeight += t.Weight(int(j)) / float64(len(c.members))
		}
		for _, j := range c.members {
			// A light client's level is mostly the price of its demand, which its weight does not lower.
			spans[j] = max(t.Weight(int(j)), meanWeight/4) * margin
		}
	})
	least := a.score.Cost / p.scale / float64(len(spans)) / 8
	if least == 0 {
		least = max(slices.Max(spans), 1/p.scale)
	}
	for j := range spans {
		spans[j] = max(spans[j], least)
	}
	return spans
}

// typicalMargin returns how much more a sample of a cluster would pay at the next centre, on
// average and without weights.
func (p *problem) typicalMargin(c cluster, all []cluster) float64 {
	const probes = 16
	t := p.task
	var sum, count float64
	for at := 0; at < len(c.members) && !t.Machine.Team.Stopped(); at += team.Parts(len(c.members), probes) {
		j := int(c.members[at])
		if t.Weight(j) == 0 {
			continue
		}
		here, next := p.estimate(j, c.center), math.Inf(1)
		for _, other := range all {
			if cost := p.estimate(j, other.center); cost > here {
				next = min(next, cost)
			}
		}
		if math.IsInf(next, 1) {
			next = 2 * here
		}
		sum += min(next-here, float64(4*here)+next/4) // a cluster far from all others is no wider for that
		count++
	}
	return sum / max(count, 1)
}
