package driver

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/exact"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/near"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/pass"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// shuffled is a Runner that takes the shards in a random order.
func shuffled(ctx context.Context, plan *pass.Plan, _ string) (*pass.Tally, error) {
	all := new(pass.Tally)
	for _, index := range rand.Perm(len(plan.Shards)) {
		tally, err := plan.Run(ctx, index)
		if err != nil {
			return nil, err
		}
		all.Merge(tally)
	}
	return all, nil
}

func generate(count, dims int, coordinate func(random *rand.Rand, j, d int) float64) [][]float64 {
	random, points := rand.New(rand.NewPCG(uint64(count), 4)), make([][]float64, count)
	for j := range points {
		for d := range dims {
			points[j] = append(points[j], coordinate(random, j, d))
		}
	}
	return points
}

func uniform(random *rand.Rand, _, _ int) float64 { return random.Float64() }

// newJob writes the points in shards. Its summary is much smaller than the default, to be short of most inputs.
func newJob(t *testing.T, points [][]float64, shards, k int) Job {
	dir := t.TempDir()
	for at := range shards {
		text := ""
		for d := range points[0] {
			text += fmt.Sprintf(",x%d", d)
		}
		var file strings.Builder
		if err := writePool(&file, strings.Split(text[1:], ","), points[at*len(points)/shards:(at+1)*len(points)/shards]); err != nil {
			t.Fatal(err)
		}
		writeFile(t, fmt.Sprintf("%s/part-%02d.csv", dir, at), file.String())
	}
	return Job{
		Patterns: []string{dir + "/part-*"}, Out: dir + "/out", K: k, Summary: 32*k + 600, Moves: 8, Rounds: 4, Gap: 0.01,
		Runner: shuffled, Progress: func(line string) { t.Log(line) },
	}
}

func writeFile(t *testing.T, path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func readTable(dir, name string) (rows [][]float64) {
	text := must(os.ReadFile(filepath.Join(dir, name)))
	for _, cells := range must(csv.NewReader(strings.NewReader(string(text))).ReadAll())[1:] {
		var row []float64
		for _, cell := range cells {
			row = append(row, must(strconv.ParseFloat(cell, 64)))
		}
		rows = append(rows, row)
	}
	return rows
}

// An output is what a run left in its directory.
type output struct {
	Result
	pool         [][]float64
	labels, dual []float64
}

func solve(t *testing.T, job Job) *output {
	t.Helper()
	if _, err := Solve(t.Context(), job); err != nil {
		t.Fatal(err)
	}
	o := new(output)
	if err := json.Unmarshal(must(os.ReadFile(job.Out+"/result.json")), &o.Result); err != nil {
		t.Fatal(err)
	}
	o.pool = readTable(job.Out, o.Pool)
	for _, files := range o.Shards {
		o.labels = append(o.labels, slices.Concat(readTable(job.Out, files.Labels)...)...)
		o.dual = append(o.dual, slices.Concat(readTable(job.Out, files.Dual)...)...)
	}
	if left := must(os.ReadDir(job.Out)); len(left) != 2+2*len(o.Shards) {
		t.Errorf("the output holds %v", left)
	}
	return o
}

// verify checks every claim of an output against the points.
func (o *output) verify(t *testing.T, points [][]float64) {
	t.Helper()
	if len(o.labels) != len(points) || len(o.dual) != len(points) || o.Clients != int64(len(points)) {
		t.Fatalf("%d labels, %d levels and %d clients for %d points", len(o.labels), len(o.dual), o.Clients, len(points))
	}
	o.verifyCenters(t, points)
	cost := 0.0
	for j, point := range points {
		own := o.CenterCoordinates[int(o.labels[j])]
		if slices.ContainsFunc(o.CenterCoordinates, func(c []float64) bool { return near.Square(point, c) < near.Square(point, own) }) {
			t.Fatalf("point %d is not labelled with its nearest centre", j)
		}
		paid, _ := exact.Cost(o.Objective, point, own).Float64()
		cost += paid
	}
	if math.Abs(cost-o.Cost) > 1e-11*cost {
		t.Errorf("cost %v, want %v", o.Cost, cost)
	}
	bound := exact.Bound(o.Objective, points, o.pool, o.dual, o.K)
	if o.LowerBound > o.Cost || o.LowerBound != 0 && big.NewFloat(o.LowerBound).Cmp(bound) > 0 {
		t.Errorf("the bound %v is above the cost %v or the exact %.20g", o.LowerBound, o.Cost, bound)
	}
}

func (o *output) verifyCenters(t *testing.T, points [][]float64) {
	t.Helper()
	if !slices.IsSorted(o.Centers) || len(slices.Compact(slices.Clone(o.Centers))) != o.K || o.Candidates != len(o.pool) {
		t.Fatalf("centres %v of %d candidates, with %d in the pool", o.Centers, o.Candidates, len(o.pool))
	}
	for at, place := range o.CenterRows {
		for _, before := range o.Shards[:place.Shard] {
			place.Row += before.Rows
		}
		if center := o.CenterCoordinates[at]; !slices.Equal(center, points[place.Row]) || !slices.Equal(center, o.pool[o.Centers[at]]) {
			t.Errorf("centre %d is not the point and the candidate that it names", at)
		}
	}
}
