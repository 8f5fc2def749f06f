package exact_test

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"go.uber.org/goleak"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// TestMain fails if any test, whatever its fault, leaves a goroutine running.
func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// variedGapCase mixes everything that the tree must mind, on few enough candidates to try every set.
func variedGapCase(seed uint64) *trial.Case {
	random := rand.New(rand.NewPCG(seed, 17))
	sometimes := func() bool { return random.IntN(3) == 0 }
	clients, candidates := 20+random.IntN(30), 10+random.IntN(4)
	c := trial.DrawGap(random, clients, candidates, []float64{30, 100, 1e6, math.Inf(1)}[random.IntN(4)])
	scale, fractional, copies := 1.0, sometimes(), sometimes()
	if fractional {
		scale = []float64{1, 1e-30, 1e30, 1e-140}[random.IntN(4)]
	}
	for _, row := range c.Rows {
		for i := range row {
			if fractional {
				row[i] = (row[i] + random.Float64()) * scale
			}
		}
		if copies {
			row[0] = min(row[0], row[1], row[2])
			row[1] = row[0]
			row[2] = row[0]
		}
	}
	c.Problem = trial.Must(dualfit.FromRows(c.Rows))
	o := &c.Options
	if sometimes() {
		o.Objective = dualfit.Means
		scale *= scale
	}
	if sometimes() {
		unit := []float64{1, 0.1}[random.IntN(2)]
		for range clients {
			o.Weights = append(o.Weights, unit*float64(random.IntN(5)))
		}
	}
	if sometimes() {
		o.Fixed = random.Perm(candidates)[:1+random.IntN(2)]
	}
	o.K = 3 + random.IntN(6)
	if random.IntN(2) == 0 {
		o.K = 0
		for range candidates {
			o.OpeningCosts = append(o.OpeningCosts, scale*float64(40+random.IntN(20)))
		}
	}
	return c
}

// hardGapCase needs a tree of many rounds.
func hardGapCase() *trial.Case {
	c := trial.DrawGap(rand.New(rand.NewPCG(3, 17)), 150, 60, 1000)
	c.Options.OpeningCosts = []float64{300}
	return c
}

func TestExactEqualsBruteForce(t *testing.T) {
	cases := uint64(sample.Size(60, 100, 300))
	var needTree, branched uint64
	for seed := range cases {
		c := variedGapCase(seed)
		optimum := c.Optimum()
		if math.IsInf(optimum, 1) {
			if _, err := dualfit.Solve(t.Context(), c.Problem, c.Options); !errors.Is(err, dualfit.ErrInfeasible) {
				t.Fatalf("seed %d: no answer exists, but the error is %v", seed, err)
			}
			continue
		}
		result, _ := c.Prove(t.Context(), t)
		if result.Stop != dualfit.StopOptimal || result.Cost > optimum*(1+1e-9) || result.LowerBound > optimum*(1+1e-14) {
			t.Fatalf("seed %d: cost %v, bound %v, stop %v; the optimum is %v", seed, result.Cost, result.LowerBound, result.Stop, optimum)
		}
		if dualfit.Verify(t.Context(), c.Problem, c.Options, result) != nil {
			needTree++
		}
		if result.Nodes > 1 {
			branched++
		}
		c.Options.Gap = 0.05
		result, _ = c.Prove(t.Context(), t)
		if result.Gap > 0.05 || result.LowerBound > optimum*(1+1e-14) {
			t.Fatalf("seed %d, within 5%%: cost %v, bound %v; the optimum is %v", seed, result.Cost, result.LowerBound, optimum)
		}
	}
	if needTree < cases/3 || branched < cases/5 {
		t.Errorf("of %d cases only %d needed the tree, and %d a branch", cases, needTree, branched)
	}
}

