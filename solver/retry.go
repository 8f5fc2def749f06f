package solver

import (
	"math"
	"time"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/solver/label"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/noanswer"
	"github.com/dualfit/dualfit/solver/storage"
)

// searchAndProve runs the default search or the greedy. It tries again after an answer
// that left a client unserved, or that lay at the edge of float32's range.
func searchAndProve(t model.Task) (answer model.Answer, build time.Duration, err error) {
	const mostAttempts = 6
	exponent := storage.SampledExponent(&t)
	for range mostAttempts {
		began := time.Now()
		inst, err := storage.LayOut(&t, exponent)
		build += time.Since(began)
		switch err {
		case nil:
			answer, err = attempt(inst)
		case team.ErrStopped:
			answer, err = unproven(&t, t.Complete(t.Start), model.Interrupted)
		}
		if err != nil {
			return answer, build, err
		}
		if unserved := label.Unserved(&t, answer); unserved >= 0 {
			t.Start, err = noanswer.Cover(&t, answer.Centers, unserved, answerOf(searchAndProve))
			if err == nil {
				answer, err = unproven(&t, t.Start, answer.Stop)
			}
			if err != nil {
				return answer, build, err
			}
		} else if inst == nil || storage.Suits(inst, answer.Cost) {
			break
		} else {
			t.Start = answer.Centers
		}
		if answer.Stop == model.Interrupted {
			break
		}
		exponent = storage.FittingExponent(&t, answer.Cost)
	}
	if math.IsInf(answer.Cost, 1) {
		return answer, build, model.ErrOverflow
	}
	return answer, build, nil
}

// unproven returns the answer for some centres, with the bound 0.
func unproven(t *model.Task, centers []int32, stop model.Stop) (model.Answer, error) {
	answer, err := label.Clients(t, centers, nil)
	answer.Stop = stop
	return answer, err
}
