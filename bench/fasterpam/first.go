package fasterpam

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

var (
	otherSets    = []string{"tails-6000x3", "duplicates-6000x3", "normal-5000x40", "normal-6000x6", "uniform-6000x3", "clusters-6000x40"}
	timedEfforts = []dualfit.Effort{dualfit.Fast, dualfit.Standard}
)

// A part is one table of the first-call benchmark.
type part struct {
	name string
	sets []string
	ks   []int
	// measure runs one case, and adds its ratios to the figures.
	measure func(b *firstCalls, set string, k int) error
}

var parts = []part{
	{"suite", harness.SuiteSets, harness.SuiteKs, againstPeer(squares)},
	{"other", otherSets, []int{5, 30, 300}, againstPeer(squares)},
	{"median", harness.SuiteSets[:4], harness.SuiteKs, againstPeer(distances)},
	{"threads", []string{"pendigits", "usa13509", "letter"}, harness.SuiteKs, oneThreadAgainstTwo},
	{"order", harness.SuiteSets[:3], harness.SuiteKs, rowsAgainstColumns(skewedRows, skewedColumns)},
	{"rounding", harness.SuiteSets[:3], harness.SuiteKs, rowsAgainstColumns(roundedRows, roundedColumns)},
	{"base", harness.SuiteSets, harness.SuiteKs, againstBase},
}

// firstCalls is the benchmark of what a user meets: one solve in a fresh process.
type firstCalls struct {
	peer                      peer
	command, base, dir, chart string
	parts, sets               []string
	ks                        []int
	seeds                     int
	skipsSlices               bool
	figures                   harness.Figures // of the present part
}

func firstCommand() *cobra.Command {
	var b firstCalls
	command := harness.Command("first", "Time the first call of a fresh process, beside FasterPAM", func() error { return harness.InWorkspace(b.command, b.run) })
	flags := command.Flags()
	b.peer.addFlag(command)
	flags.StringVar(&b.base, "base", "", "another dualfit `PROGRAM`, which the part base runs in turns with this one")
	flags.StringVar(&b.command, "command", "", "the dualfit `PROGRAM` to time (default: build it from this tree)")
	flags.StringVar(&b.dir, "keep", "", "keep the matrices and the peer's figures in this `FOLDER`, and use those that are there")
	flags.StringSliceVar(&b.parts, "parts", []string{"suite", "other", "median", "threads", "order", "rounding"}, "the tables to make")
	flags.StringSliceVar(&b.sets, "sets", nil, "sets in place of each part's own")
	flags.IntSliceVarP(&b.ks, "k", "k", nil, "numbers of centres in place of each part's own")
	flags.IntVar(&b.seeds, "seeds", 5, "runs per case")
	flags.BoolVar(&b.skipsSlices, "no-slices", false, "time mapped files alone")
	flags.StringVar(&b.chart, "chart", "", "draw the suite's cost against time in this .svg or .png file")
	return command
}

func (b *firstCalls) run(w harness.Workspace) error {
	b.command = w.Program
	b.dir = cmp.Or(b.dir, w.Dir)
	if err := os.MkdirAll(b.dir, 0o777); err != nil {
		return err
	}
	for _, name := range b.parts {
		at := slices.IndexFunc(parts, func(p part) bool { return p.name == name })
		if at < 0 {
			return fmt.Errorf("no part %q: expected suite, other, median, threads, order, rounding or base", name)
		}
		if err := b.runPart(parts[at]); err != nil {
			return err
		}
	}
	return nil
}

func (b *firstCalls) runPart(p part) error {
	if b.sets != nil {
		p.sets = b.sets
	}
	if b.ks != nil {
		p.ks = b.ks
	}
	fmt.Printf("== %s\n", p.name)
	b.figures = harness.Figures{}
	for _, set := range p.sets {
		for _, k := range p.ks {
			fmt.Printf("%-17s k = %-4d", set, k)
			if err := p.measure(b, set, k); err != nil {
				return err
			}
			fmt.Println()
		}
	}
	b.figures.Print()
	if b.chart == "" || p.name != "suite" {
		return nil
	}
	return drawChart(b.chart, &b.figures)
}

