package auto

import (
	"math"
	"math/rand/v2"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/workset"
)

// firstAnswer builds the first working set, and improves on the seeds there by the greedy
// and swap search. A start from the caller replaces the greedy. The answer is left in set.Solution.
func firstAnswer(t *model.Task, seeds search.Seeds, set *workset.Set, best *search.Best, random *rand.Rand) error {
	set.Fit(seeds.Ranks)
	pool := firstPool(seeds, set, best.Centers, t.Input.Candidates, random)
	if err := rebuild(set, best, pool, len(best.Centers)); err != nil {
		return err
	}
	// The greedy's time grows with its lists, so it gets only a few. Swap search mends what they lack.
	few := layout.Sequence(min(len(pool.Members), 3*len(best.Centers)+30))
	if len(t.Start) > 0 {
		set.Load(best.Centers)
	} else {
		guess := search.GuessOpeningCost(t, best.Cost)
		outcome := search.GreedyForK(t, layout.Lists(set.Lists), len(few), set.Goal.On(few), set.Radius, guess, 1)
		set.Solution.Set(outcome.Opened)
	}
	set.Solution.FitGoal(few)
	if _, err := best.OfferListed(set, &set.Solution); err != nil {
		return err
	}
	best.Report("greedy")

	const sweeps = 2
	usual := layout.Sequence(min(len(pool.Members), set.UsualSize(len(best.Centers))))
	set.Solution.Improve(t.Machine, usual, sweeps)
	if _, err := best.OfferListed(set, &set.Solution); err != nil {
		return err
	}
	best.Report("swap")
	return nil
}

// firstPool returns the centres and more candidates, some where clients are served worst
// and the rest at random. Where that is much of the matrix, it takes all: lists over
// every candidate make pricing passes needless.
func firstPool(seeds search.Seeds, set *workset.Set, centers []int32, candidates int, random *rand.Rand) *core.Pool {
	pool, size := set.NewPool(centers), set.UsualSize(len(centers))
	seeds.Seeder.Draw(pool, (len(pool.Members)+size)/2, seeds.Ranks.First)
	if size >= candidates/3 {
		size = candidates
	}
	pool.Fill(size, random)
	return pool
}

// firstAscent returns an ascent on the set that starts at the levels of set.Solution.
func firstAscent(machine layout.Machine, extraHot int, leastCost []float32, set *workset.Set) *core.Ascent {
	level, scale := set.Solution.Levels(0)
	for j := range level {
		level[j] = min(level[j], set.Radius[j])
	}
	ascent := core.NewAscent(machine, level, scale, leastCost, extraHot)
	ascent.Bind(set.Lists, set.Goal, make([]float64, len(set.Lists)), set.Radius)
	return ascent
}

// rebuild makes the set's lists for a pool that begins with some number of centres.
func rebuild(set *workset.Set, best *search.Best, pool *core.Pool, centers int) error {
	if err := set.Build(pool, centers, centers); err != nil || !pool.Complete() {
		return err
	}
	// Costs may have guessed that the matrix is symmetric. Lists of all candidates end the
	// guessing, and Costs.Confirm then checks nothing, so the best cost is measured again.
	set.Load(best.Centers)
	best.Cost = math.Inf(1)
	_, err := best.OfferListed(set, &set.Solution)
	return err
}
