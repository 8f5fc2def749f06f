package check

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"
)

func between(clients, candidates []float64) Distances {
	return Distances{
		Clients: len(clients), Candidates: len(candidates),
		Value: func(j, i int) float64 { return math.Abs(clients[j] - candidates[i]) },
	}
}

// solvedLine returns 2-median on four points of a line, with its optimum and a tight dual.
func solvedLine() (*Problem, *Result) {
	line := []float64{0, 1, 10, 12}
	problem := &Problem{Costs: Costs{Distances: between(line, line)}, K: 2, Factor: 2}
	return problem, &Result{
		Centers: []int{0, 2}, Labels: []int{0, 0, 1, 1}, Cost: 3,
		Dual: []float64{2, 1, 2, 2}, LowerBound: 3, FactorProven: true, Optimal: true,
	}
}

// refusedClaim returns the claim that Verify names, or "" if it accepts the result.
func refusedClaim(t *testing.T, p *Problem, r *Result) string {
	t.Helper()
	err := Verify(t.Context(), p, Settings{}, r)
	if refusal, ok := errors.AsType[*ClaimError](err); ok {
		return refusal.Claim
	}
	if err != nil {
		t.Fatal(err)
	}
	return ""
}

func TestVerifyNamesTheFalseClaim(t *testing.T) {
	for name, test := range map[string]struct {
		change func(p *Problem, r *Result)
		want   string
	}{
		"nothing changed":   {func(*Problem, *Result) {}, ""},
		"too few centres":   {func(_ *Problem, r *Result) { r.Centers = []int{0} }, "centers"},
		"a centre twice":    {func(_ *Problem, r *Result) { r.Centers = []int{2, 2} }, "centers"},
		"no such candidate": {func(_ *Problem, r *Result) { r.Centers = []int{0, 4} }, "centers"},
		"fixed is missing":  {func(p *Problem, _ *Result) { p.Fixed = []int{1} }, "centers"},
		"extra forbidden":   {func(_ *Problem, r *Result) { r.Extra = 1 }, "extra"},
		"stray centroids":   {func(_ *Problem, r *Result) { r.Centroids = [][]float64{{0}} }, "centroids"},
		"a far label":       {func(_ *Problem, r *Result) { r.Labels[1] = 1 }, "labels"},
		"a label too large": {func(_ *Problem, r *Result) { r.Labels[1] = 2 }, "labels"},
		"a lower cost":      {func(_ *Problem, r *Result) { r.Cost = 2.99 }, "cost"},
		"a cost of NaN":     {func(_ *Problem, r *Result) { r.Cost = math.NaN() }, "cost"},
		"other weights":     {func(p *Problem, _ *Result) { p.Weights = []float64{1, 2, 1, 1} }, "cost"},
		"a short dual":      {func(_ *Problem, r *Result) { r.Dual = r.Dual[:3] }, "dual"},
		"a dual of NaN":     {func(_ *Problem, r *Result) { r.Dual[0] = math.NaN() }, "dual"},
		"a weak dual":       {func(_ *Problem, r *Result) { clear(r.Dual) }, "lower_bound"},
		"a bound of NaN":    {func(_ *Problem, r *Result) { r.LowerBound = math.NaN() }, "lower_bound"},
		"a hidden gap":      {func(_ *Problem, r *Result) { r.LowerBound = 2 }, "gap"},
		"past the factor":   {func(_ *Problem, r *Result) { r.LowerBound, r.Gap = 1, 2 }, "factor_proven"},
		"not optimal":       {func(_ *Problem, r *Result) { r.LowerBound, r.Gap = 2, 0.5 }, "stop"},
	} {
		problem, result := solvedLine()
		test.change(problem, result)
		if got := refusedClaim(t, problem, result); got != test.want {
			t.Errorf("%s: refused %q, want %q", name, got, test.want)
		}
	}
}

func TestFreeCentersGetHalfOfTheBound(t *testing.T) {
	line := []float64{0, 2}
	problem := &Problem{Costs: Costs{Distances: between(line, line), PaySquares: true}, K: 1}
	problem.ToCentroids = func(centroids [][]float64) (Distances, error) { return between(line, centroids[0]), nil }
	// This dual proves 4 for a centre among the points, less the allowance for rounding.
	for bound, want := range map[float64]string{1.999: "", 2: "lower_bound"} {
		result := &Result{
			Centroids: [][]float64{{1}}, Labels: []int{0, 0}, Cost: 2,
			Dual: []float64{4, 4}, LowerBound: bound, Gap: 2/bound - 1,
		}
		if got := refusedClaim(t, problem, result); got != want {
			t.Errorf("bound %v: refused %q, want %q", bound, got, want)
		}
	}
}

