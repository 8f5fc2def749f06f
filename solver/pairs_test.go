package solver_test

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// An ability changes a drawn case so that it is used. Two of one kind exclude each other.
type ability struct {
	name, kind string
	use        func(c *trial.Case, random *rand.Rand)
}

func effortAbility(effort dualfit.Effort) ability {
	return ability{"--effort " + effort.String(), "effort", func(c *trial.Case, _ *rand.Rand) { c.Options.Effort = effort }}
}

func algorithmAbility(algorithm dualfit.Algorithm) ability {
	return ability{"--algorithm " + algorithm.String(), "algorithm", func(c *trial.Case, _ *rand.Rand) { c.Options.Algorithm = algorithm }}
}

// Separate candidates have no function, since they are drawn with the distances. Weights come
// before the limits, whose demands they may be.
var abilities = []ability{
	{name: "--candidates"},
	{name: "--opening-cost", use: func(c *trial.Case, random *rand.Rand) {
		c.Options.K = 0
		c.Options.OpeningCosts = drawAmounts(oneOrAll(c, random), func() float64 { return float64(random.IntN(40)) / 10 })
	}},
	{name: "--weights", use: func(c *trial.Case, random *rand.Rand) { c.Options.Weights = drawDemands(random, len(c.Rows)) }},
	{name: "--fixed", use: func(c *trial.Case, random *rand.Rand) { c.Options.Fixed = []int{random.IntN(len(c.Rows[0]))} }},
	{name: "--objective median", use: func(c *trial.Case, _ *rand.Rand) { c.Options.Objective = dualfit.Median }},
	{name: "--round", use: func(c *trial.Case, random *rand.Rand) { c.Options.Round = dualfit.Rounding(1 + random.IntN(3)) }},
	{name: "--centers free", use: func(c *trial.Case, _ *rand.Rand) { c.Options.FreeCenters = true }},
	{name: "--capacity", use: func(c *trial.Case, random *rand.Rand) { c.Options.Capacities = drawLimits(c, random, 0.75) }},
	{name: "--min-load", use: func(c *trial.Case, random *rand.Rand) { c.Options.MinLoads = drawLimits(c, random, 0.25) }},
	{name: "--outliers", use: func(c *trial.Case, random *rand.Rand) { c.Options.Outliers = 1 + random.IntN(2) }},
	{name: "--max-distance", use: func(c *trial.Case, random *rand.Rand) {
		for try := 0; try < 9 && c.Options.MaxDistance == 0; try++ { // a radius that equals a distance, or that distance as a user would type it
			distance := min(c.Rows[random.IntN(len(c.Rows))][random.IntN(len(c.Rows[0]))], 1e9)
			c.Options.MaxDistance = []float64{distance, asTyped(distance, 14)}[random.IntN(2)]
		}
		c.Options.MaxDistance = cmp.Or(c.Options.MaxDistance, 1)
	}},
	effortAbility(dualfit.Draft), effortAbility(dualfit.Fast), effortAbility(dualfit.Thorough), effortAbility(dualfit.Exact),
	algorithmAbility(dualfit.Greedy), algorithmAbility(dualfit.LocalSearch), algorithmAbility(dualfit.Bicriteria),
	algorithmAbility(dualfit.Stable), algorithmAbility(dualfit.Paper),
}

func asTyped(x float64, digits int) float64 {
	typed, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return typed
}

func drawAmounts(count int, draw func() float64) (amounts []float64) {
	for range count {
		amounts = append(amounts, draw())
	}
	return amounts
}

func oneOrAll(c *trial.Case, random *rand.Rand) int {
	if c.Options.FreeCenters || random.IntN(2) == 0 {
		return 1
	}
	return len(c.Rows[0])
}

// drawDemands gives decimals that span up to 18 magnitudes, which is more than float64 can add.
func drawDemands(random *rand.Rand, count int) []float64 {
	span := []int{1, 1, 4, 8, 19}[random.IntN(5)]
	return drawAmounts(count, func() float64 { return asTyped(float64(random.IntN(8))*math.Pow10(random.IntN(span)-span/2-1), 2) })
}

