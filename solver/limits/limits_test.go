package limits_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// TestMain fails if any test, whatever its fault, leaves a goroutine running.
func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// lumpyPoints returns points in the plane, most of them in one lump, and some of them twice.
func lumpyPoints(count int) (points [][]float64, demands []float64) {
	random := rand.New(rand.NewPCG(5, 6))
	for j := range count {
		spread := []float64{4, 4, 30}[j%3]
		point := []float64{spread * random.NormFloat64(), spread * random.NormFloat64()}
		if j%10 == 9 {
			point = points[random.IntN(j)]
		}
		points, demands = append(points, point), append(demands, float64(1+random.IntN(9))/10)
	}
	return points, demands
}

func TestLimitsOnManyPoints(t *testing.T) {
	t.Parallel()
	points, demands := lumpyPoints(1200)
	own := trial.Euclidean(points)
	sites, err := dualfit.FromPointsAndCandidates(points, points[:300], dualfit.Manhattan)
	if err != nil {
		t.Fatal(err)
	}
	var cells []float32
	for j := range points {
		for i := range points {
			cells = append(cells, float32(own.Distance(j, i)))
		}
	}
	cells[3] = 0 // the matrix looks symmetric, but is not
	matrix, err := dualfit.FromMatrix(cells, len(points), len(points), dualfit.RowMajor)
	if err != nil {
		t.Fatal(err)
	}
	alwaysRun := []string{"equal sizes", "outliers"}
	usuallyRun := []string{"outliers, reach", "reach", "free"}
	one := func(x float64) []float64 { return []float64{x} }
	for name, c := range map[string]struct {
		problem *dualfit.Problem
		options dualfit.Options
		gap     float64
	}{
		"equal sizes":     {own, dualfit.Options{K: 20, Capacities: one(60), MinLoads: one(60)}, 0.25},
		"little memory":   {own, dualfit.Options{K: 20, Capacities: one(70), Memory: 3 << 20, Objective: dualfit.Median}, 0.15},
		"matrix":          {matrix, dualfit.Options{K: 40, Capacities: one(17), Demands: demands, Fixed: []int{7}, Objective: dualfit.Median}, 0.15},
		"opening costs":   {sites, dualfit.Options{OpeningCosts: one(200), Capacities: one(30), MinLoads: one(10), Weights: demands, Objective: dualfit.Median}, 0.15},
		"outliers":        {own, dualfit.Options{K: 20, Outliers: 30, Weights: demands}, 0.25},
		"outliers, reach": {matrix, dualfit.Options{K: 30, Outliers: 40, MaxDistance: 25, Objective: dualfit.Median}, 0.15},
		"reach":           {own, dualfit.Options{K: 40, MaxDistance: 35, Objective: dualfit.Median}, 0.15},
		"everything":      {sites, dualfit.Options{K: 30, Capacities: one(25), MinLoads: one(12), Demands: demands, Outliers: 24, MaxDistance: 60}, 0.25},
		"free":            {own, dualfit.Options{K: 12, FreeCenters: true, Capacities: one(105), MinLoads: one(95)}, math.Inf(1)},
		"free, demands":   {own, dualfit.Options{K: 12, FreeCenters: true, Capacities: one(52), Weights: demands}, math.Inf(1)},
	} {
		if !slices.Contains(alwaysRun, name) && (testing.Short() || !sample.IsLong() && !slices.Contains(usuallyRun, name)) {
			continue
		}
		t.Run(name, func(t *testing.T) {
			c.options.Effort, c.options.Threads = dualfit.Fast, 1
			result := trial.SolveAndVerify(t, c.problem, c.options)
			if result.Gap > c.gap || result.LowerBound == 0 {
				t.Errorf("the gap is %v, want at most %v", result.Gap, c.gap)
			}
			c.options.Threads, c.options.Kernels = 3, dualfit.Portable
			again := trial.SolveAndVerify(t, c.problem, c.options)
			again.BuildTime, again.SolveTime, again.Kernels = result.BuildTime, result.SolveTime, result.Kernels
			if !reflect.DeepEqual(result, again) {
				t.Errorf("three threads gave the cost %v and the bound %v, and one gave %v and %v", again.Cost, again.LowerBound, result.Cost, result.LowerBound)
			}
		})
	}
}

