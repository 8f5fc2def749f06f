// Package pass is what a worker does: it reads one shard under a Plan and returns a Tally.
// What a point adds to a tally depends on that point and the plan alone, and tallies merge
// to the same bits in any order. So neither sharding nor scheduling changes a result.
package pass

import (
	"context"
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/shard"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/sum"
)

// A Plan describes one pass. Exactly one of Draw, Gather and Price is set.
type Plan struct {
	Shards    []string
	Format    shard.Format
	Objective dualfit.Objective

	Draw   *Draw
	Gather *Gather
	Price  *Price
}

// A Point is a row of the input, counted from 0 within its shard.
type Point struct {
	At    []float64
	Shard int
	Row   int64
}

// A Receipt says that a shard is in a tally.
type Receipt struct {
	Shard  int
	Rows   int64
	Digest uint64 // of the points, to notice a change between passes
	// Fault is bad input. It travels as data, because a runner would retry an error.
	Fault string
	// Labels and Dual are the files that this attempt wrote, if any.
	Labels, Dual string
}

// A Tally is what a pass found in some shards. The zero value is that of no shard.
type Tally struct {
	Receipts []Receipt
	Sample   Sample    // from Draw
	Cells    []Cell    // from Gather, one per site
	Costs    []sum.Sum // from Gather, one; from Price, one per choice
	Proofs   []Proof   // from Price, one per dual
}

// Merge adds another tally, which it leaves as it is.
func (t *Tally) Merge(other *Tally) {
	t.Receipts = append(t.Receipts, other.Receipts...)
	t.Sample.merge(other.Sample)
	t.Cells = mergeEach(t.Cells, other.Cells, (*Cell).merge)
	t.Costs = mergeEach(t.Costs, other.Costs, (*sum.Sum).Merge)
	t.Proofs = mergeEach(t.Proofs, other.Proofs, (*Proof).merge)
}

func mergeEach[T any](into, from []T, merge func(*T, T)) []T {
	if len(into) == 0 {
		into = make([]T, len(from))
	}
	for at, part := range from {
		merge(&into[at], part)
	}
	return into
}

// Run makes the pass over one shard. It shares nothing with other calls, so it may be repeated.
func (p *Plan) Run(ctx context.Context, index int) (*Tally, error) {
	tally := new(Tally)
	receipt := Receipt{Shard: index}
	var err error
	switch {
	case p.Draw != nil:
		err = p.scan(ctx, &receipt, p.Draw.start(p.Objective, tally))
		tally.Sample.trim()
	case p.Gather != nil:
		err = p.scan(ctx, &receipt, p.Gather.start(p.Objective, tally))
	case p.Price.Out == "":
		err = p.scan(ctx, &receipt, p.Price.start(p.Objective, tally).add)
	default:
		err = p.write(ctx, &receipt, p.Price.start(p.Objective, tally))
	}
	if fault, bad := errors.AsType[shard.Fault](err); bad {
		tally = new(Tally)
		receipt.Fault = fault.Error()
	} else if err != nil {
		return nil, err
	}
	tally.Receipts = []Receipt{receipt}
	return tally, nil
}

// scan hands each point to add, which must not keep its coordinates.
func (p *Plan) scan(ctx context.Context, receipt *Receipt, add func(Point)) error {
	digest := xxhash.New()
	var bytes []byte
	err := shard.Read(ctx, p.Shards[receipt.Shard], p.Format, func(at []float64) error {
		add(Point{at, receipt.Shard, receipt.Rows})
		bytes = AppendBytes(bytes[:0], at)
		digest.Write(bytes)
		receipt.Rows++
		if receipt.Rows%1024 == 0 {
			return ctx.Err()
		}
		return nil
	})
	receipt.Digest = digest.Sum64()
	return err
}

// AppendBytes appends bytes that are equal for equal coordinates.
func AppendBytes(bytes []byte, at []float64) []byte {
	for _, x := range at {
		if x == 0 {
			x = 0 // not −0
		}
		bytes = binary.LittleEndian.AppendUint64(bytes, math.Float64bits(x))
	}
	return bytes
}

// Coordinates returns where the points are.
func Coordinates(points []Point) [][]float64 {
	all := make([][]float64, len(points))
	for j, point := range points {
		all[j] = point.At
	}
	return all
}

// Cost returns what a point pays at a squared distance.
func Cost(objective dualfit.Objective, square float64) float64 {
	if objective == dualfit.Median {
		return math.Sqrt(square)
	}
	return square
}

func (p Point) clone() Point { return Point{slices.Clone(p.At), p.Shard, p.Row} }
