package scale

import (
	"cmp"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit/bench/harness"
)

// A budgetBench times the command under the default budget, and under some that hold no tiles.
type budgetBench struct {
	harness.Cases
	seeds  int
	rest   time.Duration
	ratios []float64
}

// A budgetSet is a file, with the flags that say what it holds.
type budgetSet struct {
	file   string
	flags  []string
	points int
}

func budgetsCommand() *cobra.Command {
	var b budgetBench
	command := harness.Command("budgets", "Time the default budget against smaller ones", func() error {
		return harness.InWorkspace("", b.run)
	})
	command.Long = "A set is named as for the other benchmarks, perhaps with a metric or the word matrix after a colon."
	b.AddFlags(command, []string{
		"latent-10000x256", "latent-20000x100", "latent-50000x384", "latent-20000x12:manhattan", "uniform-30000x3", "pendigits:matrix",
	})
	command.Flags().IntVar(&b.seeds, "seeds", 3, "runs under each budget")
	command.Flags().DurationVar(&b.rest, "rest", 3*time.Second, "the wait before a run, in which a virtual machine gives free pages back to its host")
	return command
}

func (b *budgetBench) run(w harness.Workspace) error {
	harness.Header("set", "k", "default: seconds (gap)", "3/4 of the tiles", "1/4", "default over the fastest")
	load := func(name string) (budgetSet, error) { return loadBudgetSet(w, name) }
	err := harness.Each(b.Cases, load, func(name string, set budgetSet, k int) error {
		timings, err := harness.InTurns(b.seeds, b.calls(w.Program, set, k)...)
		if err != nil {
			return err
		}
		var seconds []float64
		fmt.Printf("| %s | %d |", name, k)
		for _, timing := range timings {
			seconds = append(seconds, timing.Whole)
			fmt.Printf(" %.2f (%.1f%%) |", timing.Whole, 100*timing.Gap)
		}
		b.ratios = append(b.ratios, seconds[0]/slices.Min(seconds[1:]))
		fmt.Printf(" %.2f |\n", b.ratios[len(b.ratios)-1])
		return nil
	})
	if err == nil {
		fmt.Println("the default over the fastest smaller budget:", harness.Spread(b.ratios))
	}
	return err
}

// calls returns the solve under the default budget, and then under each smaller one.
func (b *budgetBench) calls(program string, set budgetSet, k int) (calls []harness.Call) {
	tileBytes := 4 * set.points * set.points
	for _, budget := range []int{0, 3 * tileBytes / 4, tileBytes / 4} {
		flags := slices.Clone(set.flags)
		if budget > 0 {
			flags = append(flags, "--memory", fmt.Sprintf("%dMiB", budget>>20))
		}
		solve := harness.SolveCall(program, set.file, k, flags...)
		calls = append(calls, func(seed int) *exec.Cmd {
			time.Sleep(b.rest)
			return solve(seed)
		})
	}
	return calls
}

func loadBudgetSet(w harness.Workspace, name string) (budgetSet, error) {
	name, kind, _ := strings.Cut(name, ":")
	if kind == "matrix" {
		m, err := harness.LoadMatrix(name)
		if err != nil {
			return budgetSet{}, err
		}
		// Square roots cannot be read in place, so the solve has a choice to make.
		file, err := harness.Save(w.Dir, harness.NpyHeader(m.N, m.N, false), m.Cells)
		return budgetSet{file, []string{"--input", "matrix", "--squared", "--objective", "median"}, m.N}, err
	}
	points, err := harness.LoadSingles(name)
	if err != nil {
		return budgetSet{}, err
	}
	file, err := harness.Save(w.Dir, harness.NpyHeader(points.Count(), points.Dims, false), points.Flat)
	return budgetSet{file, []string{"--input", "points", "--metric", cmp.Or(kind, "euclidean")}, points.Count()}, err
}
