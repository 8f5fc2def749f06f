package main

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"log/slog"
	"reflect"
	"runtime"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/x/beamx"

	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/pass"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/store"
)

func init() {
	beam.RegisterCoder(reflect.TypeFor[pass.Tally](), encodeTally, decodeTally)
	register.DoFn2x3[context.Context, int, int, pass.Tally, error](&readShard{})
	register.Combiner1[pass.Tally](&mergeTallies{})
	register.DoFn2x1[context.Context, pass.Tally, error](&saveTally{})
}

// runOnBeam is a driver.Runner that makes each pass one job. The plan goes out and the merged
// tally comes back as files, which every runner can carry. Workers read the points
// themselves, so only tallies pass through the runner, and it counts each once.
func runOnBeam(ctx context.Context, plan *pass.Plan, work string) (*pass.Tally, error) {
	planFile := store.Unique(work + "/plan")
	tallyFile := store.Unique(work + "/tally")
	if err := store.Save(ctx, planFile, plan); err != nil {
		return nil, err
	}
	pipeline, scope := beam.NewPipelineWithRoot()
	var branches []beam.PCollection
	for _, indices := range deal(len(plan.Shards)) {
		shards := beam.Reshuffle(scope, beam.CreateList(scope, indices))
		branches = append(branches, beam.ParDo(scope, &readShard{PlanFile: planFile}, shards))
	}
	tallies := beam.DropKey(scope, beam.CombinePerKey(scope, &mergeTallies{}, beam.Flatten(scope, branches...)))
	beam.ParDo0(scope, &saveTally{File: tallyFile}, beam.Combine(scope, &mergeTallies{}, tallies))
	if err := beamx.Run(ctx, pipeline); err != nil {
		return nil, err
	}
	tally, err := store.Load[pass.Tally](ctx, tallyFile)
	if err != nil {
		return nil, errors.Join(errors.New("the job left no tally: it was cancelled, or the workers do not share --out"), err)
	}
	slog.Info("pass done", "plan_bytes", store.Size(ctx, planFile), "tally_bytes", store.Size(ctx, tallyFile))
	return tally, nil
}

// deal shares the shards among one branch per core. Prism would read a single branch as one
// bundle, on one core; other runners spread each branch further.
func deal(shards int) [][]int {
	branches := make([][]int, min(shards, runtime.GOMAXPROCS(0)))
	for index := range shards {
		branches[index%len(branches)] = append(branches[index%len(branches)], index)
	}
	return branches
}

type readShard struct {
	PlanFile string
	plan     *pass.Plan
}

func (f *readShard) Setup(ctx context.Context) (err error) {
	f.plan, err = store.Load[pass.Plan](ctx, f.PlanFile)
	return err
}

// shardsPerKey are merged first, so that no one worker receives a tally from every shard.
const shardsPerKey = 32

func (f *readShard) ProcessElement(ctx context.Context, index int) (key int, _ pass.Tally, _ error) {
	tally, err := f.plan.Run(ctx, index)
	if err != nil {
		return 0, pass.Tally{}, err
	}
	return index / shardsPerKey, *tally, nil
}

type mergeTallies struct{}

// CreateAccumulator keeps Beam from merging into an input.
func (*mergeTallies) CreateAccumulator() pass.Tally { return pass.Tally{} }

func (*mergeTallies) MergeAccumulators(into, other pass.Tally) pass.Tally {
	into.Merge(&other)
	return into
}

type saveTally struct{ File string }

func (f *saveTally) ProcessElement(ctx context.Context, tally pass.Tally) error {
	return store.Save(ctx, f.File, &tally)
}

func encodeTally(tally pass.Tally) ([]byte, error) {
	var encoded bytes.Buffer
	err := gob.NewEncoder(&encoded).Encode(tally)
	return encoded.Bytes(), err
}

func decodeTally(encoded []byte) (tally pass.Tally, err error) {
	err = gob.NewDecoder(bytes.NewReader(encoded)).Decode(&tally)
	return tally, err
}
