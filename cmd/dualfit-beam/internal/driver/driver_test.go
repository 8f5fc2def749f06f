package driver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/near"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/pass"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/shard"
)

var objectives = []dualfit.Objective{dualfit.Means, dualfit.Median}

func TestAnswersAreTrueAndCloseToOneMachine(t *testing.T) {
	const n, k = 2500, 6
	for name, points := range map[string][][]float64{
		"cube":       generate(n, 3, uniform),
		"wide":       generate(n, 12, uniform),
		"far off":    generate(n, 2, func(r *rand.Rand, _, _ int) float64 { return 1e9 + r.Float64() }),
		"huge":       generate(n, 2, func(r *rand.Rand, _, _ int) float64 { return 1e99 * r.Float64() }),
		"tiny":       generate(n, 2, func(r *rand.Rand, _, _ int) float64 { return 1e-120 * r.Float64() }),
		"copies":     generate(n, 2, func(r *rand.Rand, _, _ int) float64 { return math.Round(3 * r.NormFloat64()) }),
		"long tails": generate(n, 2, func(r *rand.Rand, _, _ int) float64 { return r.NormFloat64() / r.Float64() }),
		"clusters":   generate(n, 4, func(r *rand.Rand, j, _ int) float64 { return float64(100*(j*j*k/n/n)) + r.NormFloat64() }),
		"outliers":   generate(n, 2, func(r *rand.Rand, j, _ int) float64 { return r.Float64() + 1e4*float64(max(0, 4-j)) }),
	} {
		for _, objective := range objectives {
			t.Run(fmt.Sprint(name, " ", objective), func(t *testing.T) {
				t.Parallel()
				job := newJob(t, points, 3, k)
				job.Objective = objective
				o := solve(t, job)
				o.verify(t, points)
				one := must(dualfit.Solve(t.Context(), must(dualfit.FromPoints(points, dualfit.Euclidean)), dualfit.Options{K: k, Objective: objective}))
				if o.Cost > 1.02*one.Cost || o.Cost > 1.05*o.LowerBound {
					t.Errorf("cost %v and bound %v; one machine's cost is %v", o.Cost, o.LowerBound, one.Cost)
				}
				if distinct := name != "copies"; distinct && o.Candidates < 16*k+300 {
					t.Errorf("a pool of %d", o.Candidates)
				}
			})
		}
	}
}

func TestRoundsCloseTheGap(t *testing.T) {
	points := generate(12000, 3, uniform)
	first, later := newJob(t, points, 2, 40), newJob(t, points, 2, 40)
	first.Rounds = 1
	if a, b := *solve(t, first).Gap, *solve(t, later).Gap; b > 0.75*a || b > 0.05 {
		t.Errorf("a gap of %v after one round and %v after four", a, b)
	}
}

// optimum tries every way to add k of the pool to the chosen.
func optimum(objective dualfit.Objective, points, pool, chosen [][]float64, k int) float64 {
	best := math.Inf(1)
	if k > 0 {
		for i, candidate := range pool {
			best = min(best, optimum(objective, points, pool[i+1:], append(chosen, candidate), k-1))
		}
		return best
	}
	cost := 0.0
	for _, point := range points {
		square := math.Inf(1)
		for _, center := range chosen {
			square = min(square, near.Square(point, center))
		}
		cost += pass.Cost(objective, square)
	}
	return cost
}

func TestBoundIsBelowBruteForce(t *testing.T) {
	for trial, size := range [][2]int{{1, 1}, {3, 3}, {5, 1}, {9, 2}, {12, 3}, {14, 5}, {16, 4}, {700, 1}, {500, 2}} {
		for _, objective := range objectives {
			points := generate(size[0], 1+trial%3, uniform)
			job := newJob(t, points, 4, size[1])
			job.Objective, job.Gap, job.Summary = objective, 1e-9, 16*job.K+300
			o := solve(t, job)
			o.verify(t, points)
			if best := optimum(objective, points, o.pool, nil, job.K); o.LowerBound > best {
				t.Errorf("%v, %v: the bound %v is above the optimum %v", size, objective, o.LowerBound, best)
			}
		}
	}
}

// retrying runs every shard twice and keeps one tally, as a runner does after a failed bundle.
func retrying(ctx context.Context, plan *pass.Plan, work string) (*pass.Tally, error) {
	must(shuffled(ctx, plan, work))
	defer plan.Run(ctx, 0) // an attempt that ends after the one that counts
	return shuffled(ctx, plan, work)
}