// drawLimits gives limits that some of the demands fill with nothing to spare.
func drawLimits(c *trial.Case, random *rand.Rand, share float64) []float64 {
	if c.Options.Demands == nil && c.Options.Capacities == nil && random.IntN(4) > 0 {
		c.Options.Demands = drawDemands(random, len(c.Rows))
	}
	return drawAmounts(oneOrAll(c, random), func() (limit float64) {
		for client := range c.Rows {
			if random.Float64() < share {
				limit += c.Demand(client)
			}
		}
		return asTyped(limit, 15)
	})
}

var distanceNames = []string{
	"euclidean", "manhattan", "chebyshev", "cosine", "haversine", "hamming", "jaccard", "correlation", "dtw", "gower", "edit", "matrix",
	"sparse euclidean", "sparse cosine", "sparse hamming", "dtw in channels",
}

// drawCase draws a few clients with decimal coordinates, so that many distances tie but for rounding.
func drawCase(random *rand.Rand, distance string, separate bool) (c *trial.Case, points [][]float64) {
	var metric dualfit.Metric
	distance, isSparse := strings.CutPrefix(distance, "sparse ")
	distance, hasChannels := strings.CutSuffix(distance, " in channels")
	isMetric := metric.UnmarshalText([]byte(distance)) == nil
	dims := map[string]int{"haversine": 2, "euclidean": 2}[distance]
	draw := func(count int) [][]float64 {
		return trial.Tabulate(count, cmp.Or(dims, 4), func(_, d int) float64 {
			if d < 2 && (metric == dualfit.Cosine || metric == dualfit.Correlation) { // a point needs a direction
				return float64(1 + d)
			}
			return float64(random.IntN(4)) * 7 / 10
		})
	}
	points = draw(4 + random.IntN(3))
	candidates := points
	if separate {
		candidates = draw(3 + random.IntN(3))
	}
	c = &trial.Case{Options: dualfit.Options{K: 1 + random.IntN(3), Seed: random.Uint64()}, LoadSlack: 1e-13}
	switch {
	case hasChannels && separate:
		c.Problem = trial.Must(dualfit.FromChannels(points, candidates, 2, dualfit.NoWindow))
	case hasChannels:
		c.Problem = trial.Must(dualfit.FromChannels(points, nil, 2, 1))
	case isSparse && separate:
		c.Problem = trial.Must(dualfit.FromSparse(trial.Sparse(points), trial.Sparse(candidates), metric))
	case isSparse:
		c.Problem = trial.Must(dualfit.FromSparse(trial.Sparse(points), nil, metric))
	case isMetric && separate:
		c.Problem = trial.Must(dualfit.FromPointsAndCandidates(points, candidates, metric))
	case isMetric:
		c.Problem = trial.Must(dualfit.FromPoints(points, metric))
	case distance == "edit":
		spell := func(rows [][]float64) (words []string) {
			for _, row := range rows {
				words = append(words, strings.ReplaceAll(fmt.Sprint(row), "0", ""))
			}
			return words
		}
		c.Problem = trial.Must(dualfit.FromStrings(spell(points), spell(candidates)))
	default:
		c.Problem = trial.Matrix[float32](trial.Tabulate(len(points), len(candidates), func(_, _ int) float64 {
			return []float64{0, 0.1, 0.25, 1, 1.5, 2, 7, math.Inf(1)}[random.IntN(8)]
		}), dualfit.Order(random.IntN(2)))
		points = nil
	}
	c.Rows = trial.Distances(c.Problem)
	return c, points
}

