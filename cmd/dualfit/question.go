package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/dualfit/dualfit/internal/files/input"
	"github.com/dualfit/dualfit/internal/question"
)

// questionFlags state parts of a question: the one to answer for solve and sweep, and the one
// to expect for verify. An empty value means none.
type questionFlags struct {
	set *pflag.FlagSet
	// stated holds the parts that mean the same for any input.
	stated question.Question
	fixed  []string
	// These are each a number, a file or a column.
	openingCost, capacity, minLoad, demand string
	// outliers is a count, or a percentage of the clients if outliersInPercent is set.
	outliers          float64
	outliersInPercent bool
}

// addGoalFlags adds -k and --opening-cost, which a sweep lacks.
func (f *questionFlags) addGoalFlags(command *cobra.Command, prefix string) {
	command.Flags().VarP(newDecimalFlag(&f.stated.K), "k", "k", prefix+"exactly `K` centres, fixed ones included")
	command.Flags().StringVar(&f.openingCost, "opening-cost", "", prefix+"any number of centres, at the price `F`: a number,\na file with one cost per candidate, or a column of the candidates")
}

// addQuestionFlags puts a prefix, such as "expect ", before each flag's help.
func (f *questionFlags) addQuestionFlags(command *cobra.Command, prefix string) {
	f.set = command.Flags()
	addChoiceFlag(command, &f.stated.Objective, "objective", prefix+"the least sum of squared distances, or of distances")
	f.set.BoolVar(&f.stated.Squared, "squared", false, prefix+"a matrix that already holds squared distances")
	addChoiceFlag(command, &f.stated.Round, "round", prefix+"each distance rounded to a whole number")
	f.set.StringSliceVar(&f.fixed, "fixed", nil, prefix+"`CANDIDATES` that must be centres, by name or by index from 0")
	f.set.Func("centers", prefix+"centres that stand where the `WORD` says", f.parseCenters)
	offerWords(command, "centers", []string{"candidates", "free"})
	f.set.StringVar(&f.capacity, "capacity", "", prefix+"at most the demand `Q` at each centre: a number,\na file with one per candidate, or a column of the candidates")
	f.set.StringVar(&f.minLoad, "min-load", "", prefix+"at least the demand `L` at each centre, in the same forms")
	f.set.StringVar(&f.demand, "demand", "", prefix+"these demands: a `COLUMN`, or a file with one per client\n(default: the weights)")
	f.set.Func("outliers", prefix+"up to `Z` clients unserved, or a share such as 2%", f.parseOutliers)
	f.set.Func("max-distance", prefix+"no client further than `R` from its centre", f.parseMaxDistance)
}

func (f *questionFlags) parseCenters(word string) error {
	f.stated.FreeCenters = word == "free"
	if word != "free" && word != "candidates" {
		return errors.New("expected one of candidates, free")
	}
	return nil
}

func (f *questionFlags) parseOutliers(text string) (err error) {
	text, f.outliersInPercent = strings.CutSuffix(cmp.Or(text, "0"), "%")
	f.outliers, err = strconv.ParseFloat(text, 64)
	switch {
	case err == nil && f.outliersInPercent && f.outliers >= 0 && f.outliers < 100:
	case err == nil && !f.outliersInPercent && f.outliers >= 0 && f.outliers <= math.MaxInt32 && f.outliers == math.Floor(f.outliers):
	default:
		return errors.New("expected a whole number of clients, or a share below 100% such as 2%")
	}
	return nil
}

func (f *questionFlags) parseMaxDistance(text string) error {
	if text == "" {
		f.stated.MaxDistance = 0
		return nil
	}
	distance, err := strconv.ParseFloat(text, 64)
	if err != nil || !(distance >= 0 && distance <= math.MaxFloat64) {
		return errors.New("expected a distance of 0 or more")
	}
	f.stated.MaxDistance = max(distance, math.SmallestNonzeroFloat64) // a question takes 0 to mean no limit
	return nil
}

// checkGoal refuses two goals, before any file is read.
func (f *questionFlags) checkGoal() error {
	if f.set.Changed("k") && f.openingCost != "" {
		return refuse("found both -k and --opening-cost, expected one of them")
	}
	return nil
}

// amountFiles returns the values that may name files.
func (f *questionFlags) amountFiles() []string {
	return []string{f.openingCost, f.capacity, f.minLoad, f.demand}
}

