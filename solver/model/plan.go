package model

import "math"

// An Effort is an amount of work.
type Effort int

// The efforts.
const (
	Standard Effort = iota
	Fast
	Thorough
	Draft
)

// A Plan is what an effort allows. It counts work and not seconds, so that results repeat.
type Plan struct {
	// Gap is the proven gap at which to stop. GapIsGiven says that the caller chose it,
	// and then no more work follows once it is proven.
	Gap        float64
	GapIsGiven bool
	// LeastRounds and MostRounds limit the rounds of renewal, ascent and rounding.
	LeastRounds, MostRounds int
	// UsefulGap, if it is set, allows more rounds while the gap is wider and still closing.
	UsefulGap float64
	// The search has stalled after Patience rounds that close less than a share LeastProgress of the gap.
	Patience      int
	LeastProgress float64
	// GivesUpEarly stops the search once Gap is plainly more than the linear program can prove.
	GivesUpEarly bool

	// Steps of ascent are taken in each round, and FinalSteps by shares once the search has stalled.
	Steps, FinalSteps int
	// FirstSteps make a round of their own, on the working set that Fast has left. LastSteps
	// replace Steps in a round that follows the last pricing.
	FirstSteps, LastSteps int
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

	// Where unreachable pairs bind, package sparse goes on to SparseGap. SparseWork is about
	// how many entries of lists it may read without progress.
	SparseGap, SparseWork float64

	// RepairTrials is the budget of Theorem 3.
	RepairTrials int
	// TypicalPasses over the matrix decide whether storing it pays.
	TypicalPasses float64
	// BruteForceSteps is the most work to spend on trying every answer.
	BruteForceSteps float64
}

// Plan returns the work that the task's effort allows at its size.
func (t *Task) Plan() Plan { return t.PlanAt(t.Effort) }

// PlanAt returns the work that an effort allows at the task's size.
func (t *Task) PlanAt(effort Effort) (p Plan) {
	// Fast and Standard share a layout, since Standard goes on from Fast.
	const sharedPasses = 3
	const smallCells, extraHot = 500 * 500, 120
	switch effort {
	case Fast, Draft:
		p = Plan{
			Gap: 0.01, Patience: 5, LeastProgress: 0.02,
			Steps: 25, ExtraHot: min(extraHot, t.Input.Candidates/8), RadiusTolerance: 0.03,
			RepairTrials: 200, TypicalPasses: sharedPasses, BruteForceSteps: 1e5,
			SparseGap: 0.03, SparseWork: 1e7,
		}
		if t.Cells() <= smallCells/4 { // clusters are small, and swap search does most of the work
			p.Steps = 10
			p.SkipsLastRound = true
		}
		if t.hasWideWeights() { // a few clients decide the bound, and their first levels may be far off
			p.UsefulGap = 0.1
			p.Steps = 25
		}
		p.LastSteps = p.Steps
	case Thorough:
		p = Plan{
			Gap: ClosedGap, MostRounds: 400, Patience: 30, LeastProgress: 0.01,
			Steps: 150, FirstSteps: 150, LastSteps: 150, FinalSteps: 1000, ExtraHot: extraHot, Restarts: true, Explores: true,
			RepairTrials: 20000, TypicalPasses: 40, BruteForceSteps: 2e8,
			SparseGap: ClosedGap, SparseWork: 6e8,
		}
		if t.Cells() <= 8*smallCells { // rounds cost milliseconds
			p.MostRounds = 1000
			p.Patience = 60
		}
	default:
		p = Plan{
			Gap: 0.01, LeastRounds: 1, MostRounds: 60, Patience: 5, LeastProgress: 0.02, GivesUpEarly: true,
			Steps: 50, FirstSteps: 30, LastSteps: 35, ExtraHot: extraHot, RadiusTolerance: 0.0025,
			RepairTrials: 2000, TypicalPasses: sharedPasses, BruteForceSteps: 2e7,
			SparseGap: 0.002, SparseWork: 1e8,
		}
		if t.Cells() <= 4*smallCells { // rounds cost a millisecond or two
			p.Gap = 0.003
			p.Patience = 8
			p.FinalSteps = 200
			p.GivesUpEarly = false
			p.RadiusTolerance = 0
			p.Restarts = true
		}
		if t.Cells() <= smallCells { // closing the gap takes little time
			p.Gap = ClosedGap
		}
	}
	if t.Gap > 0 {
		p.Gap, p.GapIsGiven = t.Gap, true
		p.SparseGap = t.Gap
		p.LeastRounds = 0
		p.GivesUpEarly = false
		p.RadiusTolerance = min(p.RadiusTolerance, t.Gap/4)
	}
	return p
}

// hasWideWeights reports whether the weights above 0 span more than three magnitudes.
func (t *Task) hasWideWeights() bool {
	lightest, heaviest := math.Inf(1), 0.0
	for _, weight := range t.Weights {
		if weight > 0 {
			lightest = min(lightest, weight)
			heaviest = max(heaviest, weight)
		}
	}
	return heaviest > 1000*lightest
}