// refusedInDocs reads the table of abilities: for each, those that it does not work with.
func refusedInDocs(t *testing.T) map[[2]string]bool {
	text, err := os.ReadFile("../docs/abilities.md")
	if err != nil {
		t.Fatal(err)
	}
	refused, names := map[[2]string]bool{}, regexp.MustCompile("`([^`]+)`")
	for line := range strings.Lines(string(text)) {
		if cells := strings.Split(line, "|"); len(cells) > 2 {
			for _, first := range names.FindAllStringSubmatch(cells[1], -1) {
				for _, second := range names.FindAllStringSubmatch(cells[2], -1) {
					refused[[2]string{first[1], second[1]}], refused[[2]string{second[1], first[1]}] = true, true
				}
			}
		}
	}
	return refused
}

// Every pair of abilities, on every distance, either is refused as the docs say, or makes only claims that brute force confirms.
func TestEveryPairOfAbilities(t *testing.T) {
	refused, seeds := refusedInDocs(t), sample.Size(1, 1, 8)
	for number, distance := range distanceNames {
		t.Run(distance, func(t *testing.T) {
			t.Parallel()
			for first, a := range abilities {
				for second, b := range abilities[first:] {
					if second > 0 && a.kind != "" && a.kind == b.kind || (first+second+number)%sample.Size(12, 2, 1) != 0 {
						continue
					}
					used := slices.CompactFunc([]ability{a, b}, func(a, b ability) bool { return a.name == b.name })
					for seed := range seeds {
						random := rand.New(rand.NewPCG(uint64(seed), uint64(number<<16|first<<8|second)))
						tryAbilities(t, random, distance, used, refused)
					}
				}
			}
		})
	}
}

// Limits are where claims are hardest to keep true, so they are also tried all at once.
func TestManyLimitsAtOnce(t *testing.T) {
	t.Parallel()
	refused := refusedInDocs(t)
	for seed := range sample.Size(40, 400, 8000) {
		random := rand.New(rand.NewPCG(uint64(seed), 7))
		used := slices.DeleteFunc(slices.Clone(abilities), func(a ability) bool {
			return a.kind != "" || a.name == "--centers free" || random.IntN(2) == 0
		})
		tryAbilities(t, random, distanceNames[seed%len(distanceNames)], used, refused)
	}
}

func tryAbilities(t *testing.T, random *rand.Rand, distance string, used []ability, refused map[[2]string]bool) {
	c, points := drawCase(random, distance, len(used) > 0 && used[0].use == nil)
	names := []string{strings.TrimSuffix(strings.TrimPrefix(distance, "sparse "), " in channels")}
	for _, a := range used {
		if a.use != nil {
			a.use(c, random)
		}
		names = append(names, a.name)
	}
	for _, first := range names { // the table names some pairs as one ability
		if c.Options.FreeCenters && first != "--centers free" {
			names = append(names, "--centers free "+first)
		}
	}
	wantRefusal := false
	for _, first := range names {
		wantRefusal = wantRefusal || slices.ContainsFunc(names, func(second string) bool { return refused[[2]string{first, second}] })
	}
	freeMetric := map[string]dualfit.Metric{"cosine": dualfit.Cosine}[names[0]]
	if err := judge(t, c, points, freeMetric, wantRefusal); err != nil {
		t.Errorf("%v: %v\npoints %v\ndistances %v\n%+v", names, err, points, c.Rows, c.Options)
	}
}

// optima returns the optimum under limits that allow only for rounding, and under those that allow for more than any tolerance.
func optima(c *trial.Case, points [][]float64, metric dualfit.Metric) (strict, lenient float64) {
	optimum := func(reachSlack, loadSlack float64) float64 {
		other := *c
		other.LoadSlack = loadSlack
		if c.Options.MaxDistance > 0 && reachSlack > 0 {
			other.Options.MaxDistance = c.Options.MaxDistance*(1+reachSlack) + reachSlack/100
		}
		if c.Options.FreeCenters {
			return other.FreeOptimum(points, metric)
		}
		return other.Optimum()
	}
	if points == nil { // the distances are given, and have no rounding
		return optimum(0, c.LoadSlack), optimum(1e-8, 2e-9)
	}
	return optimum(1e-13, c.LoadSlack), optimum(1e-8, 2e-9)
}

