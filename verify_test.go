package dualfit_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// A claim is a result with what it speaks of.
type claim struct {
	rows    [][]float64
	options dualfit.Options
	result  dualfit.Result
}

// trueClaim is the optimum of the points 0, 1, 10 and 12 at k = 2, with its proof.
func trueClaim() claim {
	return claim{
		rows:    [][]float64{{0, 1, 10, 12}, {1, 0, 9, 11}, {10, 9, 0, 2}, {12, 11, 2, 0}},
		options: dualfit.Options{K: 2, Objective: dualfit.Median},
		result: dualfit.Result{Centers: []int{0, 2}, Labels: []int{0, 0, 1, 1}, Cost: 3, LowerBound: 3,
			Dual: []float64{1.5, 1.5, 2, 2}, FactorProven: true, Stop: dualfit.StopOptimal},
	}
}

func (c claim) verify() error {
	problem, err := dualfit.FromRows(c.rows)
	if err != nil {
		return err
	}
	return dualfit.Verify(context.Background(), problem, c.options, &c.result)
}

func (c *claim) setBound(bound float64) {
	c.result.LowerBound, c.result.Gap = bound, 0
	if c.result.Cost > bound {
		c.result.Gap = c.result.Cost/bound - 1
	}
	c.result.FactorProven, c.result.Stop = false, dualfit.StopEffort
}

func TestVerifyNamesTheClaimThatFails(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	for _, test := range []struct {
		name, fails string
		change      func(c *claim)
	}{
		{"unchanged", "", func(c *claim) {}},
		{"too few centres", "centers", func(c *claim) { c.result.Centers = []int{0} }},
		{"a centre twice", "centers", func(c *claim) { c.result.Centers = []int{2, 2} }},
		{"descending", "centers", func(c *claim) { c.result.Centers = []int{2, 0} }},
		{"no such candidate", "centers", func(c *claim) { c.result.Centers = []int{0, 4} }},
		{"fixed centre left out", "centers", func(c *claim) { c.options.Fixed = []int{1} }},
		{"fixed centre named twice", "", func(c *claim) { c.options.Fixed = []int{2, 2} }},
		{"client not served", "centers", func(c *claim) { c.rows[3] = []float64{inf, inf, inf, 0} }},
		{"weightless client not served", "", func(c *claim) {
			c.rows[3], c.options.Weights = []float64{inf, inf, inf, inf}, []float64{1, 1, 1, 0}
			c.result.Cost, c.result.LowerBound, c.result.Dual = 1, 1, []float64{1, 1, 1, 1e300}
		}},
		{"labels cut short", "labels", func(c *claim) { c.result.Labels = []int{0, 0, 1} }},
		{"label out of range", "labels", func(c *claim) { c.result.Labels[1] = 2 }},
		{"label not nearest", "labels", func(c *claim) { c.result.Labels[1] = 1 }},
		{"cost a little low", "cost", func(c *claim) { c.result.Cost -= 1e-8 }},
		{"cost NaN", "cost", func(c *claim) { c.result.Cost = nan }},
		{"cost of the other objective", "cost", func(c *claim) { c.options.Objective = dualfit.Means }},
		{"opening costs left out", "cost", func(c *claim) { c.options.K, c.options.OpeningCosts = 0, []float64{2} }},
		{"opening costs", "", func(c *claim) {
			c.options.K, c.options.OpeningCosts = 0, []float64{2}
			c.result.Cost, c.result.LowerBound = 7, 7
		}},
		{"dual cut short", "dual", func(c *claim) { c.result.Dual = c.result.Dual[:3] }},
		{"dual NaN", "dual", func(c *claim) { c.result.Dual[0] = nan }},
		{"dual infinite", "dual", func(c *claim) { c.result.Dual[0] = inf }},
		{"dual that overflows", "lower_bound", func(c *claim) { c.result.Dual = []float64{1e308, 1e308, 1e308, 1e308} }},
		{"dual too weak", "lower_bound", func(c *claim) { c.result.Dual = []float64{1, 1, 1, 1} }},
		{"bound above cost", "lower_bound", func(c *claim) { c.result.LowerBound = 4 }},
		{"bound negative", "lower_bound", func(c *claim) { c.result.LowerBound = -1 }},
		{"bound NaN", "lower_bound", func(c *claim) { c.result.LowerBound = nan }},
		{"rounded up beside a fractional cost", "lower_bound", func(c *claim) { c.rows[0][3] = 12.5 }},
		{"rounded up beside a fractional weight", "lower_bound", func(c *claim) { c.options.Weights = []float64{1.5, 1, 1, 1} }},
		{"rounded up beside a fractional opening cost", "lower_bound", func(c *claim) {
			c.options.K, c.options.OpeningCosts = 0, []float64{2, 2.5, 2, 2}
			c.result.Cost, c.result.LowerBound = 7, 7
		}},
		{"rounded up beside an unreachable pair", "", func(c *claim) { c.rows[0][3] = inf }},
		{"rounded up on rounded distances", "", func(c *claim) { c.rows[1][0], c.options.Round = 1.4, dualfit.RoundNearest }},
		{"squared distances", "", func(c *claim) {
			c.rows = [][]float64{{0, 1, 100, 144}, {1, 0, 81, 121}, {100, 81, 0, 4}, {144, 121, 4, 0}}
			c.options.Squared = true
		}},
		{"bound of 0", "", func(c *claim) { c.setBound(0) }},
		{"gap too small", "gap", func(c *claim) { c.result.LowerBound = 2 }},
		{"gap finite over a bound of 0", "gap", func(c *claim) { c.result.LowerBound, c.result.Gap = 0, 1e300 }},
		{"factor", "factor_proven", func(c *claim) { c.setBound(1.4); c.result.FactorProven = true }},
		{"optimal", "stop", func(c *claim) { c.setBound(2.999999); c.result.Stop = dualfit.StopOptimal }},
		{"cancellation in a huge dual", "lower_bound", func(c *claim) {
			c.rows, c.options.K = [][]float64{{0, 1, 10}, {1, 0, 9}, {10, 9, 0}}, 1
			c.result = dualfit.Result{Centers: []int{2}, Labels: []int{0, 0, 0}, Cost: 19, Dual: []float64{8e15, 7.1e16, 2e15}}
			c.setBound(11)
		}},
	} {
		c := trueClaim()
		test.change(&c)
		err := c.verify()
		failure, _ := errors.AsType[*dualfit.ClaimError](err)
		if test.fails == "" && err != nil || test.fails != "" && (!errors.Is(err, dualfit.ErrClaim) || failure.Claim != test.fails) {
			t.Errorf("%s: got %v, want a failure of %q", test.name, err, test.fails)
		}
	}
}

