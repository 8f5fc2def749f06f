package draft_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// cloud returns points in eight clusters of unequal size that overlap a little.
func cloud(count, dims int, seed uint64) [][]float64 {
	random := rand.New(rand.NewPCG(1, 1))
	middles := trial.Tabulate(12, dims, func(_, _ int) float64 { return 3 * random.NormFloat64() })
	random = rand.New(rand.NewPCG(2, seed))
	return trial.Tabulate(count, dims, func(j, d int) float64 { return middles[j*j%23%12][d] + random.NormFloat64() })
}

func between(a, b []float64) float64 { return math.Hypot(a[0]-b[0], a[1]-b[1]) }

// planar returns a function on points in the plane. A function counts as slow, so that a few thousand make a large problem.
func planar(points [][]float64) *dualfit.Problem {
	return trial.Must(dualfit.FromFunc(points, between))
}

func wantDraft(t *testing.T, result *dualfit.Result) {
	t.Helper()
	if result.LowerBound != 0 || !math.IsInf(result.Gap, 1) || result.Stop != dualfit.StopEffort {
		t.Errorf("got the bound %v, the gap %v and the stop %v, want a draft's", result.LowerBound, result.Gap, result.Stop)
	}
}

func TestDraftIsNearTheBestOnEveryKindOfInput(t *testing.T) {
	const count = 1500
	points := cloud(count, 2, 1)
	weights := make([]float64, count)
	for j := range weights {
		weights[j] = float64(j%4) * math.Pow10(j%7)
	}
	series := cloud(count, 32, 2)
	for name, c := range map[string]struct {
		problem *dualfit.Problem
		options dualfit.Options
		isSlow  bool
	}{
		"function":   {problem: planar(points)},
		"median":     {problem: planar(points), options: dualfit.Options{Objective: dualfit.Median, Round: dualfit.RoundUp}},
		"weights":    {problem: planar(points), options: dualfit.Options{Weights: weights}},
		"fixed":      {problem: planar(points), options: dualfit.Options{Fixed: []int{7, 1400}, Start: []int{3}}},
		"poor start": {problem: planar(points), options: dualfit.Options{Start: []int{0, 23, 46, 69, 92, 115, 138, 161, 184, 207}}},
		"copies":     {problem: planar(slices.Repeat(points[:count/10], 10))},
		"candidates": {problem: trial.Must(dualfit.FromFuncAndCandidates(points[:400], cloud(4000, 2, 3), between))},
		"one way": {problem: trial.Func(count, count, func(j, i int) float64 {
			return between(points[j], points[i]) + max(0, points[j][0]-points[i][0])
		})},
		"dtw":             {problem: trial.Must(dualfit.FromPoints(series, dualfit.DTW)), isSlow: true},
		"manhattan":       {problem: trial.Must(dualfit.FromPoints(cloud(8000, 200, 4), dualfit.Manhattan)), isSlow: true},
		"cosine":          {problem: trial.Must(dualfit.FromPoints(cloud(11000, 200, 5), dualfit.Cosine)), isSlow: true},
		"wide candidates": {problem: trial.Must(dualfit.FromPointsAndCandidates(cloud(4000, 200, 6), cloud(14000, 200, 7), dualfit.Euclidean)), isSlow: true},
	} {
		t.Run(name, func(t *testing.T) {
			if c.isSlow {
				sample.LongOnly(t)
			}
			t.Parallel()
			c.options.K, c.options.Effort, c.options.Threads = 10, dualfit.Draft, 1
			draft := trial.SolveAndVerify(t, c.problem, c.options)
			wantDraft(t, draft)
			if testing.Short() {
				return
			}
			c.options.Threads, c.options.Kernels = 3, dualfit.Portable
			if again := trial.SolveAndVerify(t, c.problem, c.options); !reflect.DeepEqual(trial.Outcome(again), trial.Outcome(draft)) {
				t.Errorf("other threads and kernels gave the cost %v, and not %v", again.Cost, draft.Cost)
			}
			c.options.Effort, c.options.Kernels = dualfit.Standard, dualfit.AutoKernels
			best, err := dualfit.Solve(t.Context(), c.problem, c.options)
			if err != nil || draft.Cost > 1.04*best.Cost {
				t.Errorf("the draft costs %v times as much as the standard effort (%v)", draft.Cost/best.Cost, err)
			}
		})
	}
}

func TestDraftAndItsCheckMeasurePairsInProportionToTheClients(t *testing.T) {
	const k = 10
	for _, count := range []int{2000, sample.Size(4000, 20000, 100000)} {
		var calls atomic.Int64
		problem := trial.Must(dualfit.FromFunc(cloud(count, 2, 1), func(a, b []float64) float64 {
			calls.Add(1)
			return between(a, b)
		}))
		options := dualfit.Options{K: k, Effort: dualfit.Draft}
		result, err := dualfit.Solve(t.Context(), problem, options)
		if err != nil {
			t.Fatal(err)
		}
		solving := int(calls.Swap(0)) / count
		if err := dualfit.Verify(t.Context(), problem, options, result); err != nil {
			t.Fatal(err)
		}
		if checking := int(calls.Load()) / count; solving > 50*k || checking > 2*k {
			t.Errorf("each of %d clients took %d pairs to solve and %d to check", count, solving, checking)
		}
	}
}

func TestClaimsOfADraftAreChecked(t *testing.T) {
	problem, options := planar(cloud(1500, 2, 1)), dualfit.Options{K: 4, Effort: dualfit.Draft}
	result := trial.SolveAndVerify(t, problem, options)
	for field, spoil := range map[string]func(*dualfit.Result){
		"lower_bound": func(r *dualfit.Result) { r.LowerBound = 1 },
		"cost":        func(r *dualfit.Result) { r.Cost *= 0.999 },
		"gap":         func(r *dualfit.Result) { r.Gap = 0.01 },
	} {
		spoiled := *result
		spoil(&spoiled)
		trial.WantError(t, dualfit.Verify(t.Context(), problem, options, &spoiled), dualfit.ErrClaim, field)
	}
}

