package question

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Difference is a part in which two questions differ.
type Difference struct {
	// Key is the part's key in the result file, or "centers" for where centres may stand.
	Key string
	// This and That say what each question asks there, such as "k = 3" or "no capacity".
	This, That string
}

// Compare returns the first difference between two questions that pass [Question.Check] for one
// problem, or nil. One number for all candidates equals a list that repeats it, and the fixed centres are a set.
func (q Question) Compare(other Question) *Difference {
	goalKey := "k"
	if other.K == 0 {
		goalKey = "opening_costs"
	}
	return cmp.Or(
		compare(goalKey, q.K, other.K, func(k int) string { return either(k > 0, fmt.Sprint("k = ", k), "opening costs") }),
		compare("objective", q.Objective, other.Objective, func(o Objective) string { return "the objective " + o.String() }),
		compare("round", q.Round, other.Round, func(r Rounding) string { return "the rounding " + r.String() }),
		compare("squared", q.Squared, other.Squared, func(squared bool) string { return either(squared, "squared distances", "plain distances") }),
		compare("centers", q.FreeCenters, other.FreeCenters, func(free bool) string { return either(free, "free centres", "centres among the candidates") }),
		compareFixed(q.distinctFixed(), other.distinctFixed()),
		compareAmounts("opening_costs", "an opening cost", "candidate", q.OpeningCosts, other.OpeningCosts),
		compareAmounts("weights", "a weight", "client", q.Weights, other.Weights),
		compare("outliers", q.Outliers, other.Outliers, func(count int) string { return fmt.Sprint(count, either(count == 1, " outlier", " outliers")) }),
		compare("max_distance", q.MaxDistance, other.MaxDistance, func(reach float64) string {
			return either(reach > 0, fmt.Sprint("a greatest distance of ", reach), "any distance")
		}),
		compareAmounts("demand", "a demand", "client", q.Demands, other.Demands),
		compareAmounts("capacity", "a capacity", "candidate", q.Capacities, other.Capacities),
		compareAmounts("min_load", "a least load", "candidate", q.MinLoads, other.MinLoads),
	)
}

func compare[T comparable](key string, this, that T, describe func(T) string) *Difference {
	if this == that {
		return nil
	}
	return &Difference{key, describe(this), describe(that)}
}

func compareFixed(this, that []int) *Difference {
	if slices.Equal(this, that) {
		return nil
	}
	return &Difference{"fixed", fmt.Sprint("the fixed centres ", this), fmt.Sprint(that)}
}

// compareAmounts takes the noun with its article, and says whose amounts they are: a client's or a candidate's.
func compareAmounts(key, noun, owner string, this, that []float64) *Difference {
	_, bareNoun, _ := strings.Cut(noun, " ")
	describe := func(amounts []float64, at int, none string) string {
		switch len(amounts) {
		case 0:
			return none
		case 1:
			return fmt.Sprintf("%s of %v", noun, amounts[0])
		}
		return fmt.Sprintf("%s of %v at %s %d", noun, amounts[at], owner, at)
	}
	for at := range max(len(this), len(that)) {
		if len(this) == 0 || len(that) == 0 || this[at%len(this)] != that[at%len(that)] {
			return &Difference{key, describe(this, at, "no "+bareNoun), describe(that, at, "none")}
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
