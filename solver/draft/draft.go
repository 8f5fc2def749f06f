// Package draft finds a good answer without a pass over all pairs, and so without a bound.
//
// It starts from the answer for a [Sample], and runs swap search on a working set, as the default
// search does. But where that search prices every candidate to find the next members, here groups
// of clients nominate them. Only a few candidates for each centre are ever measured against all
// clients, so the time grows with n·k. docs/design/draft.md gives the reasons.
//
// It is an implementation detail of package dualfit and may change.
package draft

import (
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/workset"
)

// ErrUnreached says that the first centres leave a client unserved. Only a pass can tell who reaches it.
var ErrUnreached = errors.New("the first centres do not reach every client")

// Search improves on the task's start, and leaves the answer in best, even after an error.
func Search(inst *model.Instance, set *workset.Set, best *search.Best, random *rand.Rand) error {
	const (
		leastRounds, mostRounds = 2, 8
		// worthwhile is the share of the cost that a round must save for another to follow.
		worthwhile = 0.004
		// Once the cost has fallen to this share, the radii are far wider than they need be.
		outgrown = 0.8
	)
	t := inst.Task
	if err := listCenters(t.Complete(t.Start), set, best); err != nil {
		return err
	}
	nominator := newNominator(inst, set, random)
	fittedAt := best.Cost
	for round := 0; round < mostRounds && best.Cost > 0; round++ {
		before := best.Cost
		if before < outgrown*fittedAt {
			if err := listCenters(best.Centers, set, best); err != nil {
				return err
			}
			fittedAt = before
		}
		collect(t)
		set.Load(best.Centers)
		nominees, err := nominator.nominate()
		if err != nil {
			return err
		}
		if err := swapIn(t, nominees, set, best); err != nil {
			return err
		}
		if round+1 >= leastRounds && best.Cost > before*(1-worthwhile) {
			break
		}
	}
	return nil
}

// collect frees what the last step left of a very large task. Beside so many points, the collector
// would let the vectors of every round pile up, and it has little to scan.
func collect(t *model.Task) {
	const manyClients = 1 << 18
	if t.Input.Clients >= manyClients {
		runtime.GC()
	}
}

// listCenters offers centres, and makes them the whole working set, at radii that fit them.
func listCenters(centers []int32, set *workset.Set, best *search.Best) error {
	ranks, err := best.Evaluate(centers)
	if err != nil {
		return err
	}
	if math.IsInf(best.Cost, 1) {
		return ErrUnreached
	}
	best.Report("draft")
	set.FitClosely(ranks)
	return set.Build(set.NewPool(centers), len(centers), len(centers))
}

// swapIn adds the nominees to the working set, and offers what swap search makes of it.
func swapIn(t *model.Task, nominees []int32, set *workset.Set, best *search.Best) error {
	const sweeps = 20
	collect(t)
	if err := extend(set, nominees, best.Centers); err != nil {
		return err
	}
	collect(t)
	set.Load(best.Centers)
	set.Solution.Improve(t.Machine, set.All(), sweeps)
	if _, err := best.OfferListed(set, &set.Solution); err != nil {
		return err
	}
	best.Report("draft")
	if t.Machine.Team.Stopped() {
		return team.ErrStopped
	}
	return nil
}

// extend lists the nominees. If memory is short, earlier ones make room.
func extend(set *workset.Set, nominees, centers []int32) error {
	// Asked for a large part of the candidates at once, costs would make a pass.
	const leastParts = 10
	for some := range slices.Chunk(nominees, 1+set.Pool.Candidates()/leastParts) {
		if err := set.Extend(some); err == layout.ErrFull {
			return set.Build(set.NewPool(centers, nominees), len(centers), len(centers))
		} else if err != nil {
			return err
		}
	}
	return nil
}
