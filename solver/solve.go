package solver

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/dualfit/dualfit/internal/machine/team"
)

// ErrOverflow reports a cost that float64 cannot hold.
var ErrOverflow = errors.New("the total cost is beyond float64's range")

// Solve returns the answer and the time spent on laying out costs. If it is
// interrupted, it returns the best answer so far.
func Solve(t Task) (answer Answer, build time.Duration, err error) {
	began := time.Now()
	if needed := t.leastBytes(); needed > float64(t.Memory) {
		return answer, 0, &MemoryError{needed, float64(t.Memory)}
	}
	among := t
	if t.FreeCenters && t.Progress != nil { // half of the bound holds for them: see freeCenters
		among.Progress = func(stage string, cost, bound float64) { t.Progress(stage, cost, bound/2) }
	}
	arranged := among.arrange()
	arranging := time.Since(began)
	if arranged == nil {
		answer, build, err = among.run()
	} else if answer, build, err = arranged.run(); err == nil {
		answer = arranged.restore(answer)
	}
	if t.FreeCenters && err == nil {
		answer = t.freeCenters(answer)
	}
	return answer, arranging + build, err
}

// solve is the default solve or the greedy, at a scale that suits the answer.
func (t Task) solve() (answer Answer, build time.Duration, err error) {
	exponent := t.sampledExponent()
	// A second attempt follows one whose answer left a client unserved, or lay at
	// the edge of float32's range.
	for attempt := 1; ; attempt++ {
		began := time.Now()
		costs, spare, err := t.layOut(exponent)
		build += time.Since(began)
		if err == nil {
			s := newSearch(&t, costs, spare)
			answer, err = s.run()
			answer.ShortOfMemory = s.set.overflowed && spare < t.mostListBytes() && (answer.Stop == Stalled || answer.Stop == Spent)
		} else if err == team.ErrStopped {
			answer, err = t.anyAnswer()
		}
		if err != nil {
			return answer, build, err
		}
		const attempts = 6
		if t.unserved(answer) >= 0 {
			if t.Start, err = t.cover(answer); err != nil {
				return answer, build, err
			}
			stop := answer.Stop
			if answer, err = t.answerFor(t.Start, nil); err != nil {
				return answer, build, err
			}
			answer.Stop = stop
		} else if fit := t.fittingExponent(answer); costs == nil || answer.Cost == 0 || abs(fit-costs.Exponent()) <= 2*comfortable {
			attempt = attempts
		} else {
			t.Start = answer.Centers
		}
		if attempt >= attempts || answer.Stop == Interrupted {
			if math.IsInf(answer.Cost, 1) {
				return answer, build, ErrOverflow
			}
			return answer, build, nil
		}
		exponent = comfort(t.fittingExponent(answer))
	}
}

// Costs within 2^±comfortable are not scaled, and may be stored as integers.
const comfortable = 32

func comfort(exponent int) int {
	if abs(exponent) <= comfortable {
		return 0
	}
	return exponent
}

func abs(x int) int { return max(x, -x) }

// sampledExponent guesses the magnitude of the costs, to spare a pass.
func (t *Task) sampledExponent() int {
	random, largest := rand.New(rand.NewPCG(1, 1)), 0.0
	for range 64 {
		if cost := t.cost(random.IntN(t.Input.Clients), random.Int32N(int32(t.Input.Candidates))); cost > largest && cost <= math.MaxFloat64 {
			largest = cost
		}
	}
	_, exponent := math.Frexp(largest)
	return comfort(exponent)
}

// fittingExponent returns the magnitude of an answer's cost per unit of weight.
func (t *Task) fittingExponent(answer Answer) int {
	heaviest := 1.0
	if t.Weights != nil {
		heaviest = slices.Max(t.Weights)
	}
	_, cost := math.Frexp(min(answer.Cost, math.MaxFloat64))
	_, weight := math.Frexp(heaviest)
	return cost - weight
}

// anyAnswer is for a solve that was interrupted before it had any centres.
func (t *Task) anyAnswer() (Answer, error) {
	answer, err := t.answerFor(t.complete(t.Start), nil)
	answer.Stop = Interrupted
	return answer, err
}
