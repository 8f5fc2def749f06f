package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/question"
)

// An Answer is a result with what is needed to explain it.
type Answer struct {
	Options dualfit.Options
	Result  *dualfit.Result
	Rows    Rows
}

// Write lists each centre with its size and its share of the cost, then the cost and how good it is.
func (a *Answer) Write(w io.Writer) error {
	_, err := io.WriteString(w, a.centers().String()+a.outlierNames()+"\n"+Summary(a.Options, a.Result))
	return err
}

// A cluster sums up one centre's clients. Its cost includes that of opening the centre.
type cluster struct {
	size         int
	weight, cost float64
}

func (a *Answer) clusters() []cluster {
	q := a.Options.Question()
	clusters := make([]cluster, len(a.Result.Centers))
	for at, center := range a.Result.Centers {
		clusters[at].cost = openingCost(q, center)
	}
	for j, label := range a.Result.Labels {
		if label < 0 {
			continue
		}
		weight := 1.0
		cost := a.Rows.Distances[j]
		if q.Weights != nil {
			weight = q.Weights[j]
		}
		if q.Objective == question.Means {
			cost *= cost
		}
		clusters[label].size++
		if weight > 0 {
			clusters[label].weight += weight
			clusters[label].cost += weight * cost
		}
	}
	return clusters
}

func (a *Answer) centers() table {
	t := table{nameColumn: -1}
	if a.Rows.CenterNames != nil {
		t.nameColumn = 1
	}
	add := func(index, name, size, weight, share, note string) {
		row := []string{index, name, size, weight, share, note}
		if a.Options.Weights == nil {
			row = slices.Delete(row, 3, 4)
		}
		if a.Rows.CenterNames == nil {
			row = slices.Delete(row, 1, 2)
		}
		t.rows = append(t.rows, row)
	}
	add("centre", "name", "size", "weight", "share of cost", "")
	for at, c := range a.clusters() {
		center := a.Result.Centers[at]
		var name, note string
		var share float64
		if a.Rows.CenterNames != nil {
			name = Short(a.Rows.CenterNames[at], 60)
		}
		if a.Result.Cost > 0 {
			share = c.cost / a.Result.Cost
		}
		if slices.Contains(a.Options.Fixed, center) {
			note = "fixed"
		}
		if a.Rows.Centers != nil {
			center = a.Rows.Centers[at] // the user's index, which counts dropped rows too
		}
		add(strconv.Itoa(center), name, humanize.Comma(int64(c.size)), Number(c.weight), fmt.Sprintf("%.1f%%", 100*share), note)
	}
	a.addLoads(&t)
	return t
}

// openingCost returns the price of one centre. A single opening cost holds for every candidate.
func openingCost(q question.Question, center int) float64 {
	if prices := q.OpeningCosts; len(prices) > 0 {
		return prices[center%len(prices)]
	}
	return 0
}

// Summary says in plain sentences what an answer costs and how far from the best it can be, or that there is none.
func Summary(options dualfit.Options, result *dualfit.Result) string {
	q := options.Question()
	if result.Stop == dualfit.StopInfeasible {
		return noAnswer(q, result.Certificate)
	}
	var text strings.Builder
	fmt.Fprintf(&text, "Cost with %s: %s (%s", Count(max(len(result.Centers), len(result.Centroids)), "centre"), Number(result.Cost), objective(q))
	if len(q.OpeningCosts) > 0 {
		opening := 0.0
		for _, center := range result.Centers {
			opening += openingCost(q, center)
		}
		fmt.Fprintf(&text, ", plus %s to open them", Number(opening))
	}
	fmt.Fprintf(&text, ").\nProven lower bound: %s.\n", Number(result.LowerBound))

	best := "the best possible"
	if len(q.Fixed) > 0 {
		best += " with these fixed centres"
	}
	if q.HasLimits() {
		best += " within these limits"
	}
	if result.Extra > 0 {
		best += " for k = " + strconv.Itoa(q.K)
	}
	switch gap := Percent(result.Gap); {
	case gap == "0%" && result.Extra > 0:
		fmt.Fprintf(&text, "This costs no more than %s.\n", best)
	case gap == "0%":
		fmt.Fprintf(&text, "This is %s.\n", best)
	case gap == "unknown":
		// No gap was proven, and a warning says so below.
	default:
		fmt.Fprintf(&text, "This is at most %s above %s.\n", gap, best)
	}
	for _, warning := range slices.Concat(limitRemarks(q, result), remarks(options, result), Warnings(options, result)) {
		fmt.Fprintln(&text, warning)
	}
	return text.String()
}