func TestVerifyRefusesBadInput(t *testing.T) {
	for name, change := range map[string]func(c *claim){
		"NaN off the centres": func(c *claim) { c.rows[3][3] = math.NaN() },
		"negative distance":   func(c *claim) { c.rows[1][0] = -1 },
		"negative weight":     func(c *claim) { c.options.Weights = []float64{1, -1, 1, 1} },
		"too few weights":     func(c *claim) { c.options.Weights = []float64{1} },
		"no k":                func(c *claim) { c.options.K = 0 },
		"k and opening costs": func(c *claim) { c.options.OpeningCosts = []float64{1} },
		"two opening costs":   func(c *claim) { c.options.K, c.options.OpeningCosts = 0, []float64{1, 1} },
		"unknown objective":   func(c *claim) { c.options.Objective = 7 },
	} {
		c := trueClaim()
		change(&c)
		if err := c.verify(); !errors.Is(err, dualfit.ErrInput) {
			t.Errorf("%s: got %v, want ErrInput", name, err)
		}
	}
	c := trueClaim()
	panics, _ := dualfit.FromFunc(make([]int, 4), func(a, b int) float64 { panic("broken") })
	for _, err := range []error{
		dualfit.Verify(t.Context(), nil, c.options, &c.result), dualfit.Verify(t.Context(), &dualfit.Problem{}, c.options, &c.result),
		dualfit.Verify(t.Context(), panics, c.options, nil), dualfit.Verify(t.Context(), panics, c.options, &c.result),
	} {
		if !errors.Is(err, dualfit.ErrInput) {
			t.Errorf("got %v, want ErrInput", err)
		}
	}
}

