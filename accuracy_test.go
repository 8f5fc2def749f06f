package dualfit

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/internal/testing/layouttest"
	"github.com/dualfit/dualfit/internal/testing/precise"
	"github.com/dualfit/dualfit/internal/testing/sample"
)

var preciseMetrics = map[Metric]func(a, b []float64) *big.Float{
	Euclidean: precise.Euclidean, Manhattan: precise.Manhattan, Chebyshev: precise.Chebyshev, Cosine: precise.Cosine,
	Haversine: precise.Haversine, Hamming: precise.Hamming, Jaccard: precise.Jaccard, Correlation: precise.Correlation,
}

type pointPair [2][]float64

// weakPlaces are near each other or each other's antipode, at the poles, and across the date line.
func weakPlaces(random *rand.Rand) []pointPair {
	pairs := []pointPair{
		{{0, 0}, {0, 179.999999}}, {{0, 0}, {0, 180}}, {{10, 20}, {-10, -160}}, {{90, 0}, {-90, 77}},
		{{90, 0}, {90, 50}}, {{-90, -180}, {-90, 3}}, {{33, 180}, {33, -180}}, {{0, 0}, {0, 90}}, {{0, 0}, {1e-30, 1e-30}},
	}
	for step := 1.0; step > 1e-15; step /= 7 {
		nudge := func() float64 { return step * random.Float64() }
		latitude, longitude := 178*random.Float64()-89, 1+178*random.Float64()
		pairs = append(pairs,
			pointPair{{latitude, longitude}, {latitude + nudge(), longitude + nudge()}},
			pointPair{{latitude, longitude}, {nudge() - latitude, longitude - 180 + nudge()}},
			pointPair{{90 - nudge(), longitude}, {90 - nudge(), 2 * latitude}},
			pointPair{{90 - nudge(), longitude}, {nudge() - 90, 2 * latitude}},
			pointPair{{latitude, 180 - nudge()}, {latitude + nudge(), nudge() - 180}},
			pointPair{{latitude, longitude}, {90 * nudge(), -longitude}})
	}
	return pairs
}

// weakVectors are near copies, multiples and opposites of each other, of any size and length.
func weakVectors(random *rand.Rand) (pairs []pointPair) {
	for _, dims := range []int{2, 7, 130} {
		for _, size := range []float64{1, 1e-30, 1e30, 1e-200, 1e280, 1e-316} {
			for _, noise := range []float64{0, 1e-15, 1e-8, 1e-3, 0.13, 1} {
				factor := []float64{1, 3, -1}[random.IntN(3)]
				a, b := make([]float64, dims), make([]float64, dims)
				for d := range a {
					a[d] = size * random.NormFloat64()
					b[d] = factor * (a[d] + size*noise*random.NormFloat64())
				}
				pairs = append(pairs, pointPair{a, b})
			}
		}
	}
	for _, offset := range []float64{1e3, 1e7, 1e15} {
		pairs = append(pairs, pointPair{{offset + 1, offset + 2, offset + 7}, {0.1, 0.2, 0.7}}, pointPair{{offset, offset + 3, offset + 1}, {2, 1, 4}})
	}
	// Each small term rounds a running sum up, or is lost in it.
	const many = 20000
	for _, small := range []float64{1.1e-8, 0.9e-8, 1.2e-16, 0.1} {
		dwarfed := append([]float64{1}, slices.Repeat([]float64{small}, many)...)
		other := make([]float64, 1+many)
		other[1] = 1e-9
		pairs = append(pairs, pointPair{dwarfed, other})
	}
	return pairs
}

// eachWeakPair makes a problem of each pair, in float64 and also in float32 where that holds it.
func eachWeakPair(t *testing.T, visit func(m Metric, p *Problem, dims int, exact *big.Float)) {
	random := rand.New(rand.NewPCG(1, 2))
	for m := Euclidean; m <= Correlation; m++ {
		pairs := weakVectors(random)
		if m == Haversine {
			pairs = weakPlaces(random)
		}
		for at, pair := range pairs {
			if !sample.IsLong() && (at%5 != int(m)%5 || len(pair[0]) > 1000) {
				continue
			}
			problem, err := FromPoints(pair[:], m)
			if err != nil {
				t.Fatal(err)
			}
			visit(m, problem, len(pair[0]), preciseMetrics[m](pair[0], pair[1]))
			var narrow []float32
			for _, point := range pair {
				for d, x := range point {
					narrow = append(narrow, float32(x))
					point[d] = float64(float32(x))
				}
			}
			if problem, err := FromFlatPoints(narrow, len(pair[0]), m); err == nil {
				visit(m, problem, len(pair[0]), preciseMetrics[m](pair[0], pair[1]))
			}
		}
	}
}

