package solver

import (
	"math"
	"time"

	"github.com/dualfit/dualfit/solver/model"
)

// searchAtEffort is searchAtAnyWeights, such that no effort ends worse than a lower one.
//
// Within one search, Standard goes on from Fast. Thorough may lay costs out in another way,
// so it is a second search, beside which the first takes little time.
func searchAtEffort(t model.Task) (model.Answer, time.Duration, error) {
	if t.Effort != model.Thorough || t.Algorithm != model.Auto {
		return searchAtAnyWeights(t)
	}
	t.Progress = neverWorse(t.Progress)
	standard := t
	standard.Effort = model.Standard
	first, firstBuild, err := searchAtAnyWeights(standard)
	if err != nil || first.Stop == model.Interrupted || first.Within(t.Plan().Gap) {
		return first, firstBuild, err
	}
	t.Start = first.Centers
	answer, build, err := searchAtAnyWeights(t)
	if err == nil {
		answer, err = bestOfBoth(&t, first, answer)
	}
	return answer, firstBuild + build, err
}

// bestOfBoth returns the later of two answers, with the cheaper centres and the higher bound.
func bestOfBoth(t *model.Task, first, answer model.Answer) (model.Answer, error) {
	if first.Cost < answer.Cost {
		answer.Centers, answer.Labels, answer.Cost = first.Centers, first.Labels, first.Cost
	}
	if first.Bound > answer.Bound {
		answer.Dual, answer.Bound, answer.Bids = first.Dual, first.Bound, first.Bids
	}
	err := answer.LowerToCost()
	answer.Stop = provenStop(t, &answer, answer.Stop)
	return answer, err
}

// neverWorse returns a progress function that reports the best figures of several searches.
func neverWorse(progress func(stage string, cost, bound float64)) func(stage string, cost, bound float64) {
	if progress == nil {
		return nil
	}
	lowestCost, highestBound := math.Inf(1), 0.0
	return func(stage string, cost, bound float64) {
		lowestCost = min(lowestCost, cost)
		highestBound = max(highestBound, bound)
		progress(stage, lowestCost, min(highestBound, lowestCost))
	}
}
