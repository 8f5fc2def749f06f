package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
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
	measure func(b *firstCalls, set string, k int, figures *figures) error
}

var parts = []part{
	{"suite", suiteSets, []int{10, 100, 1000}, againstPeer(squares)},
	{"other", otherSets, []int{5, 30, 300}, againstPeer(squares)},
	{"median", suiteSets[:4], []int{10, 100, 1000}, againstPeer(distances)},
	{"threads", []string{"pendigits", "usa13509", "letter"}, []int{10, 100, 1000}, oneThreadAgainstTwo},
	{"order", suiteSets[:3], []int{10, 100, 1000}, rowsAgainstColumns(skewedRows, skewedColumns)},
	{"rounding", suiteSets[:3], []int{10, 100, 1000}, rowsAgainstColumns(roundedRows, roundedColumns)},
}

// firstCalls is the benchmark of what a user meets: one solve in a fresh process.
type firstCalls struct {
	peer, command, dir, chart string
	parts, sets               []string
	ks                        []int
	seeds                     int
	skipsSlices               bool
}

func firstCommand() *cobra.Command {
	var b firstCalls
	command := &cobra.Command{Use: "first", Short: "Time the first call of a fresh process, beside FasterPAM", RunE: func(*cobra.Command, []string) error { return b.run() }}
	flags := command.Flags()
	flags.StringVar(&b.peer, "peer", "", "a program that takes MATRIX.f32 N K SEED THREADS RESTARTS (default: FasterPAM in plain Go)")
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

func (b *firstCalls) run() error {
	cleanUp, err := b.prepare()
	if err != nil {
		return err
	}
	defer cleanUp()
	for _, name := range b.parts {
		at := slices.IndexFunc(parts, func(p part) bool { return p.name == name })
		if at < 0 {
			return fmt.Errorf("no part %q: expected suite, other, median, threads, order or rounding", name)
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
	var all figures
	for _, set := range p.sets {
		for _, k := range p.ks {
			fmt.Printf("%-17s k = %-4d", set, k)
			if err := p.measure(b, set, k, &all); err != nil {
				return err
			}
			fmt.Println()
		}
	}
	for _, name := range all.names {
		fmt.Printf("  %-40s %s\n", name, spread(all.values[name]))
	}
	if b.chart == "" || p.name != "suite" {
		return nil
	}
	var variants []*variant
	for _, effort := range timedEfforts {
		name := effort.String()
		variants = append(variants, &variant{name: name, speedup: all.values[name+onFile], overMedian: all.values[name+overPeer]})
	}
	return drawChart(b.chart, variants)
}

// figures holds a value per case, for each of some names in the order of their first use.
type figures struct {
	names  []string
	values map[string][]float64
}

func (f *figures) add(name string, value float64) {
	if f.values == nil {
		f.values = map[string][]float64{}
	}
	if f.values[name] == nil {
		f.names = append(f.names, name)
	}
	f.values[name] = append(f.values[name], value)
}

const (
	onFile   = ", speed-up on a mapped file"
	overPeer = ", cost / peer's median"
)

// againstPeer sets both efforts, on a mapped file and on a slice, against one timing of the peer.
func againstPeer(kind matrixKind) func(*firstCalls, string, int, *figures) error {
	return func(b *firstCalls, set string, k int, figures *figures) error {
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
			calls := []call{{file: file, k: k, effort: effort}}
			if !b.skipsSlices {
				calls = append(calls, call{file: file, k: k, effort: effort, onSlice: true})
			}
			timings, err := b.inTurns(calls...)
			if err != nil {
				return err
			}
			name, mapped := effort.String(), timings[0]
			figures.add(name+onFile, peer.Seconds/mapped.seconds)
			fmt.Printf(" | %s %5.1f ms, %4.1f×", name, 1e3*mapped.seconds, peer.Seconds/mapped.seconds)
			for _, slice := range timings[1:] {
				figures.add(name+", speed-up on a slice", peer.Seconds/slice.seconds)
				fmt.Printf(", slice %4.1f×", peer.Seconds/slice.seconds)
			}
			figures.add(name+", speed-up of the whole command", peer.Seconds/mapped.whole)
			figures.add(name+overPeer, mapped.cost/peer.Loss)
			figures.add(name+", widest cost / bound", 1+mapped.gap)
			fmt.Printf(", whole %3.0f ms, cost %.4f, gap %.4f", 1e3*mapped.whole, mapped.cost/peer.Loss, mapped.gap)
		}
		return nil
	}
}

func oneThreadAgainstTwo(b *firstCalls, set string, k int, figures *figures) error {
	file, err := b.matrixFile(set, squares)
	if err != nil {
		return err
	}
	return b.timeRatio(call{file: file, k: k, threads: 1}, call{file: file, k: k, threads: 2}, "one thread / two", figures)
}

// rowsAgainstColumns sets one matrix in row-major order against the same in column-major order.
func rowsAgainstColumns(rowKind, columnKind matrixKind) func(*firstCalls, string, int, *figures) error {
	return func(b *firstCalls, set string, k int, figures *figures) error {
		rows, err := b.matrixFile(set, rowKind)
		if err != nil {
			return err
		}
		columns, err := b.matrixFile(set, columnKind)
		if err != nil {
			return err
		}
		return b.timeRatio(call{file: rows, k: k}, call{file: columns, k: k}, "row-major / column-major", figures)
	}
}

// timeRatio adds the time of one call over that of another, at both efforts.
func (b *firstCalls) timeRatio(over, under call, name string, figures *figures) error {
	for _, effort := range timedEfforts {
		over.effort = effort
		under.effort = effort
		timings, err := b.inTurns(over, under)
		if err != nil {
			return err
		}
		ratio := timings[0].seconds / timings[1].seconds
		figures.add(effort.String()+", "+name, ratio)
		fmt.Printf(" | %s %5.1f ms / %5.1f ms = %.2f", effort, 1e3*timings[0].seconds, 1e3*timings[1].seconds, ratio)
	}
	return nil
}
