// Package theorems runs the paper's other algorithms: local search, bicriteria (Theorem 2),
// stable (Theorem 3) and their combination (Theorem 1). See docs/design/paper.md.
//
// It is an implementation detail of package dualfit and may change.
package theorems

import (
	"math"

	"github.com/dualfit/dualfit/solver/label"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/storage"
	"github.com/dualfit/dualfit/solver/workset"
)

// Solve runs the task's algorithm. proven is the default solve's answer, which gives the
// scale and the bound. The answer has no bound of its own, and if the error is
// team.ErrStopped it may have no centres.
func Solve(t *model.Task, proven model.Answer) (model.Answer, error) {
	if t.Algorithm == model.Bicriteria {
		b, err := newBicriteria(t, proven, nil)
		if err != nil {
			return model.Answer{}, err
		}
		return b.answer()
	}
	inst, err := storage.LayOut(t, storage.FittingExponent(t, proven.Cost))
	if err != nil {
		return model.Answer{}, err
	}
	store := workset.NewStore(inst)
	if t.Algorithm == model.Paper {
		return combine(inst, store, proven)
	}
	set, best, random := workset.New(inst, store), newBest(inst, proven), t.NewRandom()
	var ended error
	if t.Algorithm == model.LocalSearch {
		ended = search.LocalOptimum(inst, set, best, random)
	} else {
		ended = stable(inst, set, best, random, t.Plan().RepairTrials)
	}
	if best.Centers == nil {
		return model.Answer{}, ended
	}
	answer, err := label.Clients(t, t.Complete(best.Centers), nil)
	if err != nil {
		return answer, err
	}
	return answer, ended
}

// newBest returns a record with no answer, which reports the proven bound as its own.
func newBest(inst *model.Instance, proven model.Answer) *search.Best {
	best := search.NewBest(inst)
	best.Dual.Bound = math.Ldexp(proven.Bound, -inst.Unit)
	return best
}