func TestLimitsOnTheGlobeAndOnWidePoints(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	var places, wide [][]float64
	for range 700 {
		places = append(places, []float64{50 + random.NormFloat64(), 8 + random.NormFloat64()})
		row := make([]float64, 80)
		for d := range row {
			row[d] = random.NormFloat64() / float64(1+d)
		}
		wide = append(wide, row)
	}
	for metric, points := range map[dualfit.Metric][][]float64{dualfit.Haversine: places, dualfit.Cosine: wide, dualfit.Euclidean: wide} {
		problem, err := dualfit.FromPoints(points, metric)
		if err != nil {
			t.Fatal(err)
		}
		reach := 0.0
		for j := range points {
			reach = max(reach, 0.9*problem.Distance(j, 0))
		}
		for _, options := range []dualfit.Options{{MinLoads: []float64{45}, Capacities: []float64{55}}, {Outliers: 7}, {MaxDistance: reach}} {
			options.K = 14
			gap := 0.05
			if options.Capacities != nil { // the others are quick at the standard effort
				options.Effort, gap = dualfit.Fast, 0.3
			}
			if result := trial.SolveAndVerify(t, problem, options); result.Gap > gap {
				t.Errorf("%v, %+v: the gap is %v", metric, options, result.Gap)
			}
		}
	}
}

func TestAnInterruptedSolveKeepsTheLimits(t *testing.T) {
	t.Parallel()
	points, _ := lumpyPoints(900)
	problem := trial.Euclidean(points)
	sizes := dualfit.Options{K: 9, Capacities: []float64{100}, MinLoads: []float64{100}}
	free := sizes
	free.FreeCenters = true
	for _, options := range []dualfit.Options{sizes, free, {K: 9, Outliers: 9}} {
		for reports := range 3 {
			ctx, cancel := context.WithCancel(context.Background())
			left := reports
			options.Progress = func(dualfit.Progress) {
				left--
				if left == 0 {
					cancel()
				}
			}
			if reports == 0 {
				cancel()
			}
			result, err := dualfit.Solve(ctx, problem, options)
			cancel()
			if err != nil || result.Stop != dualfit.StopCancelled && left <= 0 {
				t.Fatalf("%+v, cancelled at report %d: got %v, %v", options, reports, result, err)
			}
			if err := dualfit.Verify(context.Background(), problem, options, result); err != nil {
				t.Errorf("%+v, cancelled at report %d: %v", options, reports, err)
			}
		}
	}
}

func TestNoAnswerIsExplained(t *testing.T) {
	t.Parallel()
	line := [][]float64{{0}, {1}, {2}, {10}, {11}, {50}}
	own := trial.Euclidean(line)
	sites, err := dualfit.FromPointsAndCandidates(line, line[:3], dualfit.Euclidean)
	if err != nil {
		t.Fatal(err)
	}
	var far [][]float64 // a lump of 40 and a lump of 20, too far apart to share a centre
	for j := range 60 {
		far = append(far, []float64{float64(j + j/40*1000)})
	}
	for want, c := range map[string]struct {
		problem *dualfit.Problem
		options dualfit.Options
	}{
		"the total demand, 6, exceeds what 2 centres can hold, 4":                  {own, dualfit.Options{K: 2, Capacities: []float64{2}}},
		"since a client is never split":                                            {own, dualfit.Options{K: 4, Capacities: []float64{1.9}}},
		"client 2 fits nowhere: its demand, 9, exceeds the largest capacity, 8":    {own, dualfit.Options{K: 3, Capacities: []float64{8}, Demands: []float64{1, 1, 9, 1, 1, 1}}},
		"the least loads of 2 centres add up to 8, which exceeds the total demand": {own, dualfit.Options{K: 2, MinLoads: []float64{4}}},
		"no centre can open": {own, dualfit.Options{K: 2, MinLoads: []float64{3}, Capacities: []float64{2}}},
		"clients 3, 4 and 5 are out of reach of every candidate":  {sites, dualfit.Options{K: 2, MaxDistance: 5}},
		"and only 2 may be outliers":                              {sites, dualfit.Options{K: 2, MaxDistance: 5, Outliers: 2}},
		"every way to give the clients to centres breaks a limit": {own, dualfit.Options{K: 3, Capacities: []float64{10}, Demands: []float64{6, 6, 6, 6, 1, 2}}},
		"even if clients could be split":                          {trial.Euclidean(far), dualfit.Options{K: 2, Capacities: []float64{31}, MaxDistance: 100}},
	} {
		_, err := dualfit.Solve(context.Background(), c.problem, c.options)
		if !errors.Is(err, dualfit.ErrInfeasible) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want that no answer exists: %s", err, want)
		}
	}

	// No two of these demands fit together, but nothing short of trying all shows it.
	demands := append(slices.Repeat([]float64{6}, 59), 7)
	_, err = dualfit.Solve(context.Background(), trial.Euclidean(far), dualfit.Options{K: 50, Capacities: []float64{10}, Demands: demands, Effort: dualfit.Fast})
	if !errors.Is(err, dualfit.ErrNotFound) || errors.Is(err, dualfit.ErrInfeasible) {
		t.Errorf("got %v, want that no answer was found", err)
	}
}

