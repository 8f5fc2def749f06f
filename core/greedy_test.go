package core_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/core/internal/coretest"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
)

// An instance carries this package's checks.
type instance struct{ coretest.Instance }

func newInstance(clients, candidates int, squared bool, opening float64, distance func(j, i int) float64) instance {
	return instance{coretest.NewInstance(clients, candidates, squared, opening, distance)}
}

// run runs the fast greedy over tiles, with one of the kernel sets.
func (in instance) run(g core.Greedy, set int) core.Outcome {
	sets := dualfit.KernelSets()
	machine := layout.Machine{Kernels: sets[set%len(sets)], Team: team.New(context.Background(), 2)}
	defer machine.Team.Close()
	input := &layout.Input{Clients: len(in.Weight), Candidates: len(in.Opening), Value: in.Cost}
	matrix, err := layout.Build(machine, input, layout.NewRule(false, layout.RoundNone, false), 0)
	if err != nil {
		panic(err)
	}
	return g.Run(machine.Team, matrix.View(machine), core.Goal{Weight: in.Weight, Weighted: true, Opening: in.Opening}, nil)
}

// lineMetric has duplicates too.
func lineMetric(random *rand.Rand, count int) func(a, b int) float64 {
	xs := random.Perm(count)
	return func(a, b int) float64 { return math.Abs(float64(xs[a]%9 - xs[b]%9)) }
}

func seededInstance(seed uint64, clients int, squared bool) instance {
	random := rand.New(rand.NewPCG(seed, 0))
	candidates, first := clients, 0
	if random.IntN(2) == 0 || clients > 30 {
		candidates, first = 1+random.IntN(15), clients
	}
	metric := coretest.PlaneMetric
	if clients <= 30 {
		metric = []func(*rand.Rand, int) func(a, b int) float64{coretest.PlaneMetric, coretest.GraphMetric, lineMetric}[random.IntN(3)]
	}
	distance := metric(random, first+candidates)
	in := newInstance(clients, candidates, squared, float64(1+random.IntN(24))/2, func(j, i int) float64 { return distance(j, first+i) })
	if random.IntN(2) == 0 {
		for j := range in.Weight {
			in.Weight[j] = float32(1+random.IntN(8)) / 8
		}
	}
	if random.IntN(2) == 0 {
		for i := range in.Opening {
			in.Opening[i] = float64(random.IntN(20)) / 2
		}
	}
	return in
}

func greedyFor(squared bool) core.Greedy {
	if squared {
		return core.ForSquares()
	}
	return core.ForDistances()
}

func TestGreedyEqualsThePapersBox(t *testing.T) {
	seeds := 1500
	if testing.Short() {
		seeds = 150
	}
	for seed := range seeds {
		clients, squared := 1+seed%29, seed%2 == 0
		if seed == 200 || seed == 201 {
			clients = 270 // enough for the fast one to gather bidders by a horizon
		}
		in := seededInstance(uint64(seed), clients, squared)
		got, want := in.run(greedyFor(squared), seed/2), runLiterally(greedyFor(squared), in)
		near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*b }
		if !slices.Equal(got.Opened, want.Opened) || !slices.EqualFunc(got.Alpha, want.Alpha, near) {
			t.Errorf("seed %d:\n got %v\nwant %v", seed, got, want)
		}
	}
}

func TestGreedyEndsWhenNoClientIsActive(t *testing.T) {
	in := newInstance(2, 2, true, 2, func(j, i int) float64 { return 3 * float64(j-i) })
	if got := in.run(core.ForSquares(), 0).Opened; !slices.Equal(got, []int32{0}) {
		t.Errorf("opened %v, want only 0", got)
	}
}

// overpaid returns the largest Σ weight·[α − factor·cost]⁺ − priceFactor·price of any
// candidate. Lemma 8 says that it is not positive at Γ, so that α/Γ is feasible for the dual.
func (in instance) overpaid(alpha []float64, factor, priceFactor float64) float64 {
	most := math.Inf(-1)
	for i, price := range in.Opening {
		sum := -priceFactor * price
		for j, a := range alpha {
			sum += float64(in.Weight[j]) * max(0, a-factor*in.Cost(j, i))
		}
		most = max(most, sum)
	}
	return most
}

func TestLemmas7And8(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		squared := rapid.Bool().Draw(t, "squared")
		in := seededInstance(rapid.Uint64().Draw(t, "seed"), rapid.IntRange(1, 60).Draw(t, "clients"), squared)
		g := greedyFor(squared)
		outcome := in.run(g, rapid.IntRange(0, 3).Draw(t, "kernels"))
		var paid, owed float64
		for j, alpha := range outcome.Alpha {
			paid += float64(in.Weight[j]) * alpha
			owed += float64(in.Weight[j] * slices.Min(pick.At(in.Costs[j], outcome.Opened)))
		}
		for _, i := range outcome.Opened {
			owed += g.Factor * in.Opening[i]
		}
		const rounding = 1e-6 // float32 costs are a metric only so far
		if paid < owed*(1-rounding) {
			t.Errorf("Lemma 7: α pays %v of %v", paid, owed)
		}
		if over := in.overpaid(outcome.Alpha, g.Factor, g.Factor); over > rounding*paid {
			t.Errorf("Lemma 8: a candidate is overpaid by %v", over)
		}
	})
}

// figure1 returns the smallest Γ that makes Lemma 8 true on the paper's Figure 1, where
// f is the price that the greedy's bids must reach. On a line lie client 1, candidate i,
// client 2, and far off candidate i′ with a third client beyond it, who makes it open
// just before i.
func figure1(g core.Greedy, f float64) float64 {
	far := math.Sqrt(f / 2)
	clients, candidates := []float64{-0.5, 0.5, far + 1}, []float64{0, far}
	in := newInstance(3, 2, true, f/g.Factor, func(j, i int) float64 { return clients[j] - candidates[i] })
	opens := f/2 + g.Gamma/4 - 0.01
	in.Weight[2] = float32((f - max(0, opens-g.Gamma*in.Cost(1, 1))) / (opens - g.Gamma))
	alpha := in.run(g, 0).Alpha
	low, high := 0.0, f
	for high-low > 1e-6 {
		if middle := (low + high) / 2; in.overpaid(alpha, middle, g.Factor) > 1e-9*f {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

func TestFigure1DefeatsOnlyTheNaiveGreedy(t *testing.T) {
	before := 1.0
	for _, f := range []float64{1e2, 1e3, 1e4, 1e5} {
		naive, papers := figure1(core.Greedy{Gamma: 1, Factor: 1}, f), figure1(core.ForSquares(), f)
		t.Logf("f = %g: Γ is %.2f for the naive greedy and %.2f for Algorithm 1", f, naive, papers)
		if naive < 2.5*before || papers > 5.83 {
			t.Errorf("want the first to grow as √f from %.2f, and the second at most 5.83", before)
		}
		before = naive
	}
}