// namesColumn reports whether a flag's value can be neither a number nor a file.
func namesColumn(text string) bool {
	_, notNumber := strconv.ParseFloat(text, 64)
	_, notFile := os.Stat(text)
	return text != "" && notNumber != nil && notFile != nil
}

// demandIsColumn takes a number for a column's position, as --weights does.
func (f *questionFlags) demandIsColumn() bool {
	_, notPosition := strconv.Atoi(f.demand)
	return notPosition == nil || namesColumn(f.demand)
}

// askForColumns tells the reader of the flags that name columns. A column that spec names
// already stays there, whatever its flag says, or it would be taken for a coordinate.
func (f *questionFlags) askForColumns(spec *input.Spec) {
	replaceIf(namesColumn(f.openingCost), &spec.OpeningCost, f.openingCost)
	replaceIf(namesColumn(f.capacity), &spec.Capacity, f.capacity)
	replaceIf(namesColumn(f.minLoad), &spec.MinLoad, f.minLoad)
	replaceIf(f.demandIsColumn(), &spec.Demand, f.demand)
	spec.WantsDemands = !f.set.Changed("demand") && (f.capacity != "" || f.minLoad != "")
}

// overlay returns a question with the parts replaced that the input's columns hold, and then those that the flags state.
func (f *questionFlags) overlay(ctx context.Context, j *job, q question.Question) (_ question.Question, err error) {
	given, read := f.set.Changed, j.data.Options.Question()
	q.Weights = read.Weights
	for _, list := range []struct {
		flag, noun, text string
		isColumn         bool
		owners           input.Owners
		amounts          *[]float64
		// column names the column that was read, if any was, and inColumn is what it holds.
		column   string
		inColumn []float64
	}{
		{"opening-cost", "opening costs", f.openingCost, namesColumn(f.openingCost), j.candidateOwners(), &q.OpeningCosts, j.data.Spec.OpeningCost, read.OpeningCosts},
		{"capacity", "capacities", f.capacity, namesColumn(f.capacity), j.candidateOwners(), &q.Capacities, j.data.Spec.Capacity, read.Capacities},
		{"min-load", "least loads", f.minLoad, namesColumn(f.minLoad), j.candidateOwners(), &q.MinLoads, j.data.Spec.MinLoad, read.MinLoads},
		{"demand", "demands", f.demand, f.demandIsColumn(), input.ClientOwners(j.data), &q.Demands, j.data.Spec.Demand, read.Demands},
	} {
		replaceIf(list.column != "", list.amounts, list.inColumn)
		if given(list.flag) && !list.isColumn {
			*list.amounts, err = amountsOf(ctx, list.flag, list.noun, list.text, list.owners)
			if err != nil {
				return q, err
			}
		}
	}
	replaceIf(f.openingCost != "", &q.K, 0)
	replaceIf(given("k"), &q.K, f.stated.K)
	replaceIf(given("k"), &q.OpeningCosts, nil)
	replaceIf(given("objective"), &q.Objective, f.stated.Objective)
	replaceIf(given("squared"), &q.Squared, f.stated.Squared)
	replaceIf(given("round"), &q.Round, f.stated.Round)
	replaceIf(given("centers"), &q.FreeCenters, f.stated.FreeCenters)
	replaceIf(given("max-distance"), &q.MaxDistance, f.stated.MaxDistance)
	replaceIf(given("outliers"), &q.Outliers, int(f.outliers))
	if f.outliersInPercent {
		clients, _ := j.problem.Dims()
		q.Outliers = int(f.outliers*float64(clients)/100 + 1e-9)
		note(fmt.Sprintf("--outliers %v%% allows %d of the %d clients.", f.outliers, q.Outliers, clients))
	}
	if given("fixed") {
		q.Fixed, err = j.findCandidates("fixed", f.fixed)
	}
	return q, err
}

// amountsOf takes a flag's number, the name of a file of them, or "" for none.
func amountsOf(ctx context.Context, flag, noun, text string, owners input.Owners) ([]float64, error) {
	if text == "" {
		return nil, nil
	}
	if amount, err := strconv.ParseFloat(text, 64); err == nil {
		return []float64{amount}, nil
	}
	return untilInterrupted(ctx, func() ([]float64, error) {
		amounts, how, err := owners.ReadAmounts(text)
		if err != nil {
			return nil, fmt.Errorf("--%s is neither a number nor a good file: %w", flag, err)
		}
		note(noun + " from " + how)
		return amounts, nil
	})
}
