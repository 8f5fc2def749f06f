package published

import (
	_ "embed"
	"fmt"
	"math"
	"strconv"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

//go:embed highs.py
var highsScript string

// runHighs returns the seconds that HiGHS takes to prove an optimum, or 0 if its time runs out.
func (f *exactFlags) runHighs(problem *dualfit.Problem, options dualfit.Options, optimum float64) (float64, error) {
	clients, candidates := problem.Dims()
	rows := make([][]float64, 1+clients) // the opening costs, and then each client's costs
	for at := range rows {
		rows[at] = make([]float64, candidates)
	}
	copy(rows[0], options.OpeningCosts)
	for client, row := range rows[1:] {
		for candidate := range row {
			row[candidate] = problem.Distance(client, candidate)
			if options.Round == dualfit.RoundDown {
				row[candidate] = math.Floor(row[candidate])
			}
		}
	}
	run, err := harness.RunPython(f.python, highsScript, rows, strconv.Itoa(options.K), fmt.Sprint(f.highsLimit.Seconds()))
	if err == nil && run.Seconds > 0 && math.Abs(run.Loss/optimum-1) > 1e-6 {
		err = fmt.Errorf("HiGHS found %v, but the published optimum is %v", run.Loss, optimum)
	}
	return run.Seconds, err
}

func summarizeHighs(runs []exactRun) {
	var ratios []float64
	for _, run := range runs {
		if run.highs > 0 && run.result.Stop == dualfit.StopOptimal {
			ratios = append(ratios, run.highs/run.solve)
		}
	}
	if len(ratios) > 0 {
		fmt.Printf("HiGHS's time over ours, on the %d that both proved: %s\n", len(ratios), harness.Spread(ratios))
	}
}
