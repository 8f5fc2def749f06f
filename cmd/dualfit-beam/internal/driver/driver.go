// Package driver decides what each pass does and solves the summary between them. It holds
// the summary and the pool, whose sizes follow k and not the number of points.
package driver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/pass"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/shard"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/store"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/sum"
	"github.com/dualfit/dualfit/internal/pick"
)

// A Runner makes a pass over all the shards. It may keep files in the directory work.
type Runner func(ctx context.Context, plan *pass.Plan, work string) (*pass.Tally, error)

// A Job is one solve.
type Job struct {
	Patterns []string // that match the shards
	Format   shard.Format
	Out      string // a directory

	K         int
	Objective dualfit.Objective
	Seed      uint64
	Memory    int64 // for solving the summary; 0 takes it from what is free

	// Pool and Summary are the numbers of points to draw for each; 0 takes them from K.
	Pool, Summary int
	// Moves is the number of passes that move the centres.
	Moves int
	// Rounds is the most passes that raise the bound, and Gap the gap at which they stop.
	Rounds int
	Gap    float64

	Runner   Runner
	Progress func(line string)
}

// A run is a job under way.
type run struct {
	Job
	shards   []string
	work     string
	receipts []pass.Receipt // of the first pass
	passes   int
	began    time.Time
}

// Solve runs a job and writes its output. Bad usage or input is a shard.Fault.
func Solve(ctx context.Context, job Job) (result *Result, err error) {
	r := &run{Job: job, began: time.Now()}
	if err := r.prepare(ctx); err != nil {
		return nil, err
	}
	defer func() {
		if err := store.RemoveDir(context.WithoutCancel(ctx), r.work); err != nil {
			r.report(fmt.Sprintf("left behind: %v", err))
		}
	}()
	summary, err := r.summarize(ctx)
	if err != nil {
		return nil, err
	}
	pool := summary.drawPool(r.Pool, r.Seed)
	drawn, err := r.solveSummary(ctx, summary, pool, nil)
	if err != nil {
		return nil, err
	}
	cells, err := r.move(ctx, summary, pass.Coordinates(pick.At(pool, drawn.Centers)))
	if err != nil {
		return nil, err
	}
	pool, moved := widenPool(pool, cells, drawn.Centers)
	solved, err := r.solveSummary(ctx, summary, pool, moved)
	if err != nil {
		return nil, err
	}
	price := &pass.Price{
		Pool: pass.Coordinates(pool), Cells: summary.cells(),
		Choices: [][]int{moved, solved.Centers, drawn.Centers},
	}
	price.Duals = summary.extend(solved, price.Pool)
	stop, err := r.prove(ctx, summary, price)
	if err != nil {
		return nil, err
	}
	return r.finish(ctx, pool, price, stop)
}

func (r *run) report(line string) {
	r.Progress(fmt.Sprintf("%6.1fs  %s", time.Since(r.began).Seconds(), line))
}

// pass runs a plan and makes sure that it read every shard once, as the first pass found it.
func (r *run) pass(ctx context.Context, plan pass.Plan) (*pass.Tally, error) {
	plan.Shards = r.shards
	plan.Format = r.Format
	plan.Objective = r.Objective
	r.passes++
	tally, err := r.Runner(ctx, &plan, r.work)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, fmt.Errorf("pass %d: %w", r.passes, err)
	}
	slices.SortFunc(tally.Receipts, func(a, b pass.Receipt) int { return a.Shard - b.Shard })
	miscounted := errors.New("the runner lost a shard or counted one twice")
	if len(tally.Receipts) != len(r.shards) {
		return nil, miscounted
	}
	if r.receipts == nil {
		r.receipts = tally.Receipts
	}
	for at, receipt := range tally.Receipts {
		switch first := r.receipts[at]; {
		case receipt.Shard != at:
			return nil, miscounted
		case receipt.Fault != "":
			return nil, shard.Fault(receipt.Fault)
		case receipt.Rows != first.Rows || receipt.Digest != first.Digest:
			return nil, fmt.Errorf("%s changed during the run", r.shards[at])
		}
	}
	if r.points() > sum.MostTerms {
		return nil, shard.Fault(fmt.Sprintf("found %d points, expected at most %d", r.points(), int64(sum.MostTerms)))
	}
	return tally, nil
}

func (r *run) points() (count int64) {
	for _, receipt := range r.receipts {
		count += receipt.Rows
	}
	return count
}
