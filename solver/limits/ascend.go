package limits

import (
	"cmp"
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
	ascent := knapsack.New(s.forKnapsacks(), s.firstLevels(), s.spans(settled))
	done, roundings := 0.0, 0
	halfway := 0.0 // the bound when half of the ascent was done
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
		// The first third of the ascent is too far from the top to round.
		if !s.isProven() && float64(roundings) < (1.5*done-0.5)*float64(s.plan.roundings) {
			roundings++
			if _, err := s.settle(s.task.Complete(ascent.Centers())); err != nil {
				return err
			}
		}
		if done <= 0.5 {
			halfway = s.bound
		}
		if done >= 1 || s.isProven() {
			s.isFlat = s.bound-halfway < 0.1*(s.cost()-s.bound)
			return nil
		}
		// The ascent ends once the rounds or the work are used up, whichever goes faster.
		share := max(1/float64(s.plan.ascentRounds), float64(climbWork+priceWork)/float64(s.plan.ascentWork))
		next := min(done+share+1e-9, 1)
		// Where pricing is the dearer part, it allows few rounds. Each then climbs for about as long.
		const mostStretch = 3
		stretch := 1
		if climbWork > 0 {
			stretch = min(max(priceWork/climbWork, 1), mostStretch)
		}
		target := s.cost()
		if s.best.score.Breach > 0 { // an answer will cost more
			target = 2 * max(target, s.bound)
		}
		ascent.Climb(target, stretch*s.plan.ascentSteps)
		climbWork = (ascent.Work - priceWork) / stretch
		done = next
	}
}

// firstLevels returns where the ascent starts: at the dual without limits, or with all demand at the
// price of the room that holds it, if that proves more. Steps as short as the clients' margins would not get that far.
func (s *search) firstLevels() []float64 {
	t, most := s.task, s.limits.Most
	if t.K > 0 || most == nil {
		return s.dual
	}
	rent := func(i int32) float64 { return t.Opening[i] / most[i] }
	byRent := slices.DeleteFunc(layout.Sequence(len(most)), func(i int32) bool { return most[i] == 0 })
	slices.SortFunc(byRent, func(x, y int32) int { return cmp.Compare(rent(x), rent(y)) })
	left := loads.SumOfLargest(s.limits.Demand, len(s.Demand)) - loads.SumOfLargest(s.limits.Demand, s.limits.Outliers)
	var price, paid float64
	for _, i := range byRent {
		if held := min(left, most[i]); held > 0 {
			price = rent(i)
			paid += float64(held * price)
			left -= held
		}
	}
	if !(paid > s.bound) {
		return s.dual
	}
	levels := make([]float64, len(s.dual))
	for j, demand := range s.limits.Demand {
		if weight := t.Weight(j); weight > 0 {
			levels[j] = price * demand / weight
		}
	}
	return levels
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