// remarks say what is special about the algorithm's result.
func remarks(options dualfit.Options, result *dualfit.Result) (sentences []string) {
	if options.FreeCenters && result.LowerBound > 0 {
		sentences = append(sentences, "The bound is at most half of that for centres among the points, so the real gap is usually far smaller.")
	}
	if advice := adviceOnGap(options, result); advice != "" {
		sentences = append(sentences, advice)
	}
	if result.Extra > 0 {
		sentences = append(sentences, "It has "+Count(result.Extra, "centre")+" more than k.")
	}
	if result.Nodes > 0 {
		sentences = append(sentences, "The bound comes from a tree of "+Count(int(result.Nodes), "node")+".")
	}
	if result.Branch != "" {
		sentences = append(sentences, "The branch that won: "+Short(result.Branch, 20)+".")
	}
	wantsIntegerCosts := options.Algorithm == dualfit.Bicriteria || options.Algorithm == dualfit.Paper
	if wantsIntegerCosts && !result.IntegerCosts && result.Cost > 0 && result.Stop == dualfit.StopEffort {
		sentences = append(sentences, "Integer costs at this ε do not fit 32 bits, so the costs were used as they are.")
	}
	return sentences
}

// adviceOnGap says whether more effort is likely to narrow a wide gap. It says nothing where another sentence explains the gap.
func adviceOnGap(options dualfit.Options, result *dualfit.Result) string {
	const wideGap = 0.02
	isExplained := options.FreeCenters || options.Algorithm != dualfit.Auto || result.Nodes > 0 || result.ShortOfMemory || result.LowerBound == 0
	switch {
	case result.Gap <= wideGap || isExplained:
		return ""
	case result.Stop == dualfit.StopEffort && options.Effort != dualfit.Thorough:
		return "The work ran out while the gap was closing, so a higher --effort is likely to narrow it."
	case result.Stop != dualfit.StopEffort && result.Stop != dualfit.StopStalled:
		return ""
	case options.Question().NearestServes():
		return "The bound has stopped rising, so only --effort exact, which can take very long, is likely to narrow the gap much."
	}
	return "The bound has stopped rising, so more effort is unlikely to narrow the gap much."
}

// isUnprovenDraft reports whether a result has no bound because none was asked for. A small draft has one.
func isUnprovenDraft(options dualfit.Options, result *dualfit.Result) bool {
	return options.Effort == dualfit.Draft && result.LowerBound == 0 && result.Cost > 0
}

// Warnings say how a run fell short.
func Warnings(options dualfit.Options, result *dualfit.Result) (sentences []string) {
	if isUnprovenDraft(options, result) {
		sentences = append(sentences, "This is a draft, which proves no bound. For a proof, solve again with --effort standard.")
	} else if !result.FactorProven {
		factor := map[dualfit.Objective]string{dualfit.Means: "5.83", dualfit.Median: "2"}[options.Objective]
		if options.Algorithm == dualfit.Stable && options.Objective == dualfit.Means {
			factor = "5"
		}
		sentences = append(sentences, "This run did not prove that its cost is at most "+factor+" times the best possible.")
	}
	if result.ShortOfMemory {
		sentences = append(sentences, "Memory held the search back: a larger --memory may lower the cost and narrow the gap.")
	}
	switch result.Stop {
	case dualfit.StopEffort, dualfit.StopStalled:
		if options.Gap > 0 && result.Gap > max(options.Gap, 1e-9) {
			return append(sentences, "The gap asked for was not reached.")
		}
	case dualfit.StopCancelled:
		return append(sentences, "Interrupted: this was the best answer so far.")
	case dualfit.StopTimeLimit:
		return append(sentences, "The time limit passed: this was the best answer so far.")
	}
	return sentences
}

// objective names the sum that was minimised.
func objective(q question.Question) string {
	sum, distances := "sum of ", "distances"
	if q.Weights != nil {
		sum = "weighted sum of "
	}
	if q.Objective == question.Means {
		distances = "squared distances"
	}
	if q.Round != question.RoundNone {
		return sum + distances + " after rounding"
	}
	return sum + distances
}