// optimum tries every set of centres.
func optimum(p *Problem) float64 {
	best := math.Inf(1)
	for set := uint(1); set < 1<<p.Candidates; set++ {
		if p.K > 0 && bits.OnesCount(set) != p.K || len(p.Fixed) > 0 && set>>p.Fixed[0]&1 == 0 {
			continue
		}
		var centers []int
		cost := 0.0
		for i := range p.Candidates {
			if set>>i&1 == 1 {
				centers = append(centers, i)
				cost += p.openingCost(i)
			}
		}
		for j := range p.Clients {
			_, value, _ := p.Nearest(j, centers) // every value is a distance
			cost += p.Weight(j) * p.cost(value)
		}
		best = min(best, cost)
	}
	return best
}

func TestNoDualProvesMoreThanTheOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	// Quarters keep the optimum exact.
	quarters := func(count, below int) []float64 {
		numbers := make([]float64, count)
		for at := range numbers {
			numbers[at] = float64(random.IntN(4*below)) / 4
		}
		return numbers
	}
	useful := 0
	for trial := range 2000 {
		p := &Problem{Costs: Costs{Distances: between(quarters(7, 10), quarters(5, 10))}, K: random.IntN(4)}
		p.Round = Rounding(random.IntN(4))
		p.PaySquares = trial%2 == 0
		if p.K == 0 {
			p.OpeningCosts = quarters(5, 4)
		}
		if trial%3 == 0 {
			p.Weights = quarters(7, 3)
		}
		if trial%5 == 0 {
			p.Fixed = []int{random.IntN(5)}
		}
		bound, err := ProvenBound(t.Context(), p, Settings{}, quarters(7, 4))
		if best := optimum(p); err != nil || bound > best {
			t.Fatalf("trial %d: proved %v, %v; the optimum is %v", trial, bound, err, best)
		}
		if bound > 0 {
			useful++
		}
	}
	if useful < 500 {
		t.Errorf("only %d bounds were above 0", useful)
	}
}

func TestCancellationProvesNothing(t *testing.T) {
	line := []float64{0, 1, 10}
	p := &Problem{Costs: Costs{Distances: between(line, line)}, K: 1}
	// Plain float64 sums make 16 of this dual.
	bound, err := ProvenBound(t.Context(), p, Settings{}, []float64{8e15, 7.1e16, 2e15})
	if err != nil || bound > 10 {
		t.Errorf("proved %v, %v; the optimum is 10", bound, err)
	}
	if got, want := sumRoundedDown([]float64{1, -1e-30}), math.Nextafter(1, 0); got != want {
		t.Errorf("1 − 1e-30 gave %v, want %v", got, want)
	}
}

func TestFaultsOfTheInputAreNoRefusals(t *testing.T) {
	problem, result := solvedLine()
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Verify(ended, problem, Settings{}, result); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gave %v", err)
	}

	problem.Value = func(int, int) float64 { return -1 }
	err := Verify(t.Context(), problem, Settings{}, result)
	if bad, ok := errors.AsType[*DistanceError](err); !ok || *bad != (DistanceError{0, 0, -1}) {
		t.Errorf("a negative distance gave %v", err)
	}

	problem.Value = func(int, int) float64 { panic("broken") }
	err = Verify(t.Context(), problem, Settings{}, result)
	if panicked, ok := errors.AsType[*PanicError](err); !ok || panicked.Cause != "broken" {
		t.Errorf("a panic gave %v", err)
	}
}

func TestInBlocksReturnsTheLowestError(t *testing.T) {
	err := InBlocks(t.Context(), Settings{Threads: 4}, 100*blockSize, func(from, _ int) error {
		if from < 3*blockSize {
			return nil
		}
		return &DistanceError{Client: from}
	})
	if bad, ok := errors.AsType[*DistanceError](err); !ok || bad.Client != 3*blockSize {
		t.Errorf("got %v, want the error of the fourth block", err)
	}
}
