package solver

import (
	"math"
	"slices"
	"time"

	"github.com/dualfit/dualfit/solver/label"
	"github.com/dualfit/dualfit/solver/model"
)

// searchAtAnyWeights is searchAndProve for weights that may span more than float32 can hold.
//
// The search loses sight of clients far lighter than the heaviest. That matters once the heavy ones
// are all served at no cost. The task is then solved again with their weights cut down, though
// still far above the rest. Lower weights make no answer dearer, so that task's bound holds too.
func searchAtAnyWeights(t model.Task) (model.Answer, time.Duration, error) {
	const mostCuts, margin, lostFromSight = 8, 0x1p50, 0x1p90
	answer, build, err := searchAndProve(t)
	lighter := t
	lighter.Progress = nil
	for range mostCuts {
		if err != nil || t.Weights == nil || t.Algorithm != model.Auto || answer.Stop == model.Interrupted {
			break
		}
		paying := heaviestPayer(&t, answer)
		if paying == 0 || paying*lostFromSight > slices.Max(lighter.Weights) {
			break
		}
		lighter.Weights = make([]float64, len(t.Weights))
		for j, weight := range t.Weights {
			lighter.Weights[j] = min(weight, paying*margin)
		}
		lighter.FractionalWeights = true
		lighter.Start = answer.Centers
		other, otherBuild, err := searchAndProve(lighter)
		build += otherBuild
		if err == nil {
			other, err = withWeights(&t, other, lighter.Weights)
		}
		if err == nil {
			answer, err = bestOfBoth(&t, answer, other)
		}
		if err != nil {
			return answer, build, err
		}
	}
	return answer, build, err
}

// heaviestPayer returns the highest weight of a client whom the answer serves at some cost.
func heaviestPayer(t *model.Task, answer model.Answer) (heaviest float64) {
	for j, weight := range t.Weights {
		if weight > heaviest && t.Cost(j, answer.Centers[answer.Labels[j]]) > 0 {
			heaviest = weight
		}
	}
	return heaviest
}

// withWeights turns an answer for lower weights into one for the task's own. A level falls
// as its weight rises, which keeps their product and raises no bid.
func withWeights(t *model.Task, lighter model.Answer, lower []float64) (model.Answer, error) {
	answer, err := label.Clients(t, lighter.Centers, nil)
	answer.Dual, answer.Bound, answer.Stop = lighter.Dual, lighter.Bound, lighter.Stop
	for j, level := range lighter.Dual {
		if weight := t.Weights[j]; weight > lower[j] {
			paid := float64(level * lower[j])
			answer.Dual[j] = math.Nextafter(paid*(1-0x1p-50)/weight, 0)
			kept := float64(answer.Dual[j] * weight)
			answer.Bound = max(0, math.Nextafter(answer.Bound-float64(2*(paid-kept)), 0))
		}
	}
	return answer, err
}
