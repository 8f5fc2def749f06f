package auto

// lift starts the ascent anew, higher, if its price for a centre is plainly too low.
//
// At the optimum every chosen candidate collects at least what one more centre would save.
// Where clusters lie far apart and outnumber the centres, that is far more than the first levels
// assume. The ascent cannot mend this: the bound gains only if all clusters rise together.
func (r *rounds) lift(steps int) {
	const plainly = 1.05
	set, best := r.improver.set, r.improver.best
	if set.Goal.K == 0 || r.renewer.pool != set.Pool || best.Cost == r.liftedAt {
		return
	}
	set.Load(best.Centers)
	worth := r.ascent.MostBid(set.Solution.Nearest())
	if worth > plainly*r.ascent.Cutoff() {
		r.liftedAt = best.Cost
		level, scale := set.Solution.Levels(worth)
		r.ascent.Try(level, scale, best.Cost, steps/2)
	}
}
