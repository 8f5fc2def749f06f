package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/dualfit/dualfit"
)

// questionFlags let the user of verify say which question a result must answer.
// What no flag states is taken from the result.
type questionFlags struct {
	limitFlags
	set         *pflag.FlagSet
	stated      dualfit.Options
	openingCost string
	fixed       []string
}

func (q *questionFlags) addQuestionFlags(command *cobra.Command) {
	q.set = command.Flags()
	q.set.VarP(newDecimalFlag(&q.stated.K), "k", "k", "expect an answer for `K` centres")
	q.set.StringVar(&q.openingCost, "opening-cost", "", "expect an answer for the price `F`: a number, a file or a column")
	addChoiceFlag(command, &q.stated.Objective, "objective", "expect this objective")
	q.set.StringSliceVar(&q.fixed, "fixed", nil, "expect just these fixed `CANDIDATES`; \"\" for none")
	q.set.BoolVar(&q.stated.Squared, "squared", false, "expect that the matrix was taken to hold squared distances")
	addChoiceFlag(command, &q.stated.Round, "round", "expect this rounding of distances")
	addCentersFlag(command, &q.stated.FreeCenters, "expect centres that stand where the `WORD` says")
	q.addLimitFlags(command, "expect ")
}

// addCentersFlag adds --centers, which says whether centres are free.
func addCentersFlag(command *cobra.Command, free *bool, usage string) {
	command.Flags().Func("centers", usage, func(word string) error {
		*free = word == "free"
		if !*free && word != "candidates" {
			return errors.New("expected one of candidates, free")
		}
		return nil
	})
	offerWords(command, "centers", []string{"candidates", "free"})
}

// openingCostColumn returns the column that --opening-cost names, or "".
func (q *questionFlags) openingCostColumn() string {
	if q.set.Changed("opening-cost") && namesColumn(q.openingCost) {
		return q.openingCost
	}
	return ""
}

// checkQuestion refuses a result that was solved with other options than the flags state.
func (q *questionFlags) checkQuestion(j *job, solved dualfit.Options) error {
	stated, given := q.stated, q.set.Changed
	switch {
	case given("k") && len(solved.OpeningCosts) > 0:
		return otherQuestion("k", "opening costs", fmt.Sprint("k = ", stated.K))
	case given("k") && solved.K != stated.K:
		return otherQuestion("k", fmt.Sprint("k = ", solved.K), fmt.Sprint("k = ", stated.K))
	case given("objective") && solved.Objective != stated.Objective:
		return otherQuestion("objective", "the objective "+solved.Objective.String(), stated.Objective.String())
	case given("round") && solved.Round != stated.Round:
		return otherQuestion("round", "--round "+solved.Round.String(), stated.Round.String())
	case given("squared") && solved.Squared != stated.Squared:
		return otherQuestion("squared", fmt.Sprint("--squared=", solved.Squared), fmt.Sprint(stated.Squared))
	case given("centers") && solved.FreeCenters != stated.FreeCenters:
		places := map[bool]string{true: "free centres", false: "centres among the candidates"}
		return otherQuestion("centers", places[solved.FreeCenters], places[stated.FreeCenters])
	}
	if err := q.checkFixed(j, solved.Fixed); err != nil {
		return err
	}
	return q.checkOpeningCosts(j, solved)
}

func (q *questionFlags) checkFixed(j *job, solved []int) error {
	if !q.set.Changed("fixed") {
		return nil
	}
	stated, err := j.findCandidates("fixed", q.fixed)
	if err != nil {
		return err
	}
	slices.Sort(stated)
	solved = slices.Compact(slices.Sorted(slices.Values(solved)))
	if !slices.Equal(solved, stated) {
		return otherQuestion("fixed", fmt.Sprint("the fixed centres ", solved), fmt.Sprint(stated))
	}
	return nil
}

func (q *questionFlags) checkOpeningCosts(j *job, solved dualfit.Options) (err error) {
	if !q.set.Changed("opening-cost") {
		return nil
	}
	if len(solved.OpeningCosts) == 0 {
		return otherQuestion("opening_costs", fmt.Sprint("k = ", solved.K), "opening costs")
	}
	stated := j.options.OpeningCosts
	if q.openingCostColumn() == "" {
		stated, err = j.parseOpeningCosts(q.openingCost)
		if err != nil {
			return err
		}
	}
	_, candidates := j.problem.Dims()
	if len(stated) != 1 && len(stated) != candidates {
		return refuse(fmt.Sprintf("--opening-cost: found %d costs, expected 1 or %d", len(stated), candidates))
	}
	for candidate := range candidates {
		// A single price stands for every candidate's.
		used, wanted := solved.OpeningCosts[candidate%len(solved.OpeningCosts)], stated[candidate%len(stated)]
		if used != wanted {
			return otherQuestion("opening_costs", fmt.Sprintf("an opening cost of %v at candidate %d", used, candidate), fmt.Sprint(wanted))
		}
	}
	return nil
}

func otherQuestion(claim, solved, stated string) error {
	return &dualfit.ClaimError{Claim: claim, Reason: "it answers another question: it was solved for " + solved + ", not " + stated}
}