// judge solves a case, and returns what is wrong with the outcome.
func judge(t *testing.T, c *trial.Case, points [][]float64, metric dualfit.Metric, wantRefusal bool) error {
	var tree bytes.Buffer
	options, lowestShown := c.Options, math.Inf(1)
	options.Progress = func(state dualfit.Progress) { lowestShown = min(lowestShown, state.Cost) }
	if options.Effort == dualfit.Exact {
		options.Proof = &tree
	}
	result, err := dualfit.Solve(t.Context(), c.Problem, options)
	if isRefusal := errors.Is(err, dualfit.ErrInput); isRefusal || wantRefusal {
		if isRefusal != wantRefusal || !strings.Contains(err.Error(), " with ") {
			return fmt.Errorf("got %v, but a refusal by name is %v in the docs", err, wantRefusal)
		}
		return nil
	}
	strict, lenient := optima(c, points, metric)
	if unserved, ok := errors.AsType[*dualfit.UnservedError](err); ok {
		switch {
		case !math.IsInf(strict, 1):
			return fmt.Errorf("got %v, but an answer costs %v", err, strict)
		case errors.Is(err, dualfit.ErrInfeasible):
			return dualfit.Verify(t.Context(), c.Problem, c.Options, unserved.Result)
		case math.IsInf(lenient, 1):
			return fmt.Errorf("got %v, but so small a problem should have a certificate", err)
		}
		return nil
	}
	if err != nil {
		return err
	}
	if options.Proof != nil {
		err = c.VerifyTree(t, result, tree.Bytes())
	} else {
		err = dualfit.Verify(t.Context(), c.Problem, c.Options, result)
	}
	const rounding, nothing = 1 + 1e-9, 1e-18
	switch isOptimal := result.Stop == dualfit.StopOptimal; {
	case err != nil:
		return err
	case result.LowerBound > strict*rounding+nothing:
		return fmt.Errorf("the bound %v is above the optimum %v", result.LowerBound, strict)
	case result.Extra == 0 && (result.Cost*rounding+nothing < lenient || lowestShown*1.0001+nothing < lenient):
		return fmt.Errorf("the cost %v, or %v as shown on the way, is below the optimum %v", result.Cost, lowestShown, lenient)
	case (isOptimal || options.Effort == dualfit.Exact) && result.Cost > strict*rounding*rounding+nothing:
		return fmt.Errorf("the cost %v is not the optimum %v", result.Cost, strict)
	}
	if result.Extra > 0 { // it shows no answer for k
		return nil
	}
	return refusesCertificates(t, c, rand.New(rand.NewPCG(options.Seed, 1)))
}

// refusesCertificates offers certificates of every kind for a case that has an answer.
func refusesCertificates(t *testing.T, c *trial.Case, random *rand.Rand) error {
	levels := func(level func(client int) float64) dualfit.Certificate {
		certificate := dualfit.Certificate{Kind: "levels"}
		for client := range c.Rows {
			certificate.Levels = append(certificate.Levels, level(client))
		}
		return certificate
	}
	one := random.IntN(len(c.Rows))
	for _, certificate := range []dualfit.Certificate{
		{Kind: "counts"}, {Kind: "search"}, {Kind: "tree"},
		levels(c.Demand),
		levels(func(client int) float64 { return -c.Demand(client) }),
		levels(func(client int) float64 { return float64(1 - min(client^one, 1)) }),
		levels(func(int) float64 { return random.NormFloat64() * 1e17 }),
	} {
		err := dualfit.Verify(t.Context(), c.Problem, c.Options, &dualfit.Result{Stop: dualfit.StopInfeasible, Certificate: &certificate})
		if !errors.Is(err, dualfit.ErrClaim) {
			return fmt.Errorf("got %v for the false certificate %v", err, certificate)
		}
	}
	return nil
}
