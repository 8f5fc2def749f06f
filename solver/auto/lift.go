package auto

import "math"

// lift starts the ascent anew, higher, if its price for a centre is plainly too low.
//
// At the optimum every chosen candidate collects at least what one more centre would save.
// Where clusters lie far apart and outnumber the centres, that is far more than the first levels
// assume. The ascent cannot mend this: the bound gains only if all clusters rise together.
func (r *rounds) lift(steps int) {
	const plainly, surely = 1.05, 1.25
	set, best := r.improver.set, r.improver.best
	if set.Goal.K == 0 || r.improver.byShares || r.renewer.pool != set.Pool || best.Cost == r.liftedAt {
		return
	}
	set.Load(best.Centers)
	worth := r.ascent.MostBid(set.Solution.Nearest())
	cutoff := r.ascent.Cutoff()
	if worth <= plainly*cutoff {
		return
	}
	// The linear program's own gap can explain a small excess. New levels then start far below the old ones.
	leastValue := math.Inf(-1)
	if worth < surely*cutoff {
		leastValue = 0.93 * r.ascent.Value
	}
	r.liftedAt = best.Cost
	level, scale := set.Solution.Levels(worth)
	r.ascent.Try(level, scale, leastValue, best.Cost, steps/2)
}
