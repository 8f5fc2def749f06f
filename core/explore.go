package core

import (
	"math"
	"math/rand/v2"
)

// Explore climbs on the problem with small random discounts on the candidates, to
// change Usage, and then returns to its best point. Where many answers nearly tie, the
// ascent averages them all, and that rounds badly; the discounts single one out.
func (a *Ascent) Explore(target float64, steps int, random *rand.Rand) {
	goal, level := a.goal, append([]float32(nil), a.Level...)
	size := math.Ldexp(target/float64(len(a.all.Chosen)+1), -3-random.IntN(6))
	a.goal.Opening = make([]float64, len(a.lists))
	for i := range a.goal.Opening {
		a.goal.Opening[i] = goal.OpeningCost(int32(i)) - float64(size*random.Float64())
	}
	a.all.goal = a.goal
	a.stepFactor = firstFactor
	a.Climb(target, steps)
	a.goal, a.all.goal = goal, goal
	a.Level = level
	a.refresh()
}
