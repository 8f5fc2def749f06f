package model

// An Effort is an amount of work.
type Effort int

// The efforts.
const (
	Standard Effort = iota
	Fast
	Thorough
)

// A Plan is what an effort allows. It counts work and not seconds, so that results repeat.
type Plan struct {
	// Gap is the proven gap at which to stop. GapIsGiven says that the caller chose it,
	// and then no more work follows once it is proven.
	Gap        float64
	GapIsGiven bool
	// LeastRounds and MostRounds limit the rounds of renewal, ascent and rounding.
	LeastRounds, MostRounds int
	// The search has stalled after Patience rounds that close less than a share LeastProgress of the gap.
	Patience      int
	LeastProgress float64
	// GivesUpEarly stops the search once Gap is plainly more than the linear program can prove.
	GivesUpEarly bool

	// GreedyRuns is the number of opening costs that the start may try.
	GreedyRuns int
	// Steps of ascent are taken in each round, and FinalSteps once the search has stalled.
	Steps, FinalSteps int
	// ExtraHot is how many candidates ascent and swap search watch, beyond a few per centre.
	ExtraHot int
	// RadiusTolerance is the share of the cost that short radii may lose before lists of
	// all candidates are built again.
	RadiusTolerance float64
	// Restarts lets idle rounds lengthen the ascent's steps and shake the answer.
	Restarts bool
	// Explores lets idle rounds climb with random discounts, to break ties.
	Explores bool
	// SkipsLastRound drops the round that follows the last pricing, if lists hold all candidates.
	SkipsLastRound bool

	// RepairTrials is the budget of Theorem 3.
	RepairTrials int
	// TypicalPasses over the matrix decide whether storing it pays.
	TypicalPasses float64
	// BruteForceSteps is the most work to spend on trying every answer.
	BruteForceSteps float64
}

// Plan returns the work that the task's effort allows at its size.
func (t *Task) Plan() (p Plan) {
	const smallCells, extraHot = 500 * 500, 120
	switch t.Effort {
	case Fast:
		p = Plan{
			Gap: 0.01, Patience: 5, LeastProgress: 0.02,
			GreedyRuns: 1, Steps: 25, ExtraHot: min(extraHot, t.Input.Candidates/8), RadiusTolerance: 0.03,
			RepairTrials: 200, TypicalPasses: 1.5, BruteForceSteps: 1e5,
		}
		if t.Cells() <= smallCells/4 { // clusters are small, and swap search does most of the work
			p.Steps = 10
			p.SkipsLastRound = true
		}
	case Thorough:
		p = Plan{
			Gap: ClosedGap, MostRounds: 400, Patience: 30, LeastProgress: 0.01,
			GreedyRuns: 4, Steps: 150, FinalSteps: 3000, ExtraHot: extraHot, Restarts: true, Explores: true,
			RepairTrials: 20000, TypicalPasses: 40, BruteForceSteps: 2e8,
		}
		if t.Cells() <= 8*smallCells { // rounds cost milliseconds
			p.MostRounds = 1000
			p.Patience = 60
		}
	default:
		p = Plan{
			Gap: 0.01, LeastRounds: 1, MostRounds: 60, Patience: 5, LeastProgress: 0.02, GivesUpEarly: true,
			GreedyRuns: 2, Steps: 50, ExtraHot: extraHot, RadiusTolerance: 0.0025,
			RepairTrials: 2000, TypicalPasses: 5, BruteForceSteps: 2e7,
		}
		if t.Cells() <= smallCells { // closing the gap takes little time
			p.Gap = ClosedGap
			p.Patience = 8
			p.GivesUpEarly = false
			p.RadiusTolerance = 0
			p.Restarts = true
		}
	}
	if t.Gap > 0 {
		p.Gap, p.GapIsGiven = t.Gap, true
		p.LeastRounds = 0
		p.GivesUpEarly = false
		p.RadiusTolerance = min(p.RadiusTolerance, t.Gap/4)
	}
	return p
}