// The default solve merges copies among points, but the tree speaks of the caller's numbers.
func TestExactOnPointsWithCopies(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 17))
	var distinct, repeated [][]float64
	for range 120 {
		distinct = append(distinct, []float64{float64(random.IntN(6)), float64(random.IntN(6)), float64(random.IntN(6)), float64(random.IntN(6))})
	}
	for range 10 {
		repeated = append(repeated, distinct...)
	}
	c := &trial.Case{Problem: trial.Must(dualfit.FromPoints(distinct, dualfit.Manhattan))}
	c.Options = dualfit.Options{K: 9, Objective: dualfit.Median, Effort: dualfit.Exact, Fixed: []int{7}}
	once, _ := c.Prove(t.Context(), t)
	c.Problem = trial.Must(dualfit.FromPoints(repeated, dualfit.Manhattan))
	c.Options.Fixed = []int{7 + 3*len(distinct)}
	tenTimes, _ := c.Prove(t.Context(), t)
	if once.Nodes == 1 || tenTimes.Stop != dualfit.StopOptimal || tenTimes.Cost != 10*once.Cost {
		t.Errorf("cost %v (%v), but %v in %d nodes without copies", tenTimes.Cost, tenTimes.Stop, once.Cost, once.Nodes)
	}
}

// The checker measures points with other formulas than the solver, which must allow for that.
func TestExactUnderEveryMetric(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 17))
	for metric := dualfit.Euclidean; metric <= dualfit.Gower; metric++ {
		dims, values := 5, 3
		switch metric {
		case dualfit.Haversine:
			dims, values = 2, 16
		case dualfit.Chebyshev, dualfit.Correlation:
			values = 16
		}
		needTree := 0
		for attempt := range 12 {
			points := make([][]float64, 70)
			for at := range points {
				points[at] = []float64{float64(1 + random.IntN(3))}
				for len(points[at]) < dims {
					points[at] = append(points[at], float64(random.IntN(values)))
				}
			}
			c := &trial.Case{Problem: trial.Must(dualfit.FromPoints(points, metric))}
			c.Options = dualfit.Options{K: 3 + attempt/2, Objective: dualfit.Objective(attempt % 2), Effort: dualfit.Exact}
			if attempt%3 == 0 {
				c.Options.Round = dualfit.RoundUp
			}
			if attempt%4 == 1 { // the first point still reaches all, but other pairs lie at the limit and past it
				for j := range points {
					c.Options.MaxDistance = max(c.Options.MaxDistance, c.Problem.Distance(j, 0))
				}
			}
			result, _ := c.Prove(t.Context(), t)
			if result.Stop != dualfit.StopOptimal {
				t.Errorf("%v, trial %d: stop %v at a gap of %v", metric, attempt, result.Stop, result.Gap)
			}
			if dualfit.Verify(t.Context(), c.Problem, c.Options, result) != nil {
				needTree++
			}
		}
		if needTree == 0 {
			t.Errorf("%v: no trial needed the tree", metric)
		}
	}
}

// With few reachable pairs, the least k that serves everyone is the optimum at an opening cost of 1.
func TestExactDecidesWhetherKCentersSuffice(t *testing.T) {
	sample.LongOnly(t)
	c := trial.DrawGap(rand.New(rand.NewPCG(3, 17)), 150, 60, math.Inf(1))
	c.Options.OpeningCosts = []float64{1e6}
	cheapest, _ := c.Prove(t.Context(), t)
	c.Options.OpeningCosts = nil
	c.Options.K = len(cheapest.Centers)
	if result, _ := c.Prove(t.Context(), t); result.Cost != math.Mod(cheapest.Cost, 1e6) {
		t.Errorf("k = %d costs %v, but with opening costs %v", c.Options.K, result.Cost, cheapest.Cost)
	}
	c.Options.K--
	if _, err := dualfit.Solve(t.Context(), c.Problem, c.Options); !errors.Is(err, dualfit.ErrInfeasible) {
		t.Errorf("k = %d: %v", c.Options.K, err)
	}
}

// Islands that share no client each have a small gap, which one tree must close together.
func TestExactAddsUpIslands(t *testing.T) {
	const islands, clients, candidates = 6, 30, 10
	random := rand.New(rand.NewPCG(8, 17))
	all := &trial.Case{Options: dualfit.Options{Objective: dualfit.Median, Effort: dualfit.Exact}}
	optimum := 0.0
	for island := range islands {
		c := trial.DrawGap(random, clients, candidates, 40)
		c.Options.OpeningCosts = slices.Repeat([]float64{30}, candidates)
		optimum += c.Optimum()
		for _, costs := range c.Rows {
			row := slices.Repeat([]float64{1e4}, islands*candidates)
			copy(row[island*candidates:], costs)
			all.Rows = append(all.Rows, row)
		}
	}
	all.Problem = trial.Must(dualfit.FromRows(all.Rows))
	all.Options.OpeningCosts = []float64{30}
	result, _ := all.Prove(t.Context(), t)
	if result.Cost != optimum || result.LowerBound != optimum || result.Nodes == 1 {
		t.Errorf("cost %v and bound %v in %d nodes; the optimum is %v", result.Cost, result.LowerBound, result.Nodes, optimum)
	}
}

