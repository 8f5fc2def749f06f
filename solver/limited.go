package solver

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
	"github.com/dualfit/dualfit/solver/label"
	"github.com/dualfit/dualfit/solver/limits"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/noanswer"
	"github.com/dualfit/dualfit/solver/storage"
)

// solveWithinLimits solves a task that has limits on loads, or outliers.
func solveWithinLimits(t model.Task) (answer model.Answer, build time.Duration, err error) {
	reserved := limits.Bytes(&t)
	t.Memory -= int64(reserved)
	if short, ok := errors.AsType[*storage.MemoryError](storage.CheckBudget(&t)); ok {
		return answer, 0, &storage.MemoryError{Needed: short.Needed + reserved, Budget: short.Budget + reserved}
	}
	var start model.Answer
	if t.Limits.Outliers == 0 {
		start, build, err = solveWithoutLimits(t)
		if err != nil {
			return answer, build, err
		}
	}

	began := time.Now()
	line := lineUp(&t)
	if t.FreeCenters && t.Progress != nil { // half of the bound holds for them
		line.task.Progress = func(stage string, cost, bound float64) { t.Progress(stage, cost, bound/2) }
	}
	exponent := storage.SampledExponent(&line.task)
	if start.Cost > 0 {
		exponent = storage.FittingExponent(&line.task, start.Cost)
	}
	inst, err := storage.LayOut(&line.task, exponent)
	if err == team.ErrStopped { // nothing will read these costs
		inst, err = model.NewInstance(&line.task, layout.Borrow(line.task.Input, t.Rule, exponent).View(t.Machine), 0), nil
	}
	build += time.Since(began)
	if err != nil {
		return answer, build, err
	}
	answer, err = limits.Solve(inst, line.enter(start), func() error { return noanswer.EvenIfSplit(&t) })
	if err != nil {
		return answer, build, err
	}
	answer = line.leave(answer)
	if t.FreeCenters {
		answer, err = limits.SolveFree(&t, answer)
	}
	return answer, build, err
}

// solveWithoutLimits returns centres to start from, and a bound. Its cost is no progress, as it may break the limits.
func solveWithoutLimits(t model.Task) (model.Answer, time.Duration, error) {
	t.Progress, t.Gap = nil, 0
	if t.Effort == model.Thorough {
		t.Effort = model.Standard
	}
	willBeFree := t.FreeCenters
	t.FreeCenters = false
	answer, build, err := solveReachingAll(t)
	if willBeFree && !model.HasFraction(answer.Bound) { // it may have been rounded up, which half of it may not be
		answer.Bound = max(0, answer.Bound-1)
	}
	if failure, ok := errors.AsType[*noanswer.Error](err); ok && failure.Certificate == nil {
		answer, err = label.Clients(&t, t.Complete(t.Start), nil)
		answer.Cost = 0 // it says nothing of the costs' scale
	}
	return answer, build, err
}

// A lineup is a task whose points are in the order of their arrangement, but not merged:
// copies of a client may go to different centres, and each counts as an outlier.
type lineup struct {
	task model.Task
	// clients and candidates hold the caller's number at each position, and positions the reverse for candidates.
	clients, candidates, positions []int32
}

func lineUp(t *model.Task) *lineup {
	unpriced := *t
	unpriced.Weights = nil // very large ones would keep the points from being arranged
	a := arrangeForSpeed(&unpriced)
	line := &lineup{task: *t, clients: layout.Sequence(t.Input.Clients), candidates: layout.Sequence(t.Input.Candidates)}
	if points.Of(t.Input) != nil { // other rows have no neighbours, and stay as they are
		line.task.Input = a.task.Input
	}
	if a.places != nil && points.Of(t.Input) != nil {
		byPlace := func(order, places []int32) {
			slices.SortFunc(order, func(x, y int32) int { return cmp.Or(cmp.Compare(places[x], places[y]), cmp.Compare(x, y)) })
		}
		byPlace(line.clients, a.places.Clients.Place)
		byPlace(line.candidates, a.places.Candidates.Place)
		if a.places.Clients.Merged() || a.places.Candidates.Merged() {
			line.task.Input = line.unmerged(t, products.Of(a.task.Input) != nil)
		}
	}
	line.positions = make([]int32, len(line.candidates))
	for at, i := range line.candidates {
		line.positions[i] = int32(at)
	}
	line.task.Weights = pick.At(t.Weights, line.clients)
	line.task.Opening = pick.At(t.Opening, line.candidates)
	line.task.Fixed = pick.At(line.positions, t.Fixed)
	line.task.Start = pick.At(line.positions, t.Start)
	line.task.Limits.Demand = pick.At(t.Limits.Demand, line.clients)
	line.task.Limits.Least = pick.At(t.Limits.Least, line.candidates)
	line.task.Limits.Most = pick.At(t.Limits.Most, line.candidates)
	return line
}

// unmerged returns the task's points in the lineup's order.
func (line *lineup) unmerged(t *model.Task, byProducts bool) *layout.Input {
	given := points.Of(t.Input)
	if given.Clients == given.Candidates {
		line.candidates = line.clients
	}
	ordered := *given
	ordered.Clients = given.Clients.Pick(line.clients)
	ordered.Candidates = ordered.Clients
	if given.Clients != given.Candidates {
		ordered.Candidates = given.Candidates.Pick(line.candidates)
	}
	input := ordered.Input(t.Input.Squared)
	if byProducts {
		if packed, err := t.Cache.Products.Input(t.Machine, input); err == nil {
			return packed
		}
	}
	return input
}

// enter returns an answer in the lineup's numbers. Its centres are then in no order.
func (line *lineup) enter(answer model.Answer) model.Answer {
	answer.Centers = pick.At(line.positions, answer.Centers)
	answer.Labels = pick.At(answer.Labels, line.clients)
	answer.Dual = pick.At(answer.Dual, line.clients)
	return answer
}

// leave returns an answer in the caller's numbers.
func (line *lineup) leave(found model.Answer) model.Answer {
	answer, named := found, pick.At(line.candidates, found.Centers)
	answer.Centers = slices.Sorted(slices.Values(named))
	answer.Labels, answer.Dual = slices.Repeat([]int{-1}, len(line.clients)), make([]float64, len(line.clients))
	for at, j := range line.clients {
		answer.Dual[j] = found.Dual[at]
		if label := found.Labels[at]; label >= 0 {
			answer.Labels[j], _ = slices.BinarySearch(answer.Centers, named[label])
		}
	}
	return answer
}
