package solver

// An Effort is an amount of work.
type Effort int

// The efforts, in the order of the public ones.
const (
	Standard Effort = iota
	Fast
	Thorough
)

// A plan counts an effort in work, so that results repeat.
type plan struct {
	gap        float64 // to stop at
	rounds     int     // of ascent, rounding and pricing: the least, and the most
	mostRounds int
	steps      int     // of ascent per round
	patience   int     // rounds in which the gap may fail to close
	progress   float64 // the share of the gap that counts as closing
	cramping   float64 // the share of the cost that short lists may cost before a pass lengthens them
	greedyRuns int
	spare      int // candidates that ascent and swap search watch, beyond a few per centre
	restarts   bool
	passes     float64 // over the matrix, typically
	tiny       float64 // the most work to spend on trying every answer
}

// closed is the gap that counts as none.
const closed = 1e-9

func (t *Task) plan() plan {
	const smallCells = 500 * 500
	p := plan{gap: 0.01, rounds: 2, mostRounds: 60, steps: 60, patience: 5, progress: 0.02, cramping: 0.0025, greedyRuns: 2, passes: 7, tiny: 2e7}
	switch {
	case t.Effort == Fast:
		p = plan{gap: 0.01, rounds: 1, mostRounds: 1, steps: 25, patience: 5, progress: 0.02, cramping: 0.03, greedyRuns: 1, passes: 3, tiny: 1e5}
	case t.Effort == Thorough:
		p = plan{gap: closed, mostRounds: 400, steps: 150, patience: 30, progress: 0.01, greedyRuns: 4, passes: 40, restarts: true, tiny: 2e8}
		if t.cells() <= 8*smallCells { // rounds cost milliseconds
			p.mostRounds, p.patience = 1000, 60
		}
	case t.cells() <= smallCells:
		p.gap, p.patience, p.cramping, p.restarts = closed, 8, 0, true
	}
	if p.spare = 120; t.Effort == Fast {
		p.spare = min(p.spare, t.Input.Candidates/8)
	}
	if t.Gap > 0 {
		p.gap, p.rounds, p.cramping = t.Gap, 0, min(p.cramping, t.Gap/4)
	}
	return p
}
