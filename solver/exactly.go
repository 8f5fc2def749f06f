package solver

import (
	"time"

	"github.com/dualfit/dualfit/solver/exact"
	"github.com/dualfit/dualfit/solver/model"
)

// solveExactly is the default solve, followed by branch and bound. The tree speaks of the caller's own
// clients and candidates, so it is grown outside any arrangement of them.
func solveExactly(t model.Task) (answer model.Answer, build time.Duration, err error) {
	// The tree's root raises the bound further and faster once few candidates are left.
	const startGap = 0.001
	// What the first solve builds is kept until the end, so each has half of the budget.
	t.Memory = max(t.Memory/2, 1)
	first := t
	first.Gap = max(t.Gap, startGap)
	answer, build, err = solveReachingAll(first)
	if err == nil {
		answer, err = exact.Solve(&t, answer)
	}
	return answer, build, err
}
