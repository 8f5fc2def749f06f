package theorems

import (
	"math"

	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/label"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/workset"
)

// A contest keeps the cheapest answer of Theorem 1's branches.
type contest struct {
	inst   *model.Instance
	store  *layout.Store // the branches take turns with it
	proven model.Answer
	winner model.Answer
}

// combine is Theorem 1. With Δ the most extra centres of Theorem 2, it enters Theorem 3 for
// k and below, the largest first, and Theorem 2 for k − Δ, or else the best single centre.
// At real sizes Δ exceeds k, so it also enters Theorem 2 for the most centres that fit.
func combine(inst *model.Instance, store *layout.Store, proven model.Answer) (model.Answer, error) {
	t := inst.Task
	c := &contest{inst: inst, store: store, proven: proven, winner: model.Answer{Cost: math.Inf(1)}}
	if err := c.enterStable(t.K, t.Plan().RepairTrials); err != nil {
		return c.winner, err
	}
	b, err := newBicriteria(t, proven, store)
	if err != nil {
		return c.winner, err
	}
	fewest := int(max(int64(t.K)-b.mostExtra(), 1, int64(len(t.Fixed))))
	err = c.enterBicriteria(b, t.K, fewest)
	if err == nil {
		err = c.enterFewest(b, fewest)
	}
	if err == nil {
		err = c.enterStableBelow(fewest)
	}
	c.winner.Integers = b.inst.Costs.Whole()
	return c.winner, err
}

func (c *contest) enterStable(k, trials int) error {
	inst := withK(c.inst, k)
	best := newBest(inst, c.proven)
	err := stable(inst, workset.New(inst, c.store), best, inst.Task.NewRandom(), trials)
	if best.Centers == nil {
		return err
	}
	return c.enter("stable", best.Centers, err)
}

// enterStableBelow gives each smaller k a quarter of the trials of the last.
func (c *contest) enterStableBelow(fewest int) error {
	const leastTrials = 50
	for k, trials := c.inst.Goal.K-1, c.inst.Task.Plan().RepairTrials/4; k > fewest && trials >= leastTrials; k, trials = k-1, trials/4 {
		if err := c.enterStable(k, trials); err != nil {
			return err
		}
	}
	return nil
}

// enterBicriteria lowers k by the excess until the extra centres fit too.
func (c *contest) enterBicriteria(b *bicriteria, k, fewest int) error {
	for k >= fewest {
		b.lists = nil // the store has served another branch
		centers, err := b.centers(k)
		if centers == nil {
			return err
		}
		if len(centers) <= c.inst.Goal.K {
			return c.enter("bicriteria", centers, nil)
		}
		k -= len(centers) - c.inst.Goal.K
	}
	return nil
}

func (c *contest) enterFewest(b *bicriteria, fewest int) error {
	if fewest > 1 || len(c.inst.Goal.Fixed) > 0 {
		return c.enterBicriteria(b, fewest, fewest)
	}
	center, err := search.BestSingle(c.inst)
	if err != nil {
		return err
	}
	return c.enter("single", []int32{center}, nil)
}

// enter fills centres up to K with those that save most, unless the branch ended with an error.
func (c *contest) enter(branch string, centers []int32, ended error) error {
	if len(centers) < c.inst.Goal.K && ended == nil && c.winner.Centers != nil {
		var filled []int32
		filled, ended = c.fill(centers)
		if ended == nil {
			centers = filled
		}
	}
	answer, err := label.Clients(c.inst.Task, c.inst.Task.Complete(centers), nil)
	if err != nil {
		return err
	}
	if answer.Cost < c.winner.Cost {
		c.winner, c.winner.Branch = answer, branch
	}
	return ended
}

// fill adds centres up to K, on lists as short as the winner allows.
func (c *contest) fill(centers []int32) ([]int32, error) {
	k, set := c.inst.Goal.K, workset.New(c.inst, c.store)
	if err := listAll(set, search.NewBest(c.inst), c.inst.Task.NewRandom(), k, centers, c.winner.Centers); err != nil {
		return nil, err
	}
	set.Load(centers)
	set.Solution.Fit(k, set.All())
	return pick.At(set.Pool.Members, set.Solution.Centers()), nil
}

// withK returns the instance for k centres, on the same costs. With fewer than were asked
// for, it reports no progress.
func withK(inst *model.Instance, k int) *model.Instance {
	t := *inst.Task
	if k < t.K {
		t.Progress = nil
	}
	t.K = k
	t.Start = t.Start[:min(len(t.Start), k-len(t.Fixed))]
	return model.NewInstance(&t, inst.Costs, inst.ListBytes)
}