// rationalBound evaluates the bound's formula without rounding. Its size is Σw|λ| plus the ρ used.
func (c claim) rationalBound() (bound *big.Rat, size float64) {
	exact := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	bound = new(big.Rat)
	for j, level := range c.result.Dual {
		bound.Add(bound, new(big.Rat).Mul(exact(level), exact(c.options.Weights[j])))
		size += math.Abs(level) * c.options.Weights[j]
	}
	use := func(bid *big.Rat) {
		bound.Sub(bound, bid)
		size += nearestFloat(bid)
	}
	var free []*big.Rat
	for i := range c.rows[0] {
		bid, fixed := new(big.Rat), slices.Contains(c.options.Fixed, i)
		for j, level := range c.result.Dual {
			if c.rows[j][i] < level {
				term := new(big.Rat).Sub(exact(level), exact(c.rows[j][i]))
				bid.Add(bid, term.Mul(term, exact(c.options.Weights[j])))
			}
		}
		switch prices := c.options.OpeningCosts; {
		case prices != nil && (fixed || bid.Cmp(exact(prices[i])) > 0):
			use(bid)
			bound.Add(bound, exact(prices[i]))
		case fixed:
			use(bid)
		case prices == nil:
			free = append(free, bid)
		}
	}
	slices.SortFunc(free, func(a, b *big.Rat) int { return b.Cmp(a) })
	for _, bid := range free[:max(0, c.options.K-len(c.options.Fixed))] {
		use(bid)
	}
	return bound, size
}

func nearestFloat(x *big.Rat) float64 {
	nearest, _ := x.Float64()
	return nearest
}

// drawClaim opens the first candidates of a random matrix, and draws a dual near the clients' costs.
func drawClaim(t *rapid.T) claim {
	clients, candidates := rapid.IntRange(1, 40).Draw(t, "clients"), rapid.IntRange(1, 20).Draw(t, "candidates")
	open := rapid.IntRange(1, candidates).Draw(t, "open")
	unit := math.Pow(10, float64(rapid.IntRange(-30, 0).Draw(t, "magnitude")))
	lift := unit * math.Pow(10, float64(rapid.IntRange(-3, 17).Draw(t, "lift")))
	amounts := func(count int, unit float64) (drawn []float64) {
		for _, n := range rapid.SliceOfN(rapid.IntRange(0, 1000), count, count).Draw(t, "amounts") {
			drawn = append(drawn, (float64(n)+0.3)*unit)
		}
		return drawn
	}
	c := claim{options: dualfit.Options{K: open, Objective: dualfit.Median, Weights: amounts(clients, 1)}}
	if rapid.Bool().Draw(t, "opening costs") {
		c.options.K, c.options.OpeningCosts = 0, amounts(candidates, 1000*unit)
	}
	for i := range open {
		c.result.Centers = append(c.result.Centers, i)
		if c.options.K == 0 {
			c.result.Cost += c.options.OpeningCosts[i]
		}
	}
	c.options.Fixed = c.result.Centers[:rapid.IntRange(0, open).Draw(t, "fixed")]
	for j, extra := range amounts(clients, lift) {
		row := amounts(candidates, unit)
		least := slices.Min(row[:open])
		c.rows, c.result.Labels = append(c.rows, row), append(c.result.Labels, slices.Index(row, least))
		c.result.Cost += c.options.Weights[j] * least
		c.result.Dual = append(c.result.Dual, least+extra)
	}
	return c
}

func TestVerifyAllowanceIsSafeAndTight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := drawClaim(t)
		exact, size := c.rationalBound()
		above := nearestFloat(exact)
		if new(big.Rat).SetFloat64(above).Cmp(exact) <= 0 {
			above = math.Nextafter(above, math.Inf(1))
		}
		if c.setBound(above); !errors.Is(c.verify(), dualfit.ErrClaim) {
			t.Fatalf("accepted %v, which is above the formula", above)
		}
		below := math.Nextafter(nearestFloat(exact)-1e-14*size, 0)
		c.setBound(min(max(0, below), c.result.Cost))
		if err := c.verify(); err != nil {
			t.Fatalf("refused a true bound: %v", err)
		}
	})
}