func TestDistancesAgainstHighPrecision(t *testing.T) {
	eachWeakPair(t, func(m Metric, p *Problem, dims int, exact *big.Float) {
		want, _ := exact.Float64()
		own := p.checkerDistances(Options{})
		got := own.Value(0, 1)
		if back := own.Value(1, 0); back != got {
			t.Errorf("%v: the checker gives %v one way and %v back", m, got, back)
		}
		if own.Squared {
			got = math.Sqrt(got)
		}
		underflow := 5e-324
		if m == Cosine {
			underflow = 1e-40
		}
		if m == Correlation && got < want { // the checker errs low on purpose
			underflow = 2e-15*math.Sqrt(want) + 1e-30
		}
		if !(math.Abs(got-want) <= own.RelativeError*want+underflow) {
			t.Errorf("%v in %d dimensions: the checker gives %v, want %v", m, dims, got, want)
		}
		allowed := float64(dims+128)*0x1p-52*want + 5e-324 + map[Metric]float64{Cosine: 1e-15, Correlation: 2e-15, Haversine: 6e-11}[m]
		if got := p.Distance(0, 1); !(math.Abs(got-want) <= allowed) {
			t.Errorf("%v in %d dimensions: the solver gives %v, want %v", m, dims, got, want)
		}
	})
}

// With two points and one centre, the optimum is their distance.
func TestNoBoundIsAboveTheExactDistance(t *testing.T) {
	eachWeakPair(t, func(m Metric, p *Problem, dims int, exact *big.Float) {
		for _, objective := range []Objective{Median, Means} {
			optimum := exact
			if objective == Means {
				optimum = new(big.Float).Mul(exact, exact)
			}
			options := Options{K: 1, Objective: objective}
			r, err := Solve(t.Context(), p, options)
			if err != nil && optimum.Cmp(big.NewFloat(math.MaxFloat64)) > 0 {
				continue
			}
			if err == nil {
				err = Verify(t.Context(), p, options, r)
			}
			if err != nil {
				t.Errorf("%v, %v in %d dimensions, at a distance of %.17g: %v", m, objective, dims, exact, err)
			} else if precise.Of(r.LowerBound).Cmp(optimum) > 0 {
				t.Errorf("%v, %v in %d dimensions: the bound %v is above %.20g", m, objective, dims, r.LowerBound, optimum)
			}
		}
	})
}

func TestVerifyRefusesABoundJustAboveTheExactDistance(t *testing.T) {
	eachWeakPair(t, func(m Metric, p *Problem, dims int, exact *big.Float) {
		above, _ := exact.Float64()
		if above < 1e-25 || above > 1e300 {
			return
		}
		above = math.Nextafter(above, math.Inf(1))
		claims := &Result{Centers: []int{0}, Labels: []int{0, 0}, Cost: above, LowerBound: above, Dual: []float64{above, above}}
		err := Verify(t.Context(), p, Options{K: 1, Objective: Median}, claims)
		if refusal, ok := errors.AsType[*ClaimError](err); !ok || refusal.Claim != "lower_bound" {
			t.Errorf("%v in %d dimensions: a bound of %v for %.20g gives %v", m, dims, above, exact, err)
		}
	})
}

func TestRoundingAtTheEdge(t *testing.T) {
	const degreesPerKilometre = 180 / (math.Pi * 6371.0088)
	for _, c := range []struct {
		metric            Metric
		a, b              []float64
		down, nearest, up float64
	}{
		{Euclidean, []float64{0, 0}, []float64{5, 12}, 13, 13, 13},
		{Euclidean, []float64{0, 0, 1e200}, []float64{5, 12, 1e200}, 13, 13, 13},
		{Euclidean, []float64{0, 0}, []float64{1.5, 2}, 2, 3, 3},
		{Euclidean, []float64{0, 0}, []float64{1e7, 1}, 1e7, 1e7, 1e7 + 1},
		{Manhattan, []float64{0, 0}, []float64{0.25, 0.75}, 1, 1, 1},
		{Jaccard, []float64{1, 1}, []float64{1, 0}, 0, 1, 1},
		{Cosine, []float64{1, 2, 3}, []float64{7, 14, 21}, 0, 0, 0},
		{Cosine, []float64{1, 1, 1}, []float64{1, 1, -2}, 1, 1, 1},
		{Cosine, []float64{3, 5}, []float64{-5, 3}, 1, 1, 1},
		{Cosine, []float64{1, 1, 0}, []float64{0, 1, 1}, 0, 1, 1},
		{Cosine, []float64{1, 1, 1}, []float64{-3, -3, -3}, 2, 2, 2},
		{Haversine, []float64{90, 0}, []float64{90, 50}, 0, 0, 0},
		{Haversine, []float64{12, 180}, []float64{12, -180}, 0, 0, 0},
		{Haversine, []float64{0, 0}, []float64{0, 180}, 20015, 20015, 20016},
		{Haversine, []float64{0, 0}, []float64{0, 1000*degreesPerKilometre - 1e-14}, 999, 1000, 1000},
	} {
		problem, err := FromPoints([][]float64{c.a, c.b}, c.metric)
		if err != nil {
			t.Fatal(err)
		}
		for round, want := range map[Rounding]float64{RoundDown: c.down, RoundNearest: c.nearest, RoundUp: c.up} {
			options := Options{K: 1, Objective: Median, Round: round}
			r, err := Solve(t.Context(), problem, options)
			if err != nil {
				t.Fatal(err)
			}
			if err := Verify(t.Context(), problem, options, r); err != nil || r.Cost != want || r.LowerBound > want {
				t.Errorf("%+v, %v: cost %v, bound %v, and Verify says %v", c, round, r.Cost, r.LowerBound, err)
			}
		}
	}
}