func TestFarPointsThatNoSampleHoldsGetCenters(t *testing.T) {
	points, far := cloud(3000, 2, 1), []int{5, 700, 701, 2222, 2999}
	for at, j := range far {
		points[j] = []float64{1e4 * float64(at+1), 0}
	}
	result := trial.SolveAndVerify(t, planar(points), dualfit.Options{K: 9, Effort: dualfit.Draft})
	wantDraft(t, result)
	for _, j := range far {
		if !slices.Contains(result.Centers, j) {
			t.Errorf("point %d is not among the centres %v", j, result.Centers)
		}
	}
}

func TestDraftIsNoWorseThanItsStart(t *testing.T) {
	problem := planar(cloud(1200, 2, 1))
	best := trial.SolveAndVerify(t, problem, dualfit.Options{K: 15})
	if draft := trial.SolveAndVerify(t, problem, dualfit.Options{K: 15, Effort: dualfit.Draft, Start: best.Centers}); draft.Cost > best.Cost {
		t.Errorf("got the cost %v from a start of %v", draft.Cost, best.Cost)
	}
}

func TestSmallProblemsGetTheFastEffort(t *testing.T) {
	problem := trial.Blobs(300, 5)
	draft := trial.SolveAndVerify(t, problem, dualfit.Options{K: 5, Effort: dualfit.Draft})
	if fast := trial.SolveAndVerify(t, problem, dualfit.Options{K: 5, Effort: dualfit.Fast}); !reflect.DeepEqual(trial.Outcome(draft), trial.Outcome(fast)) {
		t.Errorf("got the cost %v and bound %v, want %v and %v", draft.Cost, draft.LowerBound, fast.Cost, fast.LowerBound)
	}
}

func TestAClientThatFewCanReachIsServed(t *testing.T) {
	const count, lonely = 1200, 77
	points := cloud(count, 2, 1)
	problem := trial.Func(count, count, func(j, i int) float64 {
		if j == lonely && i != lonely {
			return math.Inf(1)
		}
		return between(points[j], points[i])
	})
	if result := trial.SolveAndVerify(t, problem, dualfit.Options{K: 4, Effort: dualfit.Draft}); !slices.Contains(result.Centers, lonely) {
		t.Errorf("got the centres %v", result.Centers)
	}
}

func TestABadValueIsNamedInTheCallersNumbers(t *testing.T) {
	const count = 1500
	problem := trial.Func(count, count, func(j, i int) float64 {
		if j > 1000 && j != i {
			return math.NaN()
		}
		return math.Abs(float64(j - i))
	})
	_, err := dualfit.Solve(t.Context(), problem, dualfit.Options{K: 4, Effort: dualfit.Draft})
	if bad, ok := errors.AsType[*dualfit.InputError](err); !ok || !math.IsNaN(problem.Distance(bad.Row, bad.Column)) {
		t.Errorf("got %v", err)
	}
}

func TestDraftWorksInTheLeastMemory(t *testing.T) {
	problem, options := planar(cloud(1500, 2, 1)), dualfit.Options{K: 3, Effort: dualfit.Draft}
	roomy := trial.SolveAndVerify(t, problem, options)
	options.Memory = 1 << 20
	if tight := trial.SolveAndVerify(t, problem, options); tight.Cost > 1.05*roomy.Cost {
		t.Errorf("got the cost %v, and %v with room", tight.Cost, roomy.Cost)
	}
}

func TestAnInterruptedDraftHasATrueAnswer(t *testing.T) {
	problem := planar(cloud(1500, 2, 1))
	for call := range 3 {
		if result := trial.CancelAt(t, problem, dualfit.Options{K: 6, Effort: dualfit.Draft}, call); result == nil || result.Stop != dualfit.StopCancelled {
			t.Errorf("at call %d, got %+v", call, result)
		}
	}
}

func TestAnInterruptedPassLeavesTheDraft(t *testing.T) {
	const count = 5000
	points := cloud(count, 2, 1)
	draft := trial.SolveAndVerify(t, planar(points), dualfit.Options{K: 8, Effort: dualfit.Draft})
	for _, effort := range []dualfit.Effort{dualfit.Standard, dualfit.Exact, dualfit.Fast, dualfit.Thorough}[:sample.Size(1, 2, 4)] {
		ctx, cancel := context.WithCancel(t.Context())
		var calls atomic.Int64
		problem := trial.Must(dualfit.FromFunc(points, func(a, b []float64) float64 {
			if calls.Add(1) == count*count/10 {
				cancel()
			}
			return between(a, b)
		}))
		result, err := dualfit.Solve(ctx, problem, dualfit.Options{K: 8, Effort: effort})
		cancel()
		if err != nil || result.Stop != dualfit.StopCancelled || result.Cost > draft.Cost {
			t.Fatalf("%v: got %v, or a result that is dearer than the draft", effort, err)
		}
	}
}

func TestALongProofIsForecastBeforeItBegins(t *testing.T) {
	problem := trial.Func(50_000, 50_000, func(j, i int) float64 { return math.Abs(float64(j - i)) })
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var forecast time.Duration
	_, err := dualfit.Solve(ctx, problem, dualfit.Options{K: 2, Threads: 1, Forecast: func(d time.Duration) {
		forecast = d
		cancel()
	}})
	if err != nil || forecast < time.Minute || forecast > time.Hour {
		t.Errorf("got the forecast %v (%v)", forecast, err)
	}
}
