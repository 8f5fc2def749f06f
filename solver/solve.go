package solver

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/dualfit/dualfit/internal/team"
	"github.com/dualfit/dualfit/layout"
)

// A MemoryError says what a task needs and what it was given, in bytes.
type MemoryError struct{ Needed, Budget float64 }

func (e *MemoryError) Error() string {
	return fmt.Sprintf("this needs %.1f MiB, and the budget is %.1f MiB", e.Needed/(1<<20), e.Budget/(1<<20))
}

// ErrOverflow reports a cost that float64 cannot hold.
var ErrOverflow = errors.New("the total cost is beyond float64's range")

// Solve returns the answer and the time spent on laying out costs. If it is
// interrupted, it returns the best answer so far.
func Solve(t Task) (answer Answer, build time.Duration, err error) {
	exponent := t.sampledExponent()
	// A second attempt follows one whose answer left a client unserved, or lay at
	// the edge of float32's range.
	for attempt := 1; ; attempt++ {
		began := time.Now()
		costs, spare, err := t.layOut(exponent)
		build += time.Since(began)
		if err == nil {
			answer, err = newSearch(&t, costs, spare).run()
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

// layOut returns the costs, and how many bytes near lists may take beside them.
func (t *Task) layOut(exponent int) (layout.Costs, float64, error) {
	const perClient, perCandidate = 256, 384 // the search's vectors
	needed := perClient*float64(t.Input.Clients) + perCandidate*float64(t.Input.Candidates)
	borrow := layout.Borrowable(t.Input, t.Rule)
	matrix := t.Tiles.Find(t.Rule, exponent)
	if !borrow {
		needed += layout.TileBytes(t.Input)
	}
	if needed > float64(t.Memory) && matrix == nil {
		return nil, 0, &MemoryError{needed, float64(t.Memory)}
	}
	var err error
	if borrow {
		matrix = layout.Borrow(t.Input, t.Rule, exponent)
	} else if matrix == nil {
		if matrix, err = t.Tiles.Build(t.Machine, t.Input, t.Rule, exponent); err != nil {
			return nil, 0, err
		}
	}
	// A matrix stored by client holds its lists twice while it turns them round.
	spare := min(0.04*4*t.cells()+(16<<20), max(0, float64(t.Memory)-needed)/2)
	return matrix.View(t.Machine), spare, nil
}

// anyAnswer is for a solve that was interrupted before it had any centres.
func (t *Task) anyAnswer() (Answer, error) {
	answer, err := t.answerFor(t.complete(t.Start), nil)
	answer.Stop = Interrupted
	return answer, err
}