func TestLimitsThatAreRefused(t *testing.T) {
	t.Parallel()
	problem, three := trial.Euclidean([][]float64{{0}, {1}, {2}, {10}}), []float64{3}
	for want, options := range map[string]dualfit.Options{
		"the algorithm paper with a capacity is not built":    {Capacities: three, Algorithm: dualfit.Paper},
		"the algorithm greedy with a least load is not built": {MinLoads: three, Algorithm: dualfit.Greedy},
		"the algorithm stable with outliers is not built":     {Outliers: 1, Algorithm: dualfit.Stable},
		"the effort exact with a capacity is not built":       {Capacities: three, Effort: dualfit.Exact},
		"outliers with free centres":                          {Outliers: 1, FreeCenters: true},
		"a greatest distance with free centres":               {MaxDistance: 1, FreeCenters: true},
		"expected one number for all":                         {Capacities: []float64{3, 3, 3, 3}, FreeCenters: true},
		"capacity: found 2, expected 1 or one for each":       {Capacities: []float64{3, 3}},
		"min-load: row 0: found -1":                           {MinLoads: []float64{-1}},
		"demand: found 1, expected one for each":              {Demands: three},
		"outliers: found 4":                                   {Outliers: 4},
		"max-distance: found NaN":                             {MaxDistance: math.NaN()},
	} {
		options.K = 2
		_, err := dualfit.Solve(context.Background(), problem, options)
		if !errors.Is(err, dualfit.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	_, err := dualfit.Solve(context.Background(), problem, dualfit.Options{K: 2, Capacities: three, Memory: 10_000})
	if !errors.Is(err, dualfit.ErrMemory) {
		t.Errorf("got %v, want ErrMemory", err)
	}
}

func TestVerifyChecksEachLimit(t *testing.T) {
	t.Parallel()
	problem := trial.Euclidean([][]float64{{0}, {1}, {2}, {3}, {10}, {11}, {90}})
	solved := dualfit.Options{K: 2, Capacities: []float64{3}, MinLoads: []float64{3}, Outliers: 1, MaxDistance: 8}
	result := trial.SolveAndVerify(t, problem, solved)
	if want := []int{0, 0, 0, 1, 1, 1, -1}; !slices.Equal(result.Labels, want) || !slices.Equal(result.Loads, []float64{3, 3}) {
		t.Fatalf("got the labels %v and the loads %v, want %v and 3 each", result.Labels, result.Loads, want)
	}
	for _, c := range []struct {
		claim  string
		change func(*dualfit.Options, *dualfit.Result)
	}{
		{"capacity", func(o *dualfit.Options, _ *dualfit.Result) { o.Capacities = []float64{2.999999999999} }},
		{"capacity", func(o *dualfit.Options, _ *dualfit.Result) { o.Demands = []float64{1, 1, 1.1, 1, 1, 1, 1} }},
		{"min_load", func(o *dualfit.Options, _ *dualfit.Result) { o.MinLoads = []float64{3.5} }},
		{"labels", func(o *dualfit.Options, _ *dualfit.Result) { o.Outliers = 0 }},
		{"labels", func(o *dualfit.Options, _ *dualfit.Result) { o.MaxDistance = 6.99 }},
		{"labels", func(o *dualfit.Options, _ *dualfit.Result) { o.Capacities, o.MinLoads = nil, nil }},
		{"outliers", func(_ *dualfit.Options, r *dualfit.Result) { r.Labels = []int{0, -1, 0, 1, 1, 1, -1} }},
		{"loads", func(_ *dualfit.Options, r *dualfit.Result) { r.Loads = []float64{3, 2} }},
		{"loads", func(_ *dualfit.Options, r *dualfit.Result) { r.Loads = nil }},
		{"lower_bound", func(o *dualfit.Options, _ *dualfit.Result) { o.Capacities, o.MinLoads = []float64{5}, nil }},
		{"lower_bound", func(o *dualfit.Options, _ *dualfit.Result) { o.Outliers, o.MinLoads = 3, nil }},
	} {
		options, changed := solved, *result
		c.change(&options, &changed)
		err := dualfit.Verify(context.Background(), problem, options, &changed)
		if refusal, ok := errors.AsType[*dualfit.ClaimError](err); !ok || refusal.Claim != c.claim {
			t.Errorf("%+v: got %v, want a refusal of %s", options, err, c.claim)
		}
	}
}

func TestAGreatestDistanceHoldsAtEveryEffort(t *testing.T) {
	t.Parallel()
	for seed := range uint64(40) {
		c := trial.DrawLimited(rand.New(rand.NewPCG(seed, 99)), trial.WithMaxDistance)
		optimum := c.Optimum()
		var proof strings.Builder
		c.Options.Effort, c.Options.Proof = dualfit.Exact, &proof
		result, err := dualfit.Solve(context.Background(), c.Problem, c.Options)
		if math.IsInf(optimum, 1) && errors.Is(err, dualfit.ErrInfeasible) {
			continue
		}
		if err != nil || result.Stop != dualfit.StopOptimal || math.Abs(result.Cost-optimum) > 1e-9*optimum {
			t.Fatalf("seed %d: got %+v, %v; want the optimum %v", seed, result, err, optimum)
		}
		if err := dualfit.VerifyTree(context.Background(), c.Problem, c.Options, result, strings.NewReader(proof.String())); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}

	// Here the limit binds, and the tree must close a gap.
	points, _ := lumpyPoints(150)
	problem := trial.Euclidean(points)
	var proof strings.Builder
	options := dualfit.Options{K: 14, Objective: dualfit.Median, MaxDistance: 27, Effort: dualfit.Exact, Proof: &proof}
	result, err := dualfit.Solve(context.Background(), problem, options)
	if err != nil || result.Stop != dualfit.StopOptimal {
		t.Fatalf("got %+v, %v", result, err)
	}
	if err := dualfit.VerifyTree(context.Background(), problem, options, result, strings.NewReader(proof.String())); err != nil {
		t.Error(err)
	}
	if plain := trial.SolveAndVerify(t, problem, dualfit.Options{K: 14, Objective: dualfit.Median}); plain.Cost >= result.Cost {
		t.Errorf("the limit does not bind: %v with it, %v without", result.Cost, plain.Cost)
	}
	for _, algorithm := range []dualfit.Algorithm{dualfit.Greedy, dualfit.LocalSearch, dualfit.Paper} {
		trial.SolveAndVerify(t, problem, dualfit.Options{K: 14, Objective: dualfit.Median, MaxDistance: 40, Algorithm: algorithm})
	}
}

func TestAssignKeepsOnlyTheGreatestDistance(t *testing.T) {
	t.Parallel()
	problem, err := dualfit.FromPointsAndCandidates([][]float64{{0.1}, {0.5}, {9}, {5}}, [][]float64{{0.4}, {9}}, dualfit.Euclidean)
	if err != nil {
		t.Fatal(err)
	}
	options := dualfit.Options{MaxDistance: 0.3, Capacities: []float64{1}, Outliers: 2}
	labels, err := dualfit.Assign(context.Background(), problem, options, []int{0, 1})
	if want := []int{0, 0, 1, -1}; err != nil || !slices.Equal(labels, want) {
		t.Errorf("got %v, %v; want %v", labels, err, want)
	}
}

// The solver and the checker must agree on the tolerance, whoever is served.
func TestLoadsGetOneTolerance(t *testing.T) {
	problem := trial.OnLine(0, 1, 2, 50)
	for _, options := range []dualfit.Options{
		{K: 1, Outliers: 1, Demands: []float64{1, 1, 1, 0.5}, Capacities: []float64{3 - 1e-15}},
		{K: 2, Demands: []float64{1e15, 1e15, 1e15, 3e15}, Capacities: []float64{3e15 - 1}},
	} {
		if result := trial.SolveAndVerify(t, problem, options); result.Cost != 2 {
			t.Errorf("%+v costs %v, want 2", options, result.Cost)
		}
	}
}
