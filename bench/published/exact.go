package published

import (
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

// exactFlags choose the cases and how they run.
type exactFlags struct {
	set, only, skip string
	limit           time.Duration
	threads         int
	check           bool
	// python has highspy, if HiGHS is to run too.
	python     string
	highsLimit time.Duration
}

func exactCommand() *cobra.Command {
	var f exactFlags
	command := harness.Command("exact", "Prove published optima, check the trees, and compare with HiGHS", f.run)
	command.Flags().StringVar(&f.set, "set", "", "orlib, ufllib or tsplib (default: all)")
	command.Flags().StringVar(&f.only, "only", "", "a pattern for the instances to run, such as ^pcb3038-100$")
	command.Flags().StringVar(&f.skip, "skip", "^$", "a pattern for the instances to leave out")
	command.Flags().DurationVar(&f.limit, "time-limit", 2*time.Minute, "for each instance")
	command.Flags().IntVar(&f.threads, "threads", 0, "the most cores to use (default: all)")
	command.Flags().BoolVar(&f.check, "check", true, "write each tree to a temporary file, and check it")
	command.Flags().StringVar(&f.python, "highs", "", "a Python that has highspy: run HiGHS on each instance too")
	command.Flags().DurationVar(&f.highsLimit, "highs-time-limit", 5*time.Minute, "for each instance")
	return command
}

// An exactRun is what one case measured. Times are in seconds, and 0 where nothing ran.
type exactRun struct {
	set                 string
	result              *dualfit.Result
	reached             bool
	solve, check, highs float64
	solveCPU, checkCPU  float64
	treeBytes           int64
}

func (f *exactFlags) run() error {
	only, onlyErr := regexp.Compile(f.only)
	skip, skipErr := regexp.Compile(f.skip)
	cases, err := exactCases()
	if err := cmp.Or(onlyErr, skipErr, err); err != nil {
		return err
	}
	fmt.Println("instance              cost       gap      nodes   solve s     CPU s   check s     CPU s   tree MB  published s")
	var runs []exactRun
	for _, c := range cases {
		if f.set != "" && c.set != f.set || !only.MatchString(c.name) || skip.MatchString(c.name) {
			continue
		}
		run, err := f.runCase(&c)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		run.print(&c)
		runs = append(runs, run)
	}
	for _, set := range []string{"orlib", "ufllib", "tsplib"} {
		summarizeExact(set, slices.DeleteFunc(slices.Clone(runs), func(r exactRun) bool { return r.set != set }))
	}
	summarizeHighs(runs)
	return nil
}

func (f *exactFlags) runCase(c *exactCase) (run exactRun, err error) {
	problem, options, err := c.load()
	if err != nil {
		return run, err
	}
	options.TimeLimit = f.limit
	options.Threads = f.threads
	tree, err := os.CreateTemp("", "dualfit-*.proof")
	if err != nil {
		return run, err
	}
	defer os.Remove(tree.Name())
	defer tree.Close()
	if f.check {
		options.Proof = tree
	}

	run.set = c.set
	run.solve, run.solveCPU = harness.TimedWithCPU(func() { run.result, err = dualfit.Solve(context.Background(), problem, options) })
	if err != nil {
		return run, err
	}
	const digits = 1e-8 // the published values end there
	run.reached = run.result.Cost <= c.value*(1+digits)
	if run.result.LowerBound > c.value*(1+digits) {
		return run, fmt.Errorf("the bound %v exceeds the published value %v", run.result.LowerBound, c.value)
	}
	if f.check {
		run.treeBytes, err = tree.Seek(0, io.SeekCurrent)
		if err != nil {
			return run, err
		}
		run.check, run.checkCPU = harness.TimedWithCPU(func() {
			err = dualfit.VerifyTree(context.Background(), problem, options, run.result, io.NewSectionReader(tree, 0, run.treeBytes))
		})
	}
	if f.python != "" && err == nil {
		run.highs, err = f.runHighs(problem, options, c.value)
	}
	return run, err
}

func (r *exactRun) print(c *exactCase) {
	fmt.Printf("%-13s %12.10g %8.4f%% %10d %9.3f %9.3f %9.3f %9.3f %9.2f %12s", c.name, r.result.Cost, 100*r.result.Gap, r.result.Nodes,
		r.solve, r.solveCPU, r.check, r.checkCPU, float64(r.treeBytes)/1e6, c.published)
	if r.highs > 0 {
		fmt.Printf("  HiGHS %.2f s, %.0f times as long", r.highs, r.highs/r.solve)
	}
	if !r.reached {
		fmt.Printf("  above %.10g", c.value)
	}
	fmt.Println()
}

func summarizeExact(set string, runs []exactRun) {
	var reached, proven int
	var solve, check, slowestCheck float64
	for _, run := range runs {
		if run.reached {
			reached++
		}
		if run.result.Stop == dualfit.StopOptimal {
			proven++
		}
		solve += run.solve
		check += run.check
		slowestCheck = max(slowestCheck, run.check/run.solve)
	}
	if len(runs) > 0 {
		fmt.Printf("%s: of %d, %d reached and %d proven; %.2f s of solving, %.2f s of checking; a check took at most %.2f of its solve's time\n",
			set, len(runs), reached, proven, solve, check, slowestCheck)
	}
}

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
