// Package solver decides what runs when. It arranges points, lays out costs, runs a search,
// labels the clients and proves a bound. Each of those stages is a package below it, and the
// default search is package auto. docs/design/solver.md is the map.
//
// It is an implementation detail of package dualfit and may change.
package solver

import (
	"cmp"
	"errors"
	"math"
	"time"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/noanswer"
	"github.com/dualfit/dualfit/solver/storage"
	"github.com/dualfit/dualfit/solver/theorems"
)

// A Cache keeps what one solve of a problem built, for the next.
type Cache = model.Cache

// A stage returns an answer to a task, and the time spent on laying out costs.
type stage func(model.Task) (model.Answer, time.Duration, error)

// answerOf lets the prover call a stage.
func answerOf(solve stage) noanswer.Solver {
	return func(t model.Task) (model.Answer, error) {
		answer, _, err := solve(t)
		return answer, err
	}
}

// Solve returns the answer and the time spent on laying out costs. If it is interrupted, it
// returns the best answer so far. Where there is none, the error is a *noanswer.Error.
func Solve(t model.Task) (answer model.Answer, build time.Duration, err error) {
	began := time.Now()
	if err := noanswer.Count(&t); err != nil {
		return answer, 0, err
	}
	if err := draftBeforeTable(&t); err != nil {
		return answer, 0, err
	}
	if err := storage.Tabulate(&t); err != nil {
		return answer, 0, err
	}
	tabulating := time.Since(began)
	solve := solveReachingAll
	if t.Limits.Any() {
		solve = solveWithinLimits
	} else if t.FreeCenters {
		solve = solveFree
	} else if t.Branches {
		solve = solveExactly
	}
	answer, build, err = solve(t)
	if failure, ok := errors.AsType[*noanswer.Error](err); ok {
		err = cmp.Or(noanswer.Alone(&t), error(failure))
	}
	return answer, tabulating + build, err
}

// solveReachingAll is solvePlainly. If that finds no centres that reach everyone, and proves nothing,
// branch and bound decides where the effort allows it.
func solveReachingAll(t model.Task) (answer model.Answer, build time.Duration, err error) {
	answer, build, err = solvePlainly(t)
	failure, failed := errors.AsType[*noanswer.Error](err)
	if !failed || failure.Certificate != nil || t.K == 0 || t.Machine.Team.Stopped() || !t.Branches && !hasFewAnswers(&t) {
		return answer, build, err
	}
	t.Start, err = noanswer.CoverExactly(&t, failure.Client, answerOf(solveExactly))
	if err != nil {
		return answer, build, err
	}
	return solvePlainly(t)
}

// solvePlainly solves a task among its candidates, as if it had no limits on loads and no outliers.
func solvePlainly(t model.Task) (answer model.Answer, build time.Duration, err error) {
	began := time.Now()
	if err := storage.CheckBudget(&t); err != nil {
		return answer, 0, err
	}
	t.Machine.Team.Arena().AllowTemporary(storage.TemporaryBytes(&t))
	arranged := arrangeForSpeed(&t)
	arranging := time.Since(began)
	answer, build, err = runWithDraft(arranged.task)
	if err == nil {
		answer, err = closeGap(arranged.task, answer)
	}
	answer, err = arranged.restore(answer, err)
	return answer, arranging + build, err
}

// runAlgorithm solves the task by its algorithm. Those of the paper's theorems find centres alone,
// so the default solve runs first, for their bound. Its centres stand in only if they cost
// nothing, or if the algorithm ends with no answer of finite cost, or is stopped with a worse one.
func runAlgorithm(t model.Task) (model.Answer, time.Duration, error) {
	if t.Algorithm == model.Auto || t.Algorithm == model.Greedy {
		return searchAtEffort(t)
	}
	prover := t
	prover.Algorithm = model.Auto
	prover.Progress = nil
	proven, build, err := searchAtEffort(prover)
	if t.Algorithm == model.Paper {
		proven.Branch = "auto"
	}
	if err != nil || proven.Cost == 0 || proven.Stop == model.Interrupted {
		return proven, build, err
	}
	answer, err := theorems.Solve(&t, proven)
	if err != nil && err != team.ErrStopped {
		return answer, build, err
	}
	if answer.Centers == nil || math.IsInf(answer.Cost, 1) || err != nil && proven.Cost < answer.Cost {
		answer = proven
	}
	answer.Dual, answer.Bound = proven.Dual, proven.Bound
	answer.ShortOfMemory = proven.ShortOfMemory
	answer.Stop = model.Spent
	if len(answer.Centers) <= t.K || t.K == 0 {
		if err := answer.LowerToCost(); err != nil {
			return answer, build, err
		}
	}
	if err != nil {
		answer.Stop = model.Interrupted
	} else if answer.Within(model.ClosedGap) {
		answer.Stop = model.Optimal
	}
	if t.Progress != nil {
		t.Progress("end", answer.Cost, answer.Bound)
	}
	return answer, build, nil
}
