package question

import (
	"cmp"
	"fmt"
	"strings"
)

// A Difference is a part in which two questions differ.
type Difference struct {
	// Key is the part's key in the result file, or "centers" for where centres may stand.
	Key string
	// This and That say what each question asks there. They read as "This, not That": "a capacity of 4, not 5".
	This, That string
}

// Compare returns the first difference between two questions, or nil. One number for all
// candidates equals a list that repeats it, and the fixed centres are a set.
func (q Question) Compare(other Question) *Difference {
	return cmp.Or(
		compareGoals(q, other),
		compare("objective", "the objective ", q.Objective, other.Objective),
		compare("round", "the rounding ", q.Round, other.Round),
		compare("squared", "", either(q.Squared, "squared distances", "plain distances"), either(other.Squared, "squared distances", "plain distances")),
		compare("centers", "", q.whereCentersStand(), other.whereCentersStand()),
		compare("fixed", "the fixed centres ", fmt.Sprint(q.distinctFixed()), fmt.Sprint(other.distinctFixed())),
		compareAmounts("opening_costs", "an opening cost", "candidate", q.OpeningCosts, other.OpeningCosts),
		compareAmounts("weights", "a weight", "client", q.Weights, other.Weights),
		compare("outliers", "outliers up to ", q.Outliers, other.Outliers),
		compareAmounts("max_distance", "a greatest distance", "", q.maxDistances(), other.maxDistances()),
		compareAmounts("demand", "a demand", "client", q.Demands, other.Demands),
		compareAmounts("capacity", "a capacity", "candidate", q.Capacities, other.Capacities),
		compareAmounts("min_load", "a least load", "candidate", q.MinLoads, other.MinLoads),
	)
}

func (q Question) whereCentersStand() string {
	return either(q.FreeCenters, "free centres", "centres among the candidates")
}

// maxDistances returns the greatest distance as a list, which is empty if there is none.
func (q Question) maxDistances() []float64 {
	if q.MaxDistance == 0 {
		return nil
	}
	return []float64{q.MaxDistance}
}

func compareGoals(this, that Question) *Difference {
	goal := func(q Question) string {
		return either(q.K == 0 && len(q.OpeningCosts) > 0, "opening costs", fmt.Sprint("k = ", q.K))
	}
	if this.K == that.K {
		return nil
	}
	return &Difference{either(len(that.OpeningCosts) > 0, "opening_costs", "k"), goal(this), goal(that)}
}

func compare[T comparable](key, prefix string, this, that T) *Difference {
	if this == that {
		return nil
	}
	return &Difference{key, prefix + fmt.Sprint(this), fmt.Sprint(that)}
}

// compareAmounts takes the noun with its article, and says whose amounts they are: a client's or a candidate's.
func compareAmounts(key, noun, owner string, this, that []float64) *Difference {
	_, bareNoun, _ := strings.Cut(noun, " ")
	count := max(len(this), len(that))
	describe := func(amounts []float64, at int) string {
		return fmt.Sprintf("%s of %v", noun, amounts[at%len(amounts)]) + either(count > 1, fmt.Sprintf(" at %s %d", owner, at), "")
	}
	switch {
	case count == 0:
		return nil
	case len(this) == 0:
		return &Difference{key, "no " + bareNoun, describe(that, 0)}
	case len(that) == 0:
		return &Difference{key, describe(this, 0), "none"}
	case len(this) > 1 && len(that) > 1 && len(this) != len(that):
		return &Difference{key, fmt.Sprintf("%s at each of %d %ss", noun, len(this), owner), fmt.Sprint(len(that))}
	}
	for at := range count {
		if wanted := that[at%len(that)]; this[at%len(this)] != wanted {
			return &Difference{key, describe(this, at), fmt.Sprint(wanted)}
		}
	}
	return nil
}

func either(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}