func TestExactRepeats(t *testing.T) {
	c := hardGapCase()
	first, firstProof := c.Prove(t.Context(), t)
	if first.Nodes < 500 {
		t.Fatalf("the tree has only %d nodes", first.Nodes)
	}
	for at, threads := range []int{1, 3, 8} {
		c.Options.Threads = threads
		c.Options.Kernels = dualfit.Kernels(at % 2) // the fastest, or the portable
		result, proof := c.Prove(t.Context(), t)
		result.Kernels, result.BuildTime, result.SolveTime = first.Kernels, first.BuildTime, first.SolveTime
		if !reflect.DeepEqual(result, first) || !bytes.Equal(proof, firstProof) {
			t.Errorf("%d threads gave another result or tree", threads)
		}
	}
}

func TestExactEndsEarlyWithATrueBound(t *testing.T) {
	c := hardGapCase()
	whole, _ := c.Prove(t.Context(), t)
	for _, nodes := range []int64{0, 1, 2, whole.Nodes / 4} {
		ctx, cancel := context.WithCancel(t.Context())
		c.Options.Progress = func(state dualfit.Progress) {
			if state.Nodes >= nodes {
				cancel()
			}
		}
		result, _ := c.Prove(ctx, t)
		cancel()
		if result.Stop != dualfit.StopCancelled || result.LowerBound >= whole.Cost || result.Nodes < nodes {
			t.Errorf("cancelled at %d nodes: stop %v, bound %v, %d nodes", nodes, result.Stop, result.LowerBound, result.Nodes)
		}
	}
	c.Options.Progress = nil

	// A gap that the root cannot prove still takes fewer nodes than none.
	c.Options.Gap = 0.02
	result, _ := c.Prove(t.Context(), t)
	if result.Stop != dualfit.StopGap || result.Nodes == 1 || result.Nodes >= whole.Nodes || result.LowerBound > whole.Cost {
		t.Errorf("within 2%%: stop %v, bound %v, %d nodes of %d", result.Stop, result.LowerBound, result.Nodes, whole.Nodes)
	}
}

func TestExactInLittleMemory(t *testing.T) {
	c := hardGapCase()
	whole, _ := c.Prove(t.Context(), t)
	solved := 0
	for memory := int64(16 << 10); memory <= 4<<20; memory *= 2 {
		c.Options.Memory = memory
		if _, err := dualfit.Solve(t.Context(), c.Problem, c.Options); errors.Is(err, dualfit.ErrMemory) {
			continue
		}
		result, _ := c.Prove(t.Context(), t)
		if result.LowerBound > whole.Cost || result.Stop != dualfit.StopOptimal && !result.ShortOfMemory {
			t.Errorf("in %d bytes: bound %v, stop %v; the optimum is %v", memory, result.LowerBound, result.Stop, whole.Cost)
		}
		solved++
	}
	if solved == 0 {
		t.Error("no budget sufficed")
	}
}

type fullDisk struct{}

var errFull = errors.New("full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestExactRefusals(t *testing.T) {
	problem := trial.Must(dualfit.FromPoints([][]float64{{0}, {1}, {5}}, dualfit.Euclidean))
	for name, options := range map[string]dualfit.Options{
		"free centres":      {K: 1, Effort: dualfit.Exact, FreeCenters: true},
		"another algorithm": {K: 1, Effort: dualfit.Exact, Algorithm: dualfit.Greedy},
		"another effort":    {K: 1, Proof: fullDisk{}},
	} {
		if _, err := dualfit.Solve(t.Context(), problem, options); !errors.Is(err, dualfit.ErrInput) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, err := dualfit.Solve(t.Context(), problem, dualfit.Options{K: 1, Effort: dualfit.Exact, Proof: fullDisk{}}); !errors.Is(err, errFull) {
		t.Errorf("a failed write: %v", err)
	}
}
