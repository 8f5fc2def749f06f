package dualfit

import (
	"cmp"
	"context"
	"fmt"

	"github.com/dualfit/dualfit/internal/question"
	"github.com/dualfit/dualfit/layout/points"
)

// Question returns what the options ask, apart from how hard to try. It serves this module's
// commands: its type is an implementation detail and may change.
func (o Options) Question() question.Question {
	return question.Question{
		K: o.K, OpeningCosts: o.OpeningCosts, Fixed: o.Fixed, FreeCenters: o.FreeCenters,
		Objective: question.Objective(o.Objective), Squared: o.Squared, Round: question.Rounding(o.Round), Weights: o.Weights,
		Capacities: o.Capacities, MinLoads: o.MinLoads, Demands: o.Demands, Outliers: o.Outliers, MaxDistance: o.MaxDistance,
	}
}

// Asking returns the options with another question. Like [Options.Question], it is an implementation detail.
func (o Options) Asking(q question.Question) Options {
	o.K, o.OpeningCosts, o.Fixed, o.FreeCenters = q.K, q.OpeningCosts, q.Fixed, q.FreeCenters
	o.Objective, o.Squared, o.Round, o.Weights = Objective(q.Objective), q.Squared, Rounding(q.Round), q.Weights
	o.Capacities, o.MinLoads, o.Demands, o.Outliers, o.MaxDistance = q.Capacities, q.MinLoads, q.Demands, q.Outliers, q.MaxDistance
	return o
}

// checkedQuestion returns the options' question, if it can be asked of the problem in the options' way.
func checkedQuestion(ctx context.Context, p *Problem, o Options) (question.Question, error) {
	q := o.Question()
	if err := checkCall(ctx, p, q); err != nil {
		return q, err
	}
	return q, cmp.Or(checkPairs(p, q, o.Algorithm, o.Effort), fromFault(q.Check(p.Dims())))
}

// checkCall checks what every call needs: a context, and a problem whose distances the question can read.
func checkCall(ctx context.Context, p *Problem, q question.Question) error {
	switch {
	case ctx == nil:
		return badField("context", "found nil, expected one such as context.Background()")
	case p == nil || p.input.Value == nil:
		return badField("problem", "found none, expected one made by FromPoints, FromMatrix or their like")
	case q.Squared && p.measure != nil:
		return badField("squared", "found points, expected a matrix or a function that gives squared distances")
	}
	return nil
}

// An ability is the name of something that a call uses, or "" if it does not use it.
type ability string

func abilityIf(used bool, name string) ability {
	if used {
		return ability(name)
	}
	return ""
}

// checkPairs refuses, by name, two abilities that do not work together. All other pairs do.
// docs/limits.md has the same table.
func checkPairs(p *Problem, q question.Question, algorithm Algorithm, effort Effort) error {
	var (
		free       = abilityIf(q.FreeCenters, "free centres")
		priced     = abilityIf(len(q.OpeningCosts) > 0, "opening costs")
		fixed      = abilityIf(len(q.Fixed) > 0, "fixed centres")
		rounded    = abilityIf(q.Round != question.RoundNone, "rounded distances")
		notMeans   = abilityIf(q.Objective != question.Means, "the objective "+q.Objective.String()+" on euclidean points")
		outliers   = abilityIf(q.Outliers > 0, "outliers")
		reach      = abilityIf(q.MaxDistance > 0, "a greatest distance")
		notNearest = cmp.Or(abilityIf(len(q.Capacities) > 0, "a capacity"), abilityIf(len(q.MinLoads) > 0, "a least load"), outliers)

		noPoints    = abilityIf(points.Of(&p.input) == nil, "distances without coordinates")
		otherPoints = abilityIf(p.free == nil, "another metric or separate candidates")
		cosine      = abilityIf(p.free != nil && p.free.metric == Cosine, "cosine")
		freeLoads   = abilityIf(q.FreeCenters && q.LimitsLoads(), "free centres and "+string(notNearest))

		exact      = abilityIf(effort == Exact, "exact")
		draft      = abilityIf(effort == Draft, "draft")
		notAuto    = abilityIf(algorithm != Auto, "the algorithm "+algorithm.String())
		bicriteria = abilityIf(algorithm == Bicriteria, string(notAuto))
		theorem    = abilityIf(algorithm == Bicriteria || algorithm == Stable || algorithm == Paper, algorithm.String())
	)
	for _, pair := range []struct {
		first, second ability
		field, reason string
	}{
		{theorem, priced, "algorithm", "found %s with %s, expected k: its theorem is about k centres"},
		{exact, free, "effort", "found %s with %s, expected centres among the candidates"},
		{exact, notAuto, "effort", "found %s with %s, expected auto"},
		{exact, notNearest, "effort", "the effort %s with %s is not built; use thorough"},
		{draft, cmp.Or(notAuto, priced, notNearest, reach), "effort", "the effort %s with %s is not built; use fast"},
		{free, cmp.Or(noPoints, otherPoints, rounded, abilityIf(cosine == "", string(notMeans)), priced, bicriteria), "centers",
			"found %s with %s, expected k-means on euclidean or cosine points"},
		{cmp.Or(cosine, fixed), freeLoads, "centers", "%s with %s is not built; choose centres among the points"},
		{outliers, free, "outliers", "%s with %s are not built; choose centres among the points"},
		{reach, free, "max-distance", "%s with %s is not built; choose centres among the points"},
		{notAuto, notNearest, "algorithm", "%s with %s is not built; use the algorithm auto"},
	} {
		if pair.first != "" && pair.second != "" {
			return badField(pair.field, fmt.Sprintf(pair.reason, pair.first, pair.second))
		}
	}
	return nil
}
