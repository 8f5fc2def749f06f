// Package solver decides what runs when: the price search, the working set, the
// efforts and the stopping rules.
//
// It is an implementation detail of package dualfit and may change.
package solver

import (
	"math"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/layout"
)

// A Task is a checked problem and its options, in the input's own units.
type Task struct {
	Machine layout.Machine
	Input   *layout.Input
	Cache   *Cache
	Rule    layout.Rule
	Greedy  core.Greedy

	K            int       // or 0, with Opening
	Opening      []float64 // per candidate
	Weights      []float64 // per client, or nil
	Fixed, Start []int32

	// copies names a candidate once for each further copy that it stands for.
	copies []int32

	// fractional says that some of the weights that were merged are not whole.
	fractional bool
	// inPlace forbids storing the costs.
	inPlace bool

	Algorithm   Algorithm
	Epsilon     float64
	FreeCenters bool
	Effort      Effort
	Gap         float64 // or 0 for the effort's own
	Seed        uint64
	Memory      int64
	Progress    func(stage string, cost, bound float64)
}

func (t *Task) cost(client int, candidate int32) float64 {
	return t.Rule.Cost(t.Input.Value(client, int(candidate)))
}

func (t *Task) weight(client int) float64 {
	if t.Weights == nil {
		return 1
	}
	return t.Weights[client]
}

func (t *Task) cells() float64 { return float64(t.Input.Clients) * float64(t.Input.Candidates) }

// goal returns the task for costs divided by 2^exponent, and the power of two by
// which the goal's totals are then divided.
func (t *Task) goal(exponent int) (core.Goal, int) {
	goal := core.Goal{Weight: layout.Filled[float32](t.Input.Clients, 1), Weighted: t.Weights != nil, K: t.K, Fixed: t.Fixed}
	if goal.Weighted {
		heaviest := 0.0
		for _, w := range t.Weights {
			heaviest = max(heaviest, w)
		}
		_, shift := math.Frexp(heaviest)
		for j, w := range t.Weights {
			if goal.Weight[j] = 0; w > 0 {
				// A weight that is too high overstates bids, which keeps the bound true.
				goal.Weight[j] = float32(max(math.Ldexp(w, -shift), 0x1p-126))
			}
		}
		exponent += shift
	}
	if t.K == 0 {
		goal.Opening = make([]float64, len(t.Opening))
		for i, price := range t.Opening {
			goal.Opening[i] = min(math.Ldexp(price, -exponent), 0x1p500) // too low is safe likewise
		}
	}
	return goal, exponent
}