func TestShardingOrderAndRetriesChangeNothing(t *testing.T) {
	points := generate(3000, 3, uniform)
	points = append(points, points[:1000]...)
	backward := slices.Clone(points)
	slices.Reverse(backward)
	for _, objective := range objectives {
		one, many := newJob(t, points, 1, 10), newJob(t, backward, 16, 10)
		one.Objective, many.Objective, many.Runner = objective, objective, retrying
		a, b := solve(t, one), solve(t, many)
		b.verify(t, backward)
		slices.Reverse(b.labels)
		slices.Reverse(b.dual)
		if a.Cost != b.Cost || a.LowerBound != b.LowerBound || !reflect.DeepEqual(a.pool, b.pool) ||
			!slices.Equal(a.labels, b.labels) || !slices.Equal(a.dual, b.dual) {
			t.Errorf("%v: cost %v and bound %v in one shard, %v and %v in 16", objective, a.Cost, a.LowerBound, b.Cost, b.LowerBound)
		}
	}
}

func TestFailureLeavesNoOutput(t *testing.T) {
	// Each mishap follows the work of the pass that writes, or of the one that weighs the summary.
	for _, c := range []struct {
		want    string
		writing bool
		mishap  func(plan *pass.Plan, tally *pass.Tally, cancel func()) error
	}{
		{"no workers", true, func(*pass.Plan, *pass.Tally, func()) error { return errors.New("no workers") }},
		{"context canceled", true, func(_ *pass.Plan, _ *pass.Tally, cancel func()) error { cancel(); return nil }},
		{"no such file", true, func(_ *pass.Plan, tally *pass.Tally, _ func()) error {
			return os.Remove(slices.MaxFunc(tally.Receipts, func(a, b pass.Receipt) int { return a.Shard - b.Shard }).Dual)
		}},
		{"counted one twice", true, func(plan *pass.Plan, tally *pass.Tally, _ func()) error {
			tally.Merge(must(plan.Run(t.Context(), 1)))
			return nil
		}},
		{"lost a shard", false, func(_ *pass.Plan, tally *pass.Tally, _ func()) error {
			tally.Receipts[0] = tally.Receipts[1]
			return nil
		}},
		{"part-01.csv changed during the run", false, func(plan *pass.Plan, _ *pass.Tally, _ func()) error {
			return os.WriteFile(plan.Shards[1], must(os.ReadFile(plan.Shards[0])), 0o600)
		}},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		job := newJob(t, generate(60, 2, uniform), 3, 2)
		job.Runner = func(ctx context.Context, plan *pass.Plan, work string) (*pass.Tally, error) {
			tally := must(shuffled(ctx, plan, work))
			if c.writing && plan.Price != nil && plan.Price.Out != "" || !c.writing && plan.Gather != nil {
				return tally, c.mishap(plan, tally, cancel)
			}
			return tally, nil
		}
		if _, err := Solve(ctx, job); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
		if left, _ := os.ReadDir(job.Out); len(left) > 0 {
			t.Errorf("%s: left %v", c.want, left)
		}
	}
}

func TestRefusals(t *testing.T) {
	beside := func(job *Job, name, text string) { writeFile(t, strings.TrimSuffix(job.Out, "out")+name, text) }
	for want, spoil := range map[string]func(*Job){
		"part-01.csv: line 3, column x1": func(j *Job) { beside(j, "part-01.csv", "x0,x1\n1,2\n3,?\n"); beside(j, "part-02.csv", "?") },
		"part-02.csv: line 1: found the": func(j *Job) { beside(j, "part-02.csv", "1,2\n") },
		"found 30 distinct points":       func(j *Job) { j.K, j.Summary = 31, 0 },
		"-k: found 0":                    func(j *Job) { j.K = 0 },
		"--pool: found 331":              func(j *Job) { j.Pool = 331 },
		"found no such file":             func(j *Job) { j.Patterns[0] += ".parquet" },
		"is named twice":                 func(j *Job) { j.Patterns = append(j.Patterns, j.Patterns[0]) },
		"already holds":                  func(j *Job) { solve(t, *j) },
		"too close together":             func(j *Job) { *j = newJob(t, [][]float64{{0}, {1e-200}, {3e-200}}, 1, 2) },
	} {
		job := newJob(t, generate(30, 2, uniform), 3, 2)
		spoil(&job)
		_, err := Solve(t.Context(), job)
		if _, bad := errors.AsType[shard.Fault](err); !bad || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
