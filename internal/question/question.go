// Package question says what is asked of a solve, apart from how hard to try.
//
// The solver's task, the checker's input, the result file and the report are all made from a
// [Question]. Two solves that ask the same one of the same distances have the same best cost.
package question

import "slices"

// A Question says which answers there are, and what each costs. The fields mean what those of
// dualfit.Options do, and their keys are those of the result file.
type Question struct {
	Objective    Objective `json:"objective"`
	K            int       `json:"k,omitempty"`
	OpeningCosts []float64 `json:"opening_costs,omitempty"`
	Fixed        []int     `json:"fixed"`
	FreeCenters  bool      `json:"free_centers,omitempty"`
	Squared      bool      `json:"squared"`
	Round        Rounding  `json:"round"`
	Outliers     int       `json:"outliers,omitempty"`
	MaxDistance  float64   `json:"max_distance,omitempty"`
	Weights      []float64 `json:"weights,omitempty"`
	Demands      []float64 `json:"demand,omitempty"`
	Capacities   []float64 `json:"capacity,omitempty"`
	MinLoads     []float64 `json:"min_load,omitempty"`
}

// PerClient returns the lists that are empty or hold one number for each client.
func (q *Question) PerClient() []*[]float64 { return []*[]float64{&q.Weights, &q.Demands} }

// PerCandidate returns the lists that are empty, or hold one number for all candidates or one for each.
func (q *Question) PerCandidate() []*[]float64 {
	return []*[]float64{&q.OpeningCosts, &q.Capacities, &q.MinLoads}
}

// LimitsLoads reports whether centres have capacities or least loads.
func (q Question) LimitsLoads() bool { return len(q.Capacities) > 0 || len(q.MinLoads) > 0 }

// NearestServes reports whether the centres alone make an answer, as every client goes to its nearest.
func (q Question) NearestServes() bool { return !q.LimitsLoads() && q.Outliers == 0 }

// HasLimits reports whether the question has any limit, a greatest distance included.
func (q Question) HasLimits() bool { return !q.NearestServes() || q.MaxDistance > 0 }

// HasLoads reports whether an answer states its centres' loads.
func (q Question) HasLoads() bool { return q.HasLimits() || len(q.Demands) > 0 }

// ForNewClients returns the parts that say how far a client is from a centre, and whether it reaches it.
func (q Question) ForNewClients() Question {
	return Question{Squared: q.Squared, Round: q.Round, MaxDistance: q.MaxDistance}
}

// EachDemand returns what each client adds to a load. The caller must not change it.
func (q Question) EachDemand(clients int) []float64 {
	switch {
	case len(q.Demands) > 0:
		return q.Demands
	case len(q.Weights) > 0:
		return q.Weights
	}
	return slices.Repeat([]float64{1}, clients)
}

// ForEach returns a list of [Question.PerCandidate] with a number for each candidate, or nil if
// it is empty. The caller must not change it.
func ForEach(amounts []float64, candidates int) []float64 {
	switch len(amounts) {
	case 0:
		return nil
	case 1:
		return slices.Repeat(amounts, candidates)
	}
	return amounts
}

// distinctFixed returns the fixed centres, ascending and each once.
func (q Question) distinctFixed() []int { return slices.Compact(slices.Sorted(slices.Values(q.Fixed))) }
