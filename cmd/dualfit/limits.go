package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
)

// limitFlags state limits: those to keep for solve and sweep, and those to expect for verify.
type limitFlags struct {
	limitSet                  *pflag.FlagSet
	capacity, minLoad, demand string
	// outliers is a count, or a percentage of the clients if outliersInPercent is set.
	outliers          float64
	outliersInPercent bool
	maxDistance       float64
}

// addLimitFlags puts a prefix, such as "expect ", before each flag's help.
func (l *limitFlags) addLimitFlags(command *cobra.Command, prefix string) {
	l.limitSet = command.Flags()
	l.limitSet.StringVar(&l.capacity, "capacity", "", prefix+"at most the demand `Q` at each centre: a number,\na file with one per candidate, or a column of the candidates")
	l.limitSet.StringVar(&l.minLoad, "min-load", "", prefix+"at least the demand `L` at each centre, in the same forms")
	l.limitSet.StringVar(&l.demand, "demand", "", prefix+"these demands: a `COLUMN`, or a file with one per client\n(default: the weights)")
	l.limitSet.Func("outliers", prefix+"up to `Z` clients unserved, or a share such as 2%", l.parseOutliers)
	l.limitSet.Func("max-distance", prefix+"no client further than `R` from its centre", func(text string) (err error) {
		l.maxDistance, err = strconv.ParseFloat(text, 64)
		if err != nil || !(l.maxDistance >= 0 && l.maxDistance <= math.MaxFloat64) {
			return errors.New("expected a distance of 0 or more")
		}
		l.maxDistance = max(l.maxDistance, math.SmallestNonzeroFloat64) // the options take 0 to mean no limit
		return nil
	})
}

func (l *limitFlags) parseOutliers(text string) (err error) {
	text, l.outliersInPercent = strings.CutSuffix(text, "%")
	l.outliers, err = strconv.ParseFloat(text, 64)
	switch {
	case err == nil && l.outliersInPercent && l.outliers >= 0 && l.outliers < 100:
	case err == nil && !l.outliersInPercent && l.outliers >= 0 && l.outliers <= math.MaxInt32 && l.outliers == math.Floor(l.outliers):
	default:
		return errors.New("expected a whole number of clients, or a share below 100% such as 2%")
	}
	return nil
}

// askForColumns tells the reader of the flags that name columns.
func (l *limitFlags) askForColumns(spec *input.Spec) {
	replaceIf(l.capacity != "" && namesColumn(l.capacity), &spec.Capacity, l.capacity)
	replaceIf(l.minLoad != "" && namesColumn(l.minLoad), &spec.MinLoad, l.minLoad)
	replaceIf(l.demandIsColumn(), &spec.Demand, l.demand)
	spec.WantsDemands = l.demand == "" && (l.capacity != "" || l.minLoad != "")
}

// demandIsColumn takes a number for a column's position, as --weights does.
func (l *limitFlags) demandIsColumn() bool {
	_, notPosition := strconv.Atoi(l.demand)
	return l.demand != "" && (notPosition == nil || namesColumn(l.demand))
}

// setLimits gives options the limits that the flags state, and the amounts that the reader found in columns.
func (l *limitFlags) setLimits(ctx context.Context, j *job, o *dualfit.Options) (err error) {
	read := j.data.Options
	o.Capacities, o.MinLoads, o.Demands = read.Capacities, read.MinLoads, read.Demands
	o.Outliers, o.MaxDistance = int(l.outliers), l.maxDistance
	if l.outliersInPercent {
		clients, _ := j.problem.Dims()
		o.Outliers = int(l.outliers*float64(clients)/100 + 1e-9)
		note(fmt.Sprintf("--outliers %v%% allows %d of the %d clients.", l.outliers, o.Outliers, clients))
	}
	if l.capacity != "" && !namesColumn(l.capacity) {
		o.Capacities, err = amountsOf(ctx, "capacity", "capacities", l.capacity, j.candidateOwners())
	}
	if err == nil && l.minLoad != "" && !namesColumn(l.minLoad) {
		o.MinLoads, err = amountsOf(ctx, "min-load", "least loads", l.minLoad, j.candidateOwners())
	}
	if err == nil && l.demand != "" && !l.demandIsColumn() {
		o.Demands, err = amountsOf(ctx, "demand", "demands", l.demand, input.ClientOwners(j.data))
	}
	return err
}

// amountsOf takes a flag's number, or the name of a file of them.
func amountsOf(ctx context.Context, flag, noun, text string, owners input.Owners) ([]float64, error) {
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

// checkLimits refuses a result that was solved under other limits than the flags state or the input's columns hold.
func (l *limitFlags) checkLimits(ctx context.Context, j *job, solved dualfit.Options) error {
	var stated dualfit.Options
	if err := l.setLimits(ctx, j, &stated); err != nil {
		return err
	}
	_, candidates := j.problem.Dims()
	switch {
	case l.limitSet.Changed("outliers") && solved.Outliers != stated.Outliers:
		return otherQuestion("outliers", fmt.Sprint(solved.Outliers, " outliers"), fmt.Sprint(stated.Outliers))
	case l.limitSet.Changed("max-distance") && solved.MaxDistance == 0:
		return otherQuestion("max_distance", "any distance", fmt.Sprint("at most ", stated.MaxDistance))
	case l.limitSet.Changed("max-distance") && solved.MaxDistance != stated.MaxDistance:
		return otherQuestion("max_distance", fmt.Sprint("a greatest distance of ", solved.MaxDistance), fmt.Sprint(stated.MaxDistance))
	case stated.Demands != nil && !slices.Equal(solved.Demands, stated.Demands):
		return otherQuestion("demand", "other demands", "these")
	}
	return cmp.Or(
		sameAmounts("capacity", "capacity", solved.Capacities, stated.Capacities, candidates),
		sameAmounts("min_load", "least load", solved.MinLoads, stated.MinLoads, candidates))
}

// sameAmounts compares limits on loads, if any are stated. A single one stands for every candidate's.
func sameAmounts(claim, noun string, solved, stated []float64, candidates int) error {
	switch {
	case stated == nil:
		return nil
	case len(stated) != 1 && len(stated) != candidates:
		return refuse(fmt.Sprintf("%s: found %d, expected 1 or one for each of %d candidates", noun, len(stated), candidates))
	case len(solved) == 0:
		return otherQuestion(claim, "no "+noun, "this one")
	}
	for candidate := range candidates {
		used, wanted := solved[candidate%len(solved)], stated[candidate%len(stated)]
		if used != wanted {
			return otherQuestion(claim, fmt.Sprintf("a %s of %v at candidate %d", noun, used, candidate), fmt.Sprint(wanted))
		}
	}
	return nil
}

// noteLimitsOfAssign says which of a result's limits new rows are not held to.
func noteLimitsOfAssign(solved dualfit.Options) {
	if len(solved.Capacities) > 0 || len(solved.MinLoads) > 0 {
		note("The result has limits on loads. They do not apply here: each row gets its nearest centre, however full.")
	}
	if solved.Outliers > 0 {
		note("The result has outliers. No row here is one: each gets its nearest centre, however far.")
	}
}

// limitsRuleOut reports whether a solve under limits failed because it has no answer, or found none.
func limitsRuleOut(o dualfit.Options, err error) bool {
	isLimited := len(o.Capacities) > 0 || len(o.MinLoads) > 0 || o.Outliers > 0 || o.MaxDistance > 0
	return isLimited && (errors.Is(err, dualfit.ErrInfeasible) || errors.Is(err, dualfit.ErrNotFound))
}
