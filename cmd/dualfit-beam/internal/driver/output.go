package driver

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/pass"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/shard"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/store"
	"github.com/dualfit/dualfit/internal/pick"
)

const resultName, poolName = "result.json", "pool.csv"

// A Result is the content of result.json. Its candidates are the rows of the file Pool.
type Result struct {
	Format        int               `json:"format"`
	Objective     dualfit.Objective `json:"objective"`
	Clients       int64             `json:"clients"`
	Candidates    int               `json:"candidates"`
	K             int               `json:"k"`
	Cost          float64           `json:"cost"`
	LowerBound    float64           `json:"lower_bound"`
	BoundHoldsFor string            `json:"bound_holds_for"`
	Gap           *float64          `json:"gap"` // nil where only the bound is 0
	Stop          dualfit.Stop      `json:"stop"`
	Seed          uint64            `json:"seed"`
	Passes        int               `json:"passes"`
	Seconds       Seconds           `json:"seconds"`
	Columns       []string          `json:"columns"`
	Pool          string            `json:"pool"`
	Shards        []Shard           `json:"shards"`

	Centers           []int       `json:"centers"`
	CenterRows        []Row       `json:"center_rows"`
	CenterCoordinates [][]float64 `json:"center_coordinates"`
}

// Seconds is how long a run took.
type Seconds struct {
	Solve float64 `json:"solve"`
}

// A Shard names an input and its two outputs, which have a header and a line per point.
type Shard struct {
	Input  string `json:"input"`
	Rows   int64  `json:"rows"`
	Labels string `json:"labels"`
	Dual   string `json:"dual"`
}

// A Row is a point's place in the input, counted from 0.
type Row struct {
	Shard int   `json:"shard"`
	Row   int64 `json:"row"`
}

// finish makes the pass that writes labels and levels. The result's cost and bound are
// summed in that same pass, so they are those of the files.
func (r *run) finish(ctx context.Context, pool []pass.Point, price *pass.Price, stop dualfit.Stop) (*Result, error) {
	price.Out = r.work
	tally, err := r.pass(ctx, pass.Plan{Price: price})
	if err != nil {
		return nil, err
	}
	cost := tally.Costs[0].Value()
	if len(pool) > r.K && cost < 0x1p50*pass.Underflow(r.Objective) {
		return nil, shard.Fault("the points lie too close together for float64 to square their distances; scale them up")
	}
	result := &Result{
		Format: 1, Objective: r.Objective, Clients: r.points(), Candidates: len(pool), K: r.K,
		Cost: cost, LowerBound: min(max(tally.Proofs[0].Bound(r.K), 0), cost), BoundHoldsFor: "centres from the pool",
		Stop: stop, Seed: r.Seed, Passes: r.passes, Seconds: Seconds{time.Since(r.began).Seconds()},
		Columns: r.Format.Titles, Pool: poolName, Centers: price.Choices[0],
	}
	if result.LowerBound == cost {
		result.Gap = new(0.0)
	} else if result.LowerBound > 0 {
		result.Gap = new(cost/result.LowerBound - 1)
	}
	for _, center := range pick.At(pool, result.Centers) {
		result.CenterRows = append(result.CenterRows, Row{center.Shard, center.Row})
		result.CenterCoordinates = append(result.CenterCoordinates, center.At)
	}
	var drafts []draft
	for at, receipt := range tally.Receipts {
		ending := fmt.Sprintf("-%05d-of-%05d.csv", at, len(r.shards))
		files := Shard{r.shards[at], receipt.Rows, "labels" + ending, "dual" + ending}
		result.Shards = append(result.Shards, files)
		drafts = append(drafts, draft{receipt.Labels, files.Labels}, draft{receipt.Dual, files.Dual})
	}
	poolDraft := draft{r.work + "/pool", poolName}
	resultDraft := draft{r.work + "/result", resultName}
	if err := errors.Join(
		store.Write(ctx, poolDraft.path, func(w io.Writer) error { return writePool(w, result.Columns, price.Pool) }),
		store.Write(ctx, resultDraft.path, result.Write),
	); err != nil {
		return nil, err
	}
	return result, r.publish(ctx, append(drafts, poolDraft, resultDraft))
}

// Write writes the result as JSON.
func (r *Result) Write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", " ")
	return encoder.Encode(r)
}

func writePool(w io.Writer, titles []string, pool [][]float64) error {
	rows := [][]string{titles}
	for _, candidate := range pool {
		var row []string
		for _, x := range candidate {
			row = append(row, strconv.FormatFloat(x, 'g', -1, 64))
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// A draft is a finished file, and the name that it will have.
type draft struct{ path, name string }

// publish renames the drafts in order, so if the last exists then all do. If a rename fails,
// it removes the files that it has published.
func (r *run) publish(ctx context.Context, drafts []draft) error {
	for at, file := range drafts {
		if err := store.Rename(ctx, file.path, r.Out+"/"+file.name); err != nil {
			for _, published := range drafts[:at] {
				err = errors.Join(err, store.Remove(context.WithoutCancel(ctx), r.Out+"/"+published.name))
			}
			return err
		}
	}
	return nil
}