// againstPeer sets both efforts, on a mapped file and on a slice, against one timing of the peer.
func againstPeer(kind matrixKind) func(*firstCalls, string, int) error {
	return func(b *firstCalls, set string, k int) error {
		file, err := b.matrixFile(set, kind)
		if err != nil {
			return err
		}
		peer, err := b.timePeer(file, k)
		if err != nil {
			return err
		}
		fmt.Printf(" peer %4.0f ms", 1e3*peer.Seconds)
		for _, effort := range timedEfforts {
			calls := []harness.Call{file.onFile(b.command, k, effort)}
			if !b.skipsSlices {
				calls = append(calls, file.onSlice(k, effort))
			}
			timings, err := harness.InTurns(b.seeds, calls...)
			if err != nil {
				return err
			}
			name, mapped := effort.String(), timings[0]
			b.figures.Add(name+speedUp, peer.Seconds/mapped.Seconds)
			fmt.Printf(" | %s %5.1f ms, %4.1f×", name, 1e3*mapped.Seconds, peer.Seconds/mapped.Seconds)
			for _, slice := range timings[1:] {
				b.figures.Add(name+", speed-up on a slice", peer.Seconds/slice.Seconds)
				fmt.Printf(", slice %4.1f×", peer.Seconds/slice.Seconds)
			}
			b.figures.Add(name+", speed-up of the whole command", peer.Seconds/mapped.Whole)
			b.figures.Add(name+overPeer, mapped.Cost/peer.Loss)
			b.figures.Add(name+", widest cost / bound", 1+mapped.Gap)
			fmt.Printf(", whole %3.0f ms, cost %.4f, gap %.4f", 1e3*mapped.Whole, mapped.Cost/peer.Loss, mapped.Gap)
		}
		return nil
	}
}

func oneThreadAgainstTwo(b *firstCalls, set string, k int) error {
	file, err := b.matrixFile(set, squares)
	if err != nil {
		return err
	}
	return b.timeRatio("one thread / two", func(effort dualfit.Effort) (over, under harness.Call) {
		return file.onFile(b.command, k, effort, "--threads", "1"), file.onFile(b.command, k, effort, "--threads", "2")
	})
}

// againstBase sets the command against another build of it.
func againstBase(b *firstCalls, set string, k int) error {
	if b.base == "" {
		return errors.New("the part base needs --base")
	}
	file, err := b.matrixFile(set, squares)
	if err != nil {
		return err
	}
	return b.timeRatio("time / the base's", func(effort dualfit.Effort) (over, under harness.Call) {
		return file.onFile(b.command, k, effort), file.onFile(b.base, k, effort)
	})
}

// rowsAgainstColumns sets one matrix in row-major order against the same in column-major order.
func rowsAgainstColumns(rowKind, columnKind matrixKind) func(*firstCalls, string, int) error {
	return func(b *firstCalls, set string, k int) error {
		rows, err := b.matrixFile(set, rowKind)
		if err != nil {
			return err
		}
		columns, err := b.matrixFile(set, columnKind)
		if err != nil {
			return err
		}
		return b.timeRatio("row-major / column-major", func(effort dualfit.Effort) (over, under harness.Call) {
			return rows.onFile(b.command, k, effort), columns.onFile(b.command, k, effort)
		})
	}
}

// timeRatio adds the time of one call over that of another, at both efforts.
func (b *firstCalls) timeRatio(name string, calls func(dualfit.Effort) (over, under harness.Call)) error {
	for _, effort := range timedEfforts {
		over, under := calls(effort)
		timings, err := harness.InTurns(b.seeds, over, under)
		if err != nil {
			return err
		}
		ratio := timings[0].Seconds / timings[1].Seconds
		b.figures.Add(effort.String()+", "+name, ratio)
		fmt.Printf(" | %s %5.1f ms / %5.1f ms = %.2f", effort, 1e3*timings[0].Seconds, 1e3*timings[1].Seconds, ratio)
	}
	return nil
}