// The search, unlike two points' trial of every answer, takes its costs from the kernels.
func TestClustersAtTheAntipodesVerify(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, spread := range []float64{1e-9, 1e-6, 1e-3} {
		var clients, candidates [][]float64
		for range 150 {
			clients = append(clients, []float64{35 + spread*random.Float64(), 20 + spread*random.Float64()})
			candidates = append(candidates, []float64{-35 - spread*random.Float64(), -160 + spread*random.Float64()})
		}
		problem, err := FromPointsAndCandidates(clients, candidates, Haversine)
		if err != nil {
			t.Fatal(err)
		}
		options := Options{K: 4, Objective: Median, Effort: Thorough}
		r, err := Solve(t.Context(), problem, options)
		if err != nil {
			t.Fatal(err)
		}
		cost := 0.0
		for client, label := range r.Labels {
			distance, _ := precise.Haversine(clients[client], candidates[r.Centers[label]]).Float64()
			cost += distance
		}
		if err := Verify(t.Context(), problem, options, r); err != nil || r.LowerBound > cost || math.Abs(r.Cost/cost-1) > 1e-13 {
			t.Errorf("spread %v: cost %v and bound %v for %v, and Verify says %v", spread, r.Cost, r.LowerBound, cost, err)
		}
	}
}

func TestWarpingAgainstHighPrecision(t *testing.T) {
	walks := layouttest.RandomWalks(1, 12, 1, 14)
	for _, window := range []int{NoWindow, 0, 1, 2, 5, math.MaxInt} {
		p, err := FromSeries(walks, nil, window)
		if err != nil {
			t.Fatal(err)
		}
		own := p.checkerDistances(Options{})
		for j, a := range walks {
			for i, b := range walks {
				want, _ := precise.Warping(a, b, window).Float64()
				solver, checker := p.Distance(j, i), math.Sqrt(own.Value(j, i))
				if !(math.Abs(solver-want) <= own.RelativeError*want) || solver != checker {
					t.Fatalf("window %d, lengths %d and %d: the solver gives %v and the checker %v, want %v", window, len(a), len(b), solver, checker, want)
				}
			}
		}
	}
}

func TestGowerOfKnownRows(t *testing.T) {
	missing := math.NaN()
	rows := [][]float64{{10, 1, 5}, {30, 2, 5}, {15, missing, missing}, {missing, 1, 5}}
	columns := WithRanges([]Column{{}, {Categorical: true}, {}}, rows)
	if columns[0].Range != 20 || columns[2].Range != 1 {
		t.Errorf("got the columns %v", columns)
	}
	p, err := FromMixed(append(rows, []float64{50, 7, missing}), rows, columns)
	if err != nil {
		t.Fatal(err)
	}
	for pair, want := range map[[2]int]float64{{0, 0}: 0, {0, 1}: 2.0 / 3, {0, 2}: 0.25, {1, 3}: 0.5, {2, 3}: math.Inf(1), {4, 0}: 1.5} {
		solver, checker := p.Distance(pair[0], pair[1]), p.checkerDistances(Options{}).Value(pair[0], pair[1])
		if solver != want || checker != want {
			t.Errorf("rows %v: the solver gives %v and the checker %v, want %v", pair, solver, checker, want)
		}
	}
}

func editsByTable(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i, x := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j, y := range b {
			if x != y {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

func TestBothEditDistancesEqualTheTable(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var texts []string
	for _, length := range []int{0, 1, 2, 9, 63, 64, 65, 127, 128, 129, 200} {
		for letters := 1; letters <= 5; letters += 2 {
			text := ""
			for range length {
				text += []string{"a", "é", "語", "\xff", "b"}[random.IntN(letters)]
			}
			texts = append(texts, text)
		}
	}
	for _, candidates := range [][]string{nil, texts[:20]} {
		p, err := FromStrings(texts, candidates)
		if err != nil {
			t.Fatal(err)
		}
		own := p.checkerDistances(Options{})
		for j := range own.Clients {
			for i := range own.Candidates {
				if want := float64(editsByTable([]rune(texts[j]), []rune(texts[i]))); own.Value(j, i) != want || p.Distance(j, i) != want {
					t.Fatalf("%q to %q: the checker gives %v and the solver %v, want %v", texts[j], texts[i], own.Value(j, i), p.Distance(j, i), want)
				}
			}
		}
	}
}
