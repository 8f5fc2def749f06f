package auto

// settle swaps centres with candidates from the middle of their own clusters, without a
// pass. The last round may have put centres where the working set was thin. It runs only
// where clusters are so large that these candidates are a small part of all.
func (m improver) settle(cheapest []int32) error {
	const mostTurns, worthwhile = 4, 0.001
	set, best := m.set, m.best
	each := 6 + 40/len(best.Centers)
	if each*len(best.Centers) > set.Pool.Candidates()/12 {
		return nil
	}
	for range mostTurns {
		before := best.Cost
		pool := set.NewPool(best.Centers)
		for _, c := range clustersOf(set, best.Centers, cheapest) {
			inner := c.innermost(each + len(c.candidates)/20)
			for range each {
				pool.Add(inner[m.random.IntN(len(inner))])
			}
		}
		for j := range set.NextRadius {
			_, _, second := set.Solution.Service(j)
			set.NextRadius[j] = second
		}
		if err := rebuild(set, best, pool, len(best.Centers)); err != nil {
			return err
		}
		set.Load(best.Centers)
		if err := m.polish(set.All()); err != nil || best.Cost > before*(1-worthwhile) {
			return err
		}
	}
	return nil
}
