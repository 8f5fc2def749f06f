// Package core holds the algorithms of the default solve, one to a file. They work on
// costs as package layout scales them, and know nothing of efforts or stopping.
// docs/design/glossary.md explains the words.
//
// It is an implementation detail of package dualfit and may change.
package core

import (
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
)

// A Goal is what is asked of a set of candidates, which it numbers from 0.
type Goal struct {
	// Weight is each client's, at most 1. Weighted is false if all are 1.
	Weight   []float32
	Weighted bool
	// K is the number of centres, or 0 if each has an opening cost in Opening.
	K       int
	Opening []float64
	// Fixed candidates must be centres.
	Fixed []int32
}

// On returns the goal for some of the candidates, which must begin with the fixed ones.
func (g Goal) On(candidates []int32) Goal {
	g.Fixed = layout.Sequence(len(g.Fixed))
	g.Opening = pick.At(g.Opening, candidates)
	return g
}

// OpeningCost returns a candidate's opening cost, which is 0 when K is set.
func (g *Goal) OpeningCost(candidate int32) float64 {
	if g.Opening == nil {
		return 0
	}
	return g.Opening[candidate]
}

// Cost returns the cost of centres that serve the clients at the given costs.
func (g *Goal) Cost(centers []int32, nearest []float32) (cost float64) {
	for j, c := range nearest {
		if g.Weight[j] > 0 {
			cost += float64(float64(g.Weight[j]) * float64(c))
		}
	}
	for _, i := range centers {
		cost += g.OpeningCost(i)
	}
	return cost
}
