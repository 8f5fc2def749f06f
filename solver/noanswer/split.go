package noanswer

import (
	"math"

	"github.com/dualfit/dualfit/solver/limits/knapsack"
	"github.com/dualfit/dualfit/solver/limits/loads"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/storage"
)

// EvenIfSplit returns an *Error if it can show that no answer keeps the limits, even if clients
// may be split. If every pair within reach costs nothing, so does every answer, and then a positive
// bound proves that there is none.
func EvenIfSplit(t *model.Task) error {
	const mostCells, rounds, steps = 1 << 22, 12, 50
	if t.Cells() > mostCells {
		return nil
	}
	flat := covering(t, math.Inf(1))
	flat.Opening = make([]float64, len(t.Opening))
	inst, err := storage.LayOut(&flat, 0)
	if err != nil {
		return nil
	}
	ones, anchors := make([]float64, t.Input.Clients), make([]int32, t.Input.Candidates)
	for j := range ones {
		ones[j] = flat.Weight(j)
	}
	for i := range anchors { // they only size the steps, and all clients are alike here
		anchors[i] = int32(i % len(ones))
	}
	units := loads.InUnits(t, loads.ProofSlack)
	ascent := knapsack.New(knapsack.Problem{
		Instance: inst, Demand: units.Demand, Least: units.Least, Most: units.Most, Outliers: t.Limits.Outliers, Unsplit: true, Anchors: anchors,
	}, ones, ones)
	mostWork := 40_000_000 + 16_000*len(ones)
	for round := 0; round < rounds && ascent.Work < mostWork && ascent.Price(nil) == nil; round++ {
		if ascent.Bound > 0 {
			const reason = "no centres can serve the clients within these limits and their reach, even if clients could be split"
			return &Error{-1, reason, &Certificate{Kind: Levels, Levels: ascent.Dual}}
		}
		ascent.Climb(float64(len(ones)), steps)
	}
	return nil
}
