package question

import (
	"cmp"
	"fmt"
	"math"
)

// A Fault says why a question cannot be asked. Package dualfit turns it into an InputError.
type Fault struct {
	// Field is spelled as the command's flag is.
	Field string
	// Row is the place in a list, or −1.
	Row    int
	Reason string
}

func (f *Fault) Error() string {
	if f.Row >= 0 {
		return fmt.Sprintf("%s: row %d: %s", f.Field, f.Row, f.Reason)
	}
	return f.Field + ": " + f.Reason
}

func fault(field, reason string) error { return &Fault{field, -1, reason} }

// Check returns a [*Fault] for the first thing that keeps the question from being asked of so many
// clients and candidates. A question that passes may still have no answer.
func (q Question) Check(clients, candidates int) error {
	return cmp.Or(q.CheckCosts(clients), q.checkLimits(clients, candidates), q.checkCenters(candidates))
}

// CheckCosts is the part of [Question.Check] that concerns how distances become costs.
func (q Question) CheckCosts(clients int) error {
	return cmp.Or(Objectives.Check(int(q.Objective)), Roundings.Check(int(q.Round)), checkPerClient("weights", q.Weights, clients))
}

// CheckMaxDistance is the part of [Question.Check] that concerns the greatest distance.
func (q Question) CheckMaxDistance() error {
	if !isAmount(q.MaxDistance) {
		return fault("max-distance", fmt.Sprintf("found %v, expected a finite number above 0, or 0 for none", q.MaxDistance))
	}
	return nil
}

func (q Question) checkCenters(candidates int) error {
	switch priced := len(q.OpeningCosts) > 0; {
	case !priced && (q.K < 1 || q.K > candidates):
		return fault("k", fmt.Sprintf("found %d, expected 1 to %d, the number of candidates", q.K, candidates))
	case priced && q.K != 0:
		return fault("k", "found both k and opening costs, expected one of them")
	}
	return cmp.Or(checkPerCandidate("opening-cost", q.OpeningCosts, candidates), q.checkFixed(candidates))
}

func (q Question) checkFixed(candidates int) error {
	for _, center := range q.Fixed {
		if center < 0 || center >= candidates {
			return fault("fixed", fmt.Sprintf("found %d, expected a candidate from 0 to %d", center, candidates-1))
		}
	}
	if count := len(q.distinctFixed()); q.K > 0 && count > q.K {
		return fault("fixed", fmt.Sprintf("found %d fixed centres, expected at most k = %d", count, q.K))
	}
	return nil
}

func (q Question) checkLimits(clients, candidates int) error {
	checkLoads := func(field string, amounts []float64) error {
		if len(amounts) > 1 && q.FreeCenters {
			return fault(field, "found one for each candidate with free centres, expected one number for all")
		}
		return checkPerCandidate(field, amounts, candidates)
	}
	err := cmp.Or(checkLoads("capacity", q.Capacities), checkLoads("min-load", q.MinLoads), checkPerClient("demand", q.Demands, clients), q.CheckMaxDistance())
	switch {
	case err != nil:
		return err
	case q.Outliers < 0 || q.Outliers >= clients:
		return fault("outliers", fmt.Sprintf("found %d, expected 0 to %d, which is fewer than all clients", q.Outliers, clients-1))
	case q.NearestServes() && len(q.Demands) == 0:
		return nil
	}
	total := 0.0
	for _, demand := range q.EachDemand(clients) {
		total += demand
	}
	if total > 1e300 {
		return fault("demand", fmt.Sprintf("found a total of %v, expected at most 1e300", total))
	}
	return nil
}

func checkPerClient(field string, amounts []float64, clients int) error {
	if count := len(amounts); count > 0 && count != clients {
		return fault(field, fmt.Sprintf("found %d, expected one for each of %d clients", count, clients))
	}
	return checkAmounts(field, amounts)
}

func checkPerCandidate(field string, amounts []float64, candidates int) error {
	if count := len(amounts); count > 1 && count != candidates {
		return fault(field, fmt.Sprintf("found %d, expected 1 or one for each of %d candidates", count, candidates))
	}
	return checkAmounts(field, amounts)
}

func checkAmounts(field string, amounts []float64) error {
	for row, amount := range amounts {
		if !isAmount(amount) {
			return &Fault{field, row, fmt.Sprintf("found %v, expected a finite number of 0 or more", amount)}
		}
	}
	return nil
}

func isAmount(x float64) bool { return x >= 0 && x <= math.MaxFloat64 }