// The textbook formula takes differences first, so it is exact to a few roundings among near points.
func TestHaversineBoundHoldsForTheTextbookDistances(t *testing.T) {
	const degree, radius = math.Pi / 180, 6371.0088
	textbook := func(a, b []float64) float64 {
		north, east := math.Sin((a[0]-b[0])*degree/2), math.Sin((a[1]-b[1])*degree/2)
		return 2 * radius * math.Asin(math.Sqrt(north*north+math.Cos(a[0]*degree)*math.Cos(b[0]*degree)*east*east))
	}
	random, tight := rand.New(rand.NewPCG(1, 2)), 0
	for draw := range 30 {
		corner := []float64{140*random.Float64() - 70, 340*random.Float64() - 170}
		points := trial.Tabulate(20, 2, func(_, d int) float64 { return corner[d] + 0.005*random.Float64() })
		options := dualfit.Options{K: 8, Objective: dualfit.Objective(draw % 2)}
		result := trial.SolveAndVerify(t, trial.Must(dualfit.FromPoints(points, dualfit.Haversine)), options)
		if err := dualfit.Verify(t.Context(), trial.Must(dualfit.FromFunc(points, textbook)), options, result); err != nil {
			t.Fatalf("draw %d: %v", draw, err)
		}
		if result.Gap < 1e-8 {
			tight++
		}
	}
	if tight < 5 {
		t.Errorf("only %d bounds are tight enough to tell", tight)
	}
}

func TestVerifyRefusesMoreFixedCentersThanK(t *testing.T) {
	options := dualfit.Options{K: 1, Fixed: []int{0, 2}, Algorithm: dualfit.Bicriteria}
	claims := &dualfit.Result{Centers: []int{0, 2}, Extra: 1, Labels: []int{0, 0, 1}, Cost: 1, LowerBound: 1, Dual: []float64{1, 1, 1}}
	trial.WantError(t, dualfit.Verify(t.Context(), trial.OnLine(0, 1, 10), options, claims), dualfit.ErrClaim, "found 2 fixed centres, expected at most k = 1")
}

func TestVerifyEndsWithItsContext(t *testing.T) {
	problem, options := trial.Blobs(100, 1), dualfit.Options{K: 3}
	result := trial.SolveAndVerify(t, problem, options)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := dualfit.Verify(ctx, problem, options, result); err != context.Canceled {
		t.Errorf("got %v, want context.Canceled", err)
	}
}

// normalPoints have no structure, so many pairs lie near a client's level.
func normalPoints(count, dims int, metric dualfit.Metric) *dualfit.Problem {
	random := rand.New(rand.NewPCG(1, 2))
	coordinates := make([]float32, count*dims)
	for at := range coordinates {
		coordinates[at] = float32(random.NormFloat64())
	}
	return trial.Must(dualfit.FromFlatPoints(coordinates, dims, metric))
}

func BenchmarkVerifyWidePoints(b *testing.B) {
	const count, dims = 3000, 768
	for _, metric := range []dualfit.Metric{dualfit.Euclidean, dualfit.Cosine} {
		for _, k := range []int{10, 300} {
			b.Run(fmt.Sprintf("%v/k=%d", metric, k), func(b *testing.B) {
				problem := normalPoints(count, dims, metric)
				options := dualfit.Options{K: k}
				result, err := dualfit.Solve(b.Context(), problem, options)
				if err != nil {
					b.Fatal(err)
				}
				for b.Loop() {
					if err := dualfit.Verify(b.Context(), problem, options, result); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/(count*count), "ns/pair")
			})
		}
	}
}

func TestVerifyReportsItsProgress(t *testing.T) {
	problem := normalPoints(200, 30, dualfit.Euclidean)
	options := dualfit.Options{K: 5}
	result, err := dualfit.Solve(t.Context(), problem, options)
	if err != nil {
		t.Fatal(err)
	}
	var shares []float64
	options.PassProgress = func(done float64) { shares = append(shares, done) }
	if err := dualfit.Verify(t.Context(), problem, options, result); err != nil {
		t.Fatal(err)
	}
	if len(shares) < 5 || !slices.IsSorted(shares) || shares[0] > 0.5 || shares[len(shares)-1] != 1 {
		t.Errorf("got the shares %v, want them to rise to 1", shares)
	}
}
