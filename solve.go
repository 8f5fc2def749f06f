package dualfit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"time"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/solver"
	"github.com/dualfit/dualfit/solver/limits/loads"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/noanswer"
	"github.com/dualfit/dualfit/solver/storage"
)

// Solve chooses centres and proves a lower bound on the cost of any choice.
//
// If the context ends or the time limit passes, Solve returns the best answer so far
// with its true cost, and no error. Otherwise the same problem and options give the
// same result, bit for bit, on any number of threads and any kernel set, given the same
// budget. The default budget follows the free memory and the other solves that are running.
// Where it is too small for all that a solve could use, it can change the centres and the
// bound, which stays true. Set [Options.Memory] for results that always repeat.
//
// A panic in a distance function or in Progress is returned as an error.
func Solve(ctx context.Context, problem *Problem, options Options) (result *Result, err error) {
	problem, err = problem.serving(options)
	if err != nil {
		return nil, err
	}
	result, err = solveOnce(ctx, problem, options)
	if errors.Is(err, layout.ErrBadCell) { // the kernels met rounding noise, which the values are free of
		return solveOnce(ctx, problem.notInPlace(), options)
	}
	return result, err
}

func solveOnce(ctx context.Context, problem *Problem, options Options) (result *Result, err error) {
	began := time.Now()
	task, err := newTask(ctx, problem, options)
	if err != nil {
		return nil, err
	}
	set, used, err := chooseKernels(options.Kernels)
	if err != nil {
		return nil, err
	}
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	if options.Threads == 0 && problem.isQuick() {
		options.Threads = 1
	}
	releaseMemory := claimMemory(ctx, &task)
	defer releaseMemory()
	task.Machine = layout.Machine{Kernels: set, Team: team.New(ctx, options.Threads), PassProgress: options.PassProgress}
	defer task.Machine.Team.Close()
	task.Machine.Team.Start()
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true)) // a mapped file may shrink
	defer func() {
		if cause := recover(); cause != nil {
			result, err = nil, fmt.Errorf("panic during the solve: %v", cause)
		}
	}()
	listen(&task, options.Progress, began)
	if task.Branches && problem.readsNoise() { // a proof can be written only once
		return nil, layout.ErrBadCell
	}
	answer, build, err := solver.Solve(task)
	if problem.readsNoise() {
		return nil, layout.ErrBadCell
	}
	if failure, ok := errors.AsType[*noanswer.Error](err); ok {
		claim := &Result{Stop: StopInfeasible, Kernels: used, BuildTime: build, SolveTime: time.Since(began) - build}
		return nil, problem.unserved(ctx, options, failure, claim)
	}
	if err != nil {
		return nil, publicError(err)
	}
	result = &Result{
		Centers: ints(answer.Centers), Labels: answer.Labels, Cost: answer.Cost,
		LowerBound: answer.Bound, Gap: provenGap(answer.Cost, answer.Bound), Dual: answer.Dual, Nodes: answer.Nodes,
		FactorProven: answer.Cost <= provenFactor(options)*answer.Bound, Stop: publicStop(ctx, answer.Stop), ShortOfMemory: answer.ShortOfMemory,
		Alpha: answer.Alpha, Opened: ints(answer.Opened), Branch: answer.Branch, IntegerCosts: answer.Integers,
		Kernels: used, BuildTime: build, SolveTime: time.Since(began) - build,
	}
	if options.FreeCenters {
		result.Centroids = slices.Collect(slices.Chunk(answer.Centroids, points.Of(&problem.input).Dims))
	} else if options.K > 0 {
		result.Extra = len(answer.Centers) - options.K
	}
	if q := options.Question(); q.HasLoads() {
		result.Loads = loads.OfLabels(q.EachDemand(len(result.Labels)), result.Labels, max(len(result.Centers), len(result.Centroids)))
	}
	return result, nil
}

// listen passes a task's progress on to the caller's function, if there is one.
func listen(task *model.Task, progress func(Progress), began time.Time) {
	if progress == nil {
		return
	}
	report := func(stage string, cost, bound float64, nodes int64) {
		progress(Progress{Stage: stage, Cost: cost, LowerBound: bound, Gap: provenGap(cost, bound), Elapsed: time.Since(began), Nodes: nodes})
	}
	task.Progress = func(stage string, cost, bound float64) { report(stage, cost, bound, 0) }
	task.TreeProgress = func(cost, bound float64, nodes int64) { report("branch", cost, bound, nodes) }
}

// unserved returns the error of a solve that has no answer. It says that none exists only once
// the checker has confirmed the certificate, which it puts into claim.
func (p *Problem) unserved(ctx context.Context, o Options, failure *noanswer.Error, claim *Result) error {
	e := &UnservedError{Client: failure.Client, Reason: failure.Reason, kind: ErrNotFound}
	claim.Certificate = (*Certificate)(failure.Certificate)
	if o.MaxDistance > 0 && (claim.Certificate == nil || claim.Certificate.Kind != noanswer.Counts) {
		e.Reason += fmt.Sprintf(" (the greatest distance is %v)", o.MaxDistance)
	}
	if claim.Certificate == nil {
		return e
	}
	if err := Verify(ctx, p, o, claim); err != nil {
		e.Reason = fmt.Sprintf("it seems that %s, but the checker did not confirm that: %v", e.Reason, err)
		return e
	}
	e.Result, e.kind = claim, ErrInfeasible
	return e
}

// publicStop names the solver's reason. Only the context knows what interrupted it.
func publicStop(ctx context.Context, stop model.Stop) Stop {
	switch stop {
	case model.Optimal:
		return StopOptimal
	case model.GapMet:
		return StopGap
	case model.Stalled:
		return StopStalled
	case model.Interrupted:
		if errors.Is(ctx.Err(), context.Canceled) {
			return StopCancelled
		}
		return StopTimeLimit
	}
	return StopEffort
}

func provenFactor(o Options) float64 {
	switch {
	case o.Objective == Median:
		return 2
	case o.Algorithm == Stable:
		return 5
	}
	return 3 + 2*math.Sqrt2
}

func provenGap(cost, bound float64) float64 {
	switch {
	case cost <= bound:
		return 0
	case bound == 0:
		return math.Inf(1)
	}
	return cost/bound - 1
}

func publicError(err error) error {
	if bad, ok := errors.AsType[*layout.BadValue](err); ok {
		return notADistance(bad.Client, bad.Candidate, bad.Value)
	}
	if _, ok := errors.AsType[*storage.MemoryError](err); ok {
		return fmt.Errorf("%w: %v", ErrMemory, err)
	}
	if errors.Is(err, model.ErrContradiction) {
		return fmt.Errorf("%w: %v", ErrInconsistent, err)
	}
	if errors.Is(err, model.ErrOverflow) {
		return badField("distances", err.Error())
	}
	return err
}

func ints(indices []int32) (all []int) {
	for _, i := range indices {
		all = append(all, int(i))
	}
	return all
}
