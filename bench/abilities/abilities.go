// Package abilities checks that every ability runs at full speed on every distance. A job on a distance
// may take twice the plain solve on that distance, plus the same job from a ready matrix.
package abilities

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

type bench struct {
	distances, jobs string
	points, runs    int
	gap             float64
	byCPU           bool
	// options are those of the plain solve.
	options dualfit.Options

	figures harness.Figures
	misses  []error
}

// Commands returns the subject's benchmarks.
func Commands() []*cobra.Command {
	var b bench
	command := harness.Command("abilities", "Time limits, exact proofs and labels on every distance, beside a ready matrix", b.run)
	flags := command.Flags()
	flags.StringVar(&b.distances, "distances", "", "a pattern for the distances to run, such as 'dtw|edit'")
	flags.StringVar(&b.jobs, "jobs", "", "a pattern for the jobs to run, such as 'capacity|exact'")
	flags.IntVar(&b.points, "points", 0, "the number of points, in place of each distance's own")
	flags.IntVar(&b.runs, "runs", 1, "runs of each solve; the fastest counts")
	flags.BoolVar(&b.byCPU, "cpu", false, "count processor seconds, which with --threads 1 suit a busy machine")
	flags.IntVar(&b.options.Threads, "threads", 0, "the most cores to use")
	flags.Float64Var(&b.gap, "gap", 0.002, "the gap that exact proves")
	flags.IntVarP(&b.options.K, "k", "k", 10, "the number of centres")
	flags.TextVar(&b.options.Objective, "objective", dualfit.Median, "means or median")
	flags.DurationVar(&b.options.TimeLimit, "time-limit", 20*time.Second, "for each solve; to reach it is a miss")
	return []*cobra.Command{command}
}

func (b *bench) run() error {
	onlyDistances, distancesErr := regexp.Compile(b.distances)
	onlyJobs, jobsErr := regexp.Compile(b.jobs)
	if err := errors.Join(distancesErr, jobsErr); err != nil {
		return err
	}
	harness.Header("distance", "job", "seconds", "plain", "from the matrix", "ratio", "cost", "from the matrix", "gap", "from the matrix")
	for _, d := range distances {
		if !onlyDistances.MatchString(d.name) {
			continue
		}
		if err := b.runDistance(d, onlyJobs); err != nil {
			return fmt.Errorf("%s: %w", d.name, err)
		}
	}
	fmt.Println("\njob / (2 × plain + job from the matrix):")
	b.figures.Print()
	return errors.Join(b.misses...)
}

func (b *bench) runDistance(d distance, onlyJobs *regexp.Regexp) error {
	newProblem, err := d.draw(cmp.Or(b.points, d.points))
	if err != nil {
		return err
	}
	matrix, err := readyMatrix(newProblem)
	if err != nil {
		return err
	}
	plain, plainSeconds, err := b.fastest(newProblem, solve(b.options))
	if err != nil {
		return err
	}
	jobs, err := b.jobsAfter(plain, newProblem)
	if err != nil {
		return err
	}
	for _, j := range jobs {
		if !onlyJobs.MatchString(j.name) {
			continue
		}
		got, seconds, gotErr := b.fastest(newProblem, j.work)
		want, matrixSeconds, wantErr := b.fastest(matrix, j.work)
		if err := errors.Join(gotErr, wantErr); err != nil {
			b.misses = append(b.misses, fmt.Errorf("%s, %s: %w", d.name, j.name, err))
			continue
		}
		ratio := seconds / (2*plainSeconds + matrixSeconds)
		b.figures.Add(j.name, ratio)
		fmt.Printf("| %-9s | %-12s | %6.3f | %6.3f | %6.3f | %5.2f | %11.6g | %11.6g | %.2f%% | %.2f%% |\n",
			d.name, j.name, seconds, plainSeconds, matrixSeconds, ratio, got.Cost, want.Cost, 100*got.Gap, 100*want.Gap)
		if ratio > 1 || got.Stop == dualfit.StopTimeLimit {
			b.misses = append(b.misses, fmt.Errorf("%s, %s: the ratio is %.2f, and the stop %q", d.name, j.name, ratio, got.Stop))
		}
	}
	return nil
}

// A work is what is timed, once its problem is made.
type work func(*dualfit.Problem) (*dualfit.Result, error)

type job struct {
	name string
	work work
}

// fastest times everything from the data to the result.
func (b *bench) fastest(newProblem harness.NewProblem, do work) (result *dualfit.Result, seconds float64, err error) {
	seconds = math.Inf(1)
	for run := 0; run < max(b.runs, 1) && err == nil; run++ {
		took, cpu := harness.TimedWithCPU(func() {
			var problem *dualfit.Problem
			problem, err = newProblem()
			if err == nil {
				result, err = do(problem)
			}
		})
		if b.byCPU {
			took = cpu
		}
		seconds = min(seconds, took)
	}
	return result, seconds, err
}

// jobsAfter returns the jobs, with limits that suit the plain solve's answer. A limit on loads
// lies halfway from the mean to that answer's extreme, so it binds.
func (b *bench) jobsAfter(plain *dualfit.Result, newProblem harness.NewProblem) ([]job, error) {
	problem, err := newProblem()
	if err != nil {
		return nil, err
	}
	furthest := 0.0
	loads := make([]float64, len(plain.Centers))
	for client, label := range plain.Labels {
		furthest = max(furthest, problem.Distance(client, plain.Centers[label]))
		loads[label]++
	}
	meanLoad := float64(len(plain.Labels)) / float64(b.options.K)
	capacity, minLoad, outliers, maxDistance, exact := b.options, b.options, b.options, b.options, b.options
	capacity.Capacities = []float64{math.Ceil((meanLoad + slices.Max(loads)) / 2)}
	minLoad.MinLoads = []float64{math.Floor((meanLoad + slices.Min(loads)) / 2)}
	outliers.Outliers = max(1, len(plain.Labels)/100)
	maxDistance.MaxDistance = 1.01 * furthest // so an answer exists
	exact.Effort = dualfit.Exact
	exact.Gap = b.gap
	return []job{
		{"capacity", solve(capacity)}, {"min-load", solve(minLoad)}, {"outliers", solve(outliers)},
		{"max-distance", solve(maxDistance)}, {"exact", solve(exact)}, {"assign", assign(plain.Centers)},
	}, nil
}

func solve(options dualfit.Options) work {
	return func(problem *dualfit.Problem) (*dualfit.Result, error) {
		return dualfit.Solve(context.Background(), problem, options)
	}
}

// assign gives the sum of the labels in place of a cost.
func assign(centers []int) work {
	return func(problem *dualfit.Problem) (*dualfit.Result, error) {
		labels, err := dualfit.Assign(context.Background(), problem, dualfit.Options{}, centers)
		result := &dualfit.Result{Labels: labels}
		for _, label := range labels {
			result.Cost += float64(label)
		}
		return result, err
	}
}
