package solver

import (
	"errors"
	"runtime"
	"time"

	"github.com/dualfit/dualfit/solver/draft"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/noanswer"
	"github.com/dualfit/dualfit/solver/storage"
)

// runWithDraft is runAlgorithm for every effort, Draft included. On a large task the others begin
// with a draft too, so that an interrupted pass leaves a good answer.
func runWithDraft(t model.Task) (model.Answer, time.Duration, error) {
	forecast(&t)
	if t.Effort == model.Draft && draft.PassIsCheap(&t) {
		t.Effort = model.Fast
		return runAlgorithm(t)
	}
	if t.Effort != model.Draft && !draft.ComesFirst(&t) {
		return runAlgorithm(t)
	}
	t.Progress = neverWorse(t.Progress)
	first, firstBuild, err := solveDraft(t)
	if needsPass(err) {
		if t.Effort == model.Draft {
			t.Effort = model.Fast
		}
		return runAlgorithm(t)
	}
	if err != nil || t.Effort == model.Draft || first.Stop == model.Interrupted {
		return first, firstBuild, err
	}
	if draft.IsGoodStart(&t) {
		t.Start = first.Centers
	}
	answer, build, err := runAlgorithm(t)
	if err == nil {
		answer, err = bestOfBoth(&t, first, answer)
	}
	return answer, firstBuild + build, err
}

// draftBeforeTable gives a task a draft as its start, if a table of all values would otherwise come first.
func draftBeforeTable(t *model.Task) error {
	if !storage.WantsTable(t) {
		return nil
	}
	forecast(t)
	if t.Limits.Any() || storage.CheckBudget(t) != nil || !draft.ComesFirst(t) {
		return nil
	}
	first, _, err := solveDraft(*t)
	if err == nil {
		t.Start = first.Centers
	} else if !needsPass(err) {
		return err
	}
	return nil
}

// forecast tells the caller how long an arranged task will take, if that is worth telling.
func forecast(t *model.Task) {
	const least, most = float64(time.Second), float64(1000 * time.Hour)
	if t.Forecast == nil || t.Cells() <= storage.CachedCells {
		return
	}
	work := storage.PassWork(t)
	if t.Effort == model.Draft {
		work = min(work, draft.Work(t))
	} else if draft.ComesFirst(t) {
		work += draft.Work(t)
	}
	if work /= float64(min(t.Machine.Team.Size(), runtime.GOMAXPROCS(0))); work >= least {
		t.Forecast(time.Duration(min(work, most)))
	}
}

// needsPass reports whether a draft failed because it could not reach some client.
func needsPass(err error) bool {
	_, unserved := errors.AsType[*noanswer.Error](err)
	return unserved || err == draft.ErrUnreached
}

// solveDraft solves a sample, itself as a draft, and goes on from that answer with all clients.
func solveDraft(t model.Task) (model.Answer, time.Duration, error) {
	t.Effort, t.InPlace = model.Draft, true
	t.Limits, t.Branches, t.Gap = model.Limits{}, false, 0
	if t.Machine.Team.Stopped() { // the search will only label its start
		return searchAtAnyWeights(t)
	}
	given := t.Start
	sample := draft.NewSample(&t)
	found, _, err := solvePlainly(sample.Task)
	if t.Start, err = sample.Restore(found, err); err != nil {
		return found, 0, err
	}
	t.Machine.Team.Arena().AllowTemporary(storage.TemporaryBytes(&t)) // the sample has spent its own allowance
	answer, build, err := searchAtAnyWeights(t)
	if err != nil || len(given) == 0 || len(t.Fixed)+len(given) < t.K {
		return answer, build, err
	}
	// The sample may have led away from a start that suits all clients better.
	start, err := unproven(&t, t.Complete(given), answer.Stop)
	if err == nil {
		answer, err = bestOfBoth(&t, start, answer)
	}
	return answer, build, err
}
